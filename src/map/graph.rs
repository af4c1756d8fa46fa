//! The finished map, with its screens numbered from the start of a session outwards.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use super::choices::Choice;
use super::screen_key::ScreenKey;
use super::tally::{ScreenTally, StepKey, StepTally, Tally};
use crate::base::Time;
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
    /// How many sessions began here.
    starts: u64,
    /// Of the example.
    time: Time,
    /// The fewest steps that lead here from where sessions begin.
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
        let mut screens = screens_of(tally);
        let steps = steps_of(tally, &screens);
        let order = breadth_first(&screens, &steps);
        for (id, (index, distance)) in (1..).zip(order) {
            screens[index].id = id;
            screens[index].distance = distance;
        }
        let mut steps: Vec<_> = steps
            .into_iter()
            .map(|step| MappedStep {
                from: screens[step.from].id,
                to: step.to.map(|to| screens[to].id),
                ..step
            })
            .collect();
        steps.sort_by_key(|step| step.from);
        screens.sort_by_key(|screen| screen.id);
        Map {
            sessions: screens.iter().map(|screen| screen.starts).sum(),
            screens,
            steps,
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
    screens
}

/// The index and the distance of each screen, from the commonest start outwards. A capture that
/// joins a session late does not make a start of a screen that can be reached.
fn breadth_first(screens: &[MappedScreen], steps: &[MappedStep]) -> Vec<(usize, u64)> {
    let mut starts: Vec<usize> = (0..screens.len()).collect();
    starts.sort_by_key(|&index| (Reverse(screens[index].starts), screens[index].time.nanos));
    let mut is_reached = vec![false; screens.len()];
    let mut order = Vec::new();
    for start in starts {
        let mut queue = VecDeque::from([(start, 0)]);
        while let Some((index, distance)) = queue.pop_front() {
            if std::mem::replace(&mut is_reached[index], true) {
                continue;
            }
            order.push((index, distance));
            let first = steps.partition_point(|step| step.from < index);
            let own = steps[first..].iter().take_while(|step| step.from == index);
            queue.extend(own.filter_map(|step| Some((step.to?, distance + 1))));
        }
    }
    order.sort_by_key(|&(_, distance)| distance);
    order
}

/// Without its id and its distance.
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
        starts: tally.starts,
        time: tally.example.time,
        distance: 0,
        session: tally.example.session,
        frame: tally.example.frame,
        inputs: outline.inputs.into_iter().map(mapped).collect(),
        keys,
    }
}

/// Their ends are indices into `screens`, and not yet ids.
fn steps_of(tally: &Tally, screens: &[MappedScreen]) -> Vec<MappedStep> {
    let mut group_of = vec![0; tally.screens.len()];
    for (index, screen) in screens.iter().enumerate() {
        for key in &screen.keys {
            group_of[tally.indices[key]] = index;
        }
    }
    let end_of = |step: &StepKey| step.to.map(|to| group_of[to]);
    let mut all: Vec<_> = tally.steps.iter().collect();
    all.sort_by_key(|&(step, _)| (group_of[step.from], &step.key, end_of(step)));
    let has_same_start = |one: &StepKey, other: &StepKey| {
        group_of[one.from] == group_of[other.from] && one.key == other.key
    };
    let mut steps = Vec::new();
    for alike in all.chunk_by(|(one, _), (other, _)| has_same_start(one, other)) {
        let mut ends: BTreeMap<Option<usize>, StepTally> = BTreeMap::new();
        for (step, counts) in alike {
            ends.entry(end_of(step)).or_default().add_all(counts);
        }
        let (first, _) = alike[0];
        steps.extend(mapped_steps(group_of[first.from], &first.key, &ends));
    }
    steps.sort_by_key(|step| (step.from, Reverse(step.count)));
    steps
}

/// Those that lead from one screen by one key, each to another end.
fn mapped_steps(
    from: usize,
    key: &str,
    ends: &BTreeMap<Option<usize>, StepTally>,
) -> Vec<MappedStep> {
    let mapped = |(&to, counts): (&Option<usize>, &StepTally)| {
        let others = ends.iter().filter(|&(&other, _)| other != to);
        let rivals: Vec<_> = others
            .take(RIVALS)
            .map(|(_, rival)| &rival.choices)
            .collect();
        let choices = counts.choices.decisive(&rivals);
        MappedStep {
            from,
            key: key.into(),
            to,
            count: counts.count,
            times: [50, 95].map(|percent| counts.times.percentile(percent)),
            has_more_choices: !choices.is_empty() && counts.choices.has_more(),
            choices,
        }
    };
    ends.iter().map(mapped).collect()
}
