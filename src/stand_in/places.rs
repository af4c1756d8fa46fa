//! Finds the states that are alike, so that a client in one may take the exits of all.

use foldhash::{HashMap, HashSet};

use super::recording::Recording;
use super::state::{Echo, Input, Stage, State};
use crate::line::INTERRUPT;
use crate::map::ScreenKey;

/// The keys that leave a pager, whichever page it shows.
const QUITTING_KEYS: [char; 3] = ['q', 'Q', INTERRUPT];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId {
    pub recording: usize,
    pub index: usize,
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

#[derive(PartialEq, Eq, Hash)]
enum PlaceKey<'r> {
    Screen(ScreenKey),
    /// It depends on how it was come to: on the place before it, and the input there.
    After(Option<usize>, &'r str),
}

#[derive(Default)]
pub struct Place {
    /// The states here that have an exit.
    pub states: Vec<StateId>,
    /// The states in which a user has quit a pager, and so come here.
    pub quits: Vec<StateId>,
    /// How the host has mostly shown keys here.
    pub echo: Option<Echo>,
}

pub struct Places {
    pub all: Vec<Place>,
    /// For each recording, the indices of its states' places.
    indices: Vec<Vec<usize>>,
}

impl Places {
    pub fn of(recordings: &[Recording]) -> Places {
        let all_states = recordings.iter().flat_map(|recording| &recording.states);
        let seen: HashSet<_> = all_states.filter_map(State::screen_key).collect();
        let mut numbers = HashMap::default();
        let indices = recordings
            .iter()
            .map(|recording| indices_of(&recording.states, &seen, &mut numbers));
        let indices: Vec<_> = indices.collect();
        let mut all: Vec<Place> = Vec::new();
        all.resize_with(numbers.len(), Place::default);
        for (recording, Recording { states, .. }) in recordings.iter().enumerate() {
            for (index, state) in states
                .iter()
                .enumerate()
                .filter(|(_, state)| state.exit.is_some())
            {
                let id = StateId { recording, index };
                all[indices[recording][index]].states.push(id);
                if is_quit(state) && states[index + 1].screen_key().is_some() {
                    all[indices[recording][index + 1]].quits.push(id);
                }
            }
        }
        for place in &mut all {
            let states = place
                .states
                .iter()
                .map(|id| &recordings[id.recording].states[id.index]);
            place.echo = usual_echo(states);
        }
        Places { all, indices }
    }

    pub fn index_of(&self, id: StateId) -> usize {
        self.indices[id.recording][id.index]
    }

    pub fn of_state(&self, id: StateId) -> &Place {
        &self.all[self.index_of(id)]
    }
}

/// Those of one recording's states. `numbers` has the places so far, and `seen` all screens.
fn indices_of<'r>(
    states: &'r [State],
    seen: &HashSet<&ScreenKey>,
    numbers: &mut HashMap<PlaceKey<'r>, usize>,
) -> Vec<usize> {
    let mut indices: Vec<usize> = Vec::new();
    // The places of what a pager or a program has shown since it was begun.
    let mut pages = HashMap::default();
    for (index, state) in states.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &states[before]);
        let exit = before.and_then(|before| before.exit.as_ref());
        let after = PlaceKey::After(
            indices.last().copied(),
            exit.map_or("", |exit| &exit.description),
        );
        let mut number_of = |key| {
            let count = numbers.len();
            *numbers.entry(key).or_insert(count)
        };
        let place = match (state.screen_key(), &state.stage) {
            // Which password is right depends on the name or the command before it, also at a retry.
            // So does what is asked without a prompt.
            (Some(key), Stage::Prompt(stage))
                if stage.asks_for_password || stage.text.is_empty() =>
            {
                match indices.last() {
                    Some(&place) if before.and_then(State::screen_key) == Some(key) => place,
                    _ => number_of(after),
                }
            }
            (Some(key), _) => number_of(PlaceKey::Screen(
                key.settled(|shorter| seen.contains(shorter)),
            )),
            (None, _) => {
                let page = (state.picture.joined_text(), state.picture.cursor);
                *pages.entry(page).or_insert_with(|| number_of(after))
            }
        };
        if state.screen_key().is_some() {
            pages.clear();
        }
        indices.push(place);
    }
    indices
}

fn is_quit(state: &State) -> bool {
    let Some(Input::Keys { keys, .. }) = state.exit.as_ref().map(|exit| &exit.input) else {
        return false;
    };
    keys.chars().count() == 1 && keys.contains(QUITTING_KEYS)
}

/// Of those that are as common, the first.
fn usual_echo<'r>(states: impl Iterator<Item = &'r State>) -> Option<Echo> {
    let mut counts: Vec<(Echo, usize)> = Vec::new();
    for state in states {
        if let Stage::Prompt(stage) = &state.stage
            && let Some(echo) = stage.echo
        {
            match counts.iter_mut().find(|(own, _)| *own == echo) {
                Some((_, count)) => *count += 1,
                None => counts.push((echo, 1)),
            }
        }
    }
    let (echo, _) = counts.into_iter().rev().max_by_key(|&(_, count)| count)?;
    Some(echo)
}
