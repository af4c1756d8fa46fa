//! All that the recordings show, by the screens at which it happened.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::fit::Fit;
use super::likeness::differing_rows;
use super::recording::Recording;
use super::state::{Echo, Exit, Input, Stage, State};
use crate::base::{Side, limits};
use crate::decode::Protocol;
use crate::event::Framing;
use crate::line::INTERRUPT;
use crate::map::ScreenKey;
use crate::replay::{Script, is_prompt_named};
use crate::secrets::SecretTexts;

/// Screens that differ in no more rows show the same data, with another clock or message.
const NEAR_ROWS: usize = 2;
/// The keys that leave a pager, whichever page it shows.
const QUITTING_KEYS: [char; 3] = ['q', 'Q', INTERRUPT];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId {
    recording: usize,
    index: usize,
}

impl StateId {
    /// Where its exit leads.
    pub fn next(self) -> StateId {
        StateId {
            index: self.index + 1,
            ..self
        }
    }
}

/// The states that are alike have the same.
#[derive(Clone, PartialEq, Eq, Hash)]
enum PlaceKey {
    Screen(ScreenKey),
    /// The place before it, and the input there.
    After(Option<usize>, String),
}

#[derive(Default)]
pub struct RepertoireBuilder {
    recordings: Vec<Recording>,
    /// The best so far to open a connection with.
    opening: Option<Script>,
    bytes: usize,
}

impl RepertoireBuilder {
    /// Fails with the reason why the session cannot be used.
    pub fn add(&mut self, script: Script, reveal: bool) -> Result<(), String> {
        script.review(Side::Server)?;
        for event in &script.events {
            if let Some(cause) = Protocol::of(event.head.framing).and_then(Protocol::undrawn) {
                return Err(cause.into());
            }
            if event.head.framing == Framing::NvtData {
                return Err(
                    "it has ordinary text inside TN3270E, which only plain `serve` plays".into(),
                );
            }
        }
        if !script.has_events_from(Side::Server) {
            return Err("it has nothing from the server".into());
        }
        if self.is_full() {
            return Ok(());
        }
        let recording = Recording::of(&script, reveal);
        self.bytes += recording.footprint;
        self.recordings.push(recording);
        let rank = |script: &Script| {
            (
                script.steps.is_empty(),
                !script.start.opening.handshake,
                script.start.session,
            )
        };
        if self
            .opening
            .as_ref()
            .is_none_or(|best| rank(&script) < rank(best))
        {
            self.opening = Some(script);
        }
        Ok(())
    }

    /// Whether it is past the limit on memory, and so takes no more.
    pub fn is_full(&self) -> bool {
        self.bytes > limits::SCRIPT_BYTES
    }

    /// `None` if it has no recording.
    pub fn build(mut self) -> Option<Repertoire> {
        let opening = self.opening?;
        self.recordings.sort_by_key(|recording| recording.session);
        let secrets = self
            .recordings
            .iter_mut()
            .flat_map(|recording| std::mem::take(&mut recording.secrets));
        let mut repertoire = Repertoire {
            secrets: SecretTexts::new(secrets.collect(), &opening.settings.secret_patterns),
            opening,
            recordings: self.recordings,
            places: Vec::new(),
            place_of: Vec::new(),
            quits: Vec::new(),
        };
        repertoire.find_places();
        Some(repertoire)
    }
}

pub struct Repertoire {
    /// The session whose negotiation and first screen every client gets.
    pub opening: Script,
    /// Those that were typed in any recording.
    pub secrets: SecretTexts,
    recordings: Vec<Recording>,
    /// For each place, the states there that have an exit.
    places: Vec<Vec<StateId>>,
    /// For each recording, the places of its states.
    place_of: Vec<Vec<usize>>,
    /// The states in which a user has quit a pager.
    quits: Vec<StateId>,
}

impl Repertoire {
    fn find_places(&mut self) {
        let all_states = || {
            self.recordings
                .iter()
                .flat_map(|recording| &recording.states)
        };
        let seen: HashSet<&ScreenKey> = all_states().filter_map(State::screen_key).collect();
        let mut numbers: HashMap<PlaceKey, usize> = HashMap::default();
        for (recording, Recording { states, .. }) in self.recordings.iter().enumerate() {
            let mut own_places = Vec::new();
            let mut latest_input = "";
            for (index, state) in states.iter().enumerate() {
                let key = match state.screen_key() {
                    Some(key) => PlaceKey::Screen(key.settled(|shorter| seen.contains(shorter))),
                    None => PlaceKey::After(own_places.last().copied(), latest_input.into()),
                };
                let count = numbers.len();
                let place = *numbers.entry(key).or_insert(count);
                self.places.resize(numbers.len(), Vec::new());
                own_places.push(place);
                latest_input = state.exit.as_ref().map_or("", |exit| &exit.description);
                let id = StateId { recording, index };
                if state.exit.is_some() {
                    self.places[place].push(id);
                }
                if is_quit(state) {
                    self.quits.push(id);
                }
            }
            self.place_of.push(own_places);
        }
    }

