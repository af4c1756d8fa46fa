//! The finished map, with its screens numbered from the start of a session outwards.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

use super::choices::Choice;
use super::screen_key::ScreenKey;
use super::tally::{ScreenTally, StepTally, Tally};
use crate::form::OutlinedInput;

/// A step's values are compared with those of no more others, since a key may lead to any number
/// of screens.
const RIVALS: usize = 32;

pub struct Map {
    /// How many had a screen.
    pub sessions: u64,
    /// In the order of their ids.
    pub screens: Vec<MappedScreen>,
    /// By the screen that they start from, and then the commonest first.
    pub steps: Vec<MappedStep>,
}

pub struct MappedScreen {
    /// From 1.
    pub id: usize,
    pub title: String,
    pub is_prompt: bool,
    pub seen: u64,
    /// The fewest steps that any session took to come here.
    pub distance: u64,
    /// Of the example.
    pub session: u64,
    pub frame: Option<u64>,
    /// As the example has them.
    pub inputs: Vec<MappedInput>,
    /// All that are grouped here.
    pub keys: Vec<ScreenKey>,
}

pub struct MappedInput {
    pub input: OutlinedInput,
    /// How often a user filled it in.
    pub filled: u64,
}

pub struct MappedStep {
    pub from: usize,
    pub key: String,
    /// `None` where the session ended.
    pub to: Option<usize>,
    pub count: u64,
    /// The host's median time, and its 95th percentile.
    pub times: [Option<Duration>; 2],
    /// The values that chose it, each with its count.
    pub choices: Vec<(Choice, u64)>,
    /// Whether there were more of those than are kept.
    pub has_more_choices: bool,
}

impl Map {
    pub(super) fn of(tally: &Tally) -> Map {
        let screens = screens_of(tally);
        let mut ids = vec![0; tally.screens.len()];
        for screen in &screens {
            for key in &screen.keys {
                ids[tally.indices[key]] = screen.id;
            }
        }
        Map {
            sessions: tally.sessions,
            screens,
            steps: steps_of(tally, &ids),
        }
    }

    pub fn screen(&self, id: usize) -> &MappedScreen {
        &self.screens[id - 1]
    }
}

fn screens_of(tally: &Tally) -> Vec<MappedScreen> {
    let tally_of = |key: &ScreenKey| &tally.screens[tally.indices[key]];
    let mut groups: BTreeMap<ScreenKey, Vec<ScreenKey>> = BTreeMap::new();
    for key in tally.indices.keys() {
        let settled = key.settled(|shorter| tally.indices.contains_key(shorter));
        groups.entry(settled).or_default().push(key.clone());
    }
    let mut screens = Vec::new();
    for (settled, mut keys) in groups {
        keys.sort();
        let mut sum = tally_of(&settled).clone();
        for key in keys.iter().filter(|&key| *key != settled) {
            sum.add_all(tally_of(key));
        }
        screens.push(mapped_screen(settled, sum, keys));
    }
    screens.sort_by_key(|screen| screen.distance);
    for (id, screen) in (1..).zip(&mut screens) {
        screen.id = id;
    }
    screens
}

/// Without its id.
fn mapped_screen(key: ScreenKey, tally: ScreenTally, keys: Vec<ScreenKey>) -> MappedScreen {
    let outline = tally.example.screen;
    let mapped = |input: OutlinedInput| MappedInput {
        filled: if outline.is_prompt {
            // Its one input moves down the screen.
            tally.filled.values().sum()
        } else {
            tally.filled.get(&input.position).copied().unwrap_or(0)
        },
        input,
    };
    MappedScreen {
        id: 0,
        title: key.title.to_string(),
        is_prompt: outline.is_prompt,
        seen: tally.seen,
        distance: tally.distance,
        session: tally.example.session,
        frame: tally.example.frame,
        inputs: outline.inputs.into_iter().map(mapped).collect(),
        keys,
    }
}

/// `ids` are by the screens' indices.
fn steps_of(tally: &Tally, ids: &[usize]) -> Vec<MappedStep> {
    let mut by_start: BTreeMap<(usize, &str), BTreeMap<Option<usize>, StepTally>> = BTreeMap::new();
    for (step, counts) in &tally.steps {
        let ends = by_start.entry((ids[step.from], &step.key)).or_default();
        ends.entry(step.to.map(|to| ids[to]))
            .or_default()
            .add_all(counts);
    }
    let mut steps = Vec::new();
    for ((from, key), ends) in by_start {
        for (&to, counts) in &ends {
            let others = ends.iter().filter(|&(&other, _)| other != to);
            let others = others.take(RIVALS).map(|(_, rival)| &rival.choices);
            let choices = counts.choices.decisive(&others.collect::<Vec<_>>());
            steps.push(MappedStep {
                from,
                key: key.into(),
                to,
                count: counts.count,
                times: [50, 95].map(|percent| counts.times.percentile(percent)),
                has_more_choices: !choices.is_empty() && counts.choices.has_more(),
                choices,
            });
        }
    }
    steps.sort_by_key(|step| (step.from, Reverse(step.count)));
    steps
}
