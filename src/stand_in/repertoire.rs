//! All that the recordings show, by the screens at which it happened.

use std::collections::BTreeSet;

use super::fit::Fit;
use super::likeness::differing_rows;
use super::places::{Places, StateId};
use super::recording::Recording;
use super::state::{Echo, Exit, Input, Stage, State};
use super::withholding::withhold_secrets;
use crate::base::{Side, limits};

use crate::event::Framing;
use crate::replay::{Script, is_prompt_named};
use crate::secrets::SecretTexts;

/// Screens that differ in no more rows show the same data, with another clock or message.
const NEAR_ROWS: usize = 2;

#[derive(Default)]
pub struct RepertoireBuilder {
    recordings: Vec<Recording>,
    /// The best so far to open a connection with.
    opening: Option<Script>,
    bytes: usize,
    /// Whether any of the host's output has been masked.
    pub has_withheld: bool,
}

impl RepertoireBuilder {
    /// Fails with the reason why the session cannot be used.
    pub fn add(&mut self, mut script: Script, reveal: bool) -> Result<(), String> {
        script.review(Side::Server)?;
        if script
            .events
            .iter()
            .any(|event| event.head.framing == Framing::NvtData)
        {
            return Err(
                "it has ordinary text inside TN3270E, which only plain `serve` plays".into(),
            );
        }
        if !script.has_events_from(Side::Server) {
            return Err("it has nothing from the server".into());
        }
        if self.is_full() {
            return Ok(());
        }
        self.has_withheld |= !reveal && withhold_secrets(&mut script);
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
        Some(Repertoire {
            secrets: SecretTexts::new(secrets.collect(), &opening.settings.secret_patterns),
            opening,
            places: Places::of(&self.recordings),
            recordings: self.recordings,
        })
    }
}

pub struct Repertoire {
    /// The session whose negotiation and first screen every client gets.
    pub opening: Script,
    /// Those that were typed in any recording.
    pub secrets: SecretTexts,
    recordings: Vec<Recording>,
    places: Places,
}

impl Repertoire {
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

    /// Whether the exit of this state leads back to its own screen.
    pub fn is_loop(&self, id: StateId) -> bool {
        self.places.index_of(id) == self.places.index_of(id.next())
    }

    /// The output that draws the screen of a state anew, where its answer only adds to that.
    pub fn redraw(&self, id: StateId) -> Option<&[u8]> {
        let bytes = self.state(id).exit.as_ref()?.redraw.clone()?;
        Some(&self.recordings[id.recording].output[bytes])
    }

    /// The states whose exits a client in this one may take.
    pub fn exits(&self, at: StateId) -> impl Iterator<Item = (StateId, &Exit)> {
        let all = self.places.of_state(at).states.iter().chain(self.quits(at));
        all.filter_map(|&id| Some((id, self.state(id).exit.as_ref()?)))
    }

    /// A pager may be left by any quit that leads back to the prompt where it was begun, and a
    /// program by its own.
    fn quits(&self, at: StateId) -> impl Iterator<Item = &StateId> {
        let states = &self.recordings[at.recording].states;
        let is_screen = |state: &State| state.screen_key().is_some();
        let is_in_program = !is_screen(&states[at.index]);
        let origin = states[..at.index]
            .iter()
            .rposition(is_screen)
            .filter(|_| is_in_program);
        let place = origin.map(|index| self.places.of_state(StateId { index, ..at }));
        let is_pager = |id: StateId| !self.state(id).name().is_empty();
        let is_own = move |quit: StateId| {
            quit.recording == at.recording
                && quit.index >= at.index
                && !states[at.index..quit.index].iter().any(is_screen)
        };
        let quits = place.into_iter().flat_map(|place| &place.quits);
        quits.filter(move |&&quit| is_own(quit) || (is_pager(at) && is_pager(quit)))
    }

    /// The state whose exit a client takes, among those that `fit` its input.
    pub fn choose(
        &self,
        at: StateId,
        fit: impl Fn(StateId, &Input) -> Option<Match>,
    ) -> Option<StateId> {
        let own = self.state(at);
        // Where the rest of the screen is only earlier output, it says nothing.
        let is_scrolling = matches!(&own.stage, Stage::Prompt(stage) if !stage.is_field);
        let rank = |(id, exit): (StateId, &Exit)| {
            let found = fit(id, &exit.input)?;
            let rows = if is_scrolling {
                0
            } else {
                differing_rows(&own.picture, &self.state(id).picture)
            };
            let has_other_data = rows > NEAR_ROWS;
            Some(Rank {
                fit: found.fit,
                has_other_data,
                is_cursor_elsewhere: found.is_cursor_elsewhere,
                is_of_other_recording: id.recording != at.recording,
                differing_rows: if has_other_data { rows } else { 0 },
                is_past: id < at && id.recording == at.recording,
                id,
            })
        };
        Some(self.exits(at).filter_map(rank).min()?.id)
    }

    /// How the host shows keys at this prompt, if any recording tells.
    pub fn echo_at(&self, at: StateId) -> Option<Echo> {
        let state = self.state(at);
        let usual = self.places.of_state(at).echo;
        match (&state.stage, state.exit.as_ref().map(|exit| &exit.input)) {
            // A host may turn its echo off for one secret.
            (Stage::Prompt(stage), Some(Input::Line(line))) if line.is_secret => {
                stage.echo.or(usual)
            }
            _ => usual,
        }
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
                (Stage::Form(stage), _) if stage.outline.is_prompt => {
                    is_prompt_named(&state.name(), label)
                }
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
        self.places.all.iter().map(|place| place.states.len()).sum()
    }
}

/// The least is the best. Each field counts only where those before it are equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    fit: Fit,
    /// Whether its screen was another page of the list, say, than the client has.
    has_other_data: bool,
    is_cursor_elsewhere: bool,
    is_of_other_recording: bool,
    differing_rows: usize,
    /// Whether the client has gone by it.
    is_past: bool,
    id: StateId,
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