    pub fn start(&self) -> StateId {
        let session = self.opening.start.session;
        let recording = self
            .recordings
            .partition_point(|recording| recording.session < session);
        StateId {
            recording,
            index: 0,
        }
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.recordings[id.recording].states[id.index]
    }

    fn place(&self, id: StateId) -> usize {
        self.place_of[id.recording][id.index]
    }

    /// Whether the exit of this state leads back to its own screen.
    pub fn is_loop(&self, id: StateId) -> bool {
        self.place(id) == self.place(id.next())
    }

    /// The output that draws the screen of a state anew, where its answer only adds to that.
    pub fn redraw(&self, id: StateId) -> Option<&[u8]> {
        let bytes = self.state(id).exit.as_ref()?.redraw.clone()?;
        Some(&self.recordings[id.recording].output[bytes])
    }

    /// The states whose exits a client in this one may take.
    pub fn exits(&self, at: StateId) -> impl Iterator<Item = (StateId, &Exit)> {
        // Any pager's quit will do that leads back to the prompt where this one was begun.
        let is_pager = matches!(&self.state(at).stage, Stage::Keys { pager_prompt } if !pager_prompt.is_empty());
        let earlier = (0..at.index).rev().map(|index| StateId { index, ..at });
        let mut screens = earlier.filter(|&id| self.state(id).screen_key().is_some());
        let origin = is_pager
            .then(|| screens.next())
            .flatten()
            .map(|id| self.place(id));
        let quits = self
            .quits
            .iter()
            .filter(move |quit| Some(self.place(quit.next())) == origin);
        let all = self.places[self.place(at)].iter().chain(quits);
        all.filter_map(|&id| Some((id, self.state(id).exit.as_ref()?)))
    }

    /// The state whose exit a client takes. Of those that `fit` equally, the best shows the same
    /// data as the client's screen, and then is the next in the recording that it has been following.
    pub fn choose(
        &self,
        at: StateId,
        fit: impl Fn(StateId, &Input) -> Option<Match>,
    ) -> Option<StateId> {
        let rank = |(id, exit): (StateId, &Exit)| {
            let Match {
                fit,
                is_cursor_elsewhere,
            } = fit(id, &exit.input)?;
            let distance = differing_rows(&self.state(at).picture, &self.state(id).picture);
            let is_far = distance > NEAR_ROWS;
            let is_foreign = id.recording != at.recording;
            // Where the rest of the screen is only earlier output, it says nothing.
            let is_scrolling =
                matches!(&self.state(at).stage, Stage::Prompt(stage) if !stage.is_field);
            let (is_far, distance) = if is_scrolling {
                (false, 0)
            } else {
                (is_far, distance)
            };
            let far_distance = if is_far { distance } else { 0 };
            let is_past = !is_foreign && id.index < at.index;
            Some((
                fit,
                is_far,
                is_cursor_elsewhere,
                is_foreign,
                far_distance,
                is_past,
                id,
            ))
        };
        let (.., id) = self.exits(at).filter_map(rank).min()?;
        Some(id)
    }

    /// How the host shows keys at this prompt, if any recording tells.
    pub fn echo_at(&self, at: StateId) -> Option<Echo> {
        let mut states = [at]
            .into_iter()
            .chain(self.places[self.place(at)].iter().copied());
        states.find_map(|id| match &self.state(id).stage {
            Stage::Prompt(stage) => stage.echo,
            _ => None,
        })
    }

    /// In words, each once.
    pub fn known_inputs(&self, at: StateId) -> BTreeSet<&str> {
        self.exits(at)
            .map(|(_, exit)| exit.description.as_str())
            .collect()
    }

    /// Whether `--any` could mean anything by it.
    pub fn has_label(&self, label: &str) -> bool {
        let has_label =
            |state: &State| match (&state.stage, state.exit.as_ref().map(|exit| &exit.input)) {
                (_, Some(Input::Form(form))) if form.has_label(label) => true,
                (Stage::Form(stage), _) => stage
                    .outline
                    .inputs
                    .iter()
                    .any(|input| input.label.is_named(label)),
                (Stage::Prompt(stage), _) => is_prompt_named(&stage.text, label),
                _ => false,
            };
        self.recordings
            .iter()
            .flat_map(|recording| &recording.states)
            .any(has_label)
    }

    pub fn sessions(&self) -> usize {
        self.recordings.len()
    }

    pub fn inputs(&self) -> usize {
        self.places.iter().map(Vec::len).sum()
    }
}

/// What speaks for a recorded input.
pub struct Match {
    pub fit: Fit,
    /// Whether nothing was entered, and the cursor stood in another row.
    pub is_cursor_elsewhere: bool,
}

impl From<Fit> for Match {
    fn from(fit: Fit) -> Match {
        Match {
            fit,
            is_cursor_elsewhere: false,
        }
    }
}

fn is_quit(state: &State) -> bool {
    let Some(Input::Keys { keys, .. }) = state.exit.as_ref().map(|exit| &exit.input) else {
        return false;
    };
    keys.chars().count() == 1 && keys.contains(QUITTING_KEYS) && !state.name().is_empty()
}
