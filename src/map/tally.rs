//! Counts screens and steps. The result does not depend on the order in which they come.

use std::cmp::Reverse;
use std::time::Duration;

use foldhash::HashMap;

use super::choices::{Choice, ChoiceCounts, is_typed};
use super::screen_key::ScreenKey;
use super::times::Times;
use crate::base::{Position, Time, limits};
use crate::form::Outline;
use crate::visit::{Departure, Visit};

/// What a hash table and the allocator add to an entry.
const ENTRY_BYTES: usize = 128;

/// Of a screen in `Tally::screens`. It depends on the order, and so is never shown.
pub type ScreenIndex = usize;

#[derive(Clone)]
pub struct Example {
    pub screen: Outline,
    pub session: u64,
    pub frame: Option<u64>,
    pub time: Time,
}

/// The least is the best example: one that can be shown, has the most inputs, and is the earliest.
fn rank(screen: &Outline, frame: Option<u64>, time: Time, session: u64) -> impl Ord + use<> {
    (
        frame.is_none(),
        Reverse(screen.inputs.len()),
        time.nanos,
        session,
        frame,
    )
}

#[derive(Clone)]
pub struct ScreenTally {
    pub seen: u64,
    /// How many sessions began here.
    pub starts: u64,
    pub example: Example,
    /// How often the input at each place was filled in.
    pub filled: HashMap<Position, u64>,
}

impl ScreenTally {
    /// It keeps its example, since the other's has a message on it.
    pub fn add_all(&mut self, other: &ScreenTally) {
        self.seen += other.seen;
        self.starts += other.starts;
        for (&position, count) in &other.filled {
            *self.filled.entry(position).or_default() += count;
        }
    }

    fn footprint(&self) -> usize {
        let filled = self.filled.len() * 2 * size_of::<(Position, u64)>();
        self.example.screen.footprint() + filled
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct StepKey {
    pub from: ScreenIndex,
    pub key: String,
    /// `None` where the session ended.
    pub to: Option<ScreenIndex>,
}

#[derive(Clone, Default)]
pub struct StepTally {
    pub count: u64,
    pub times: Times,
    pub choices: ChoiceCounts,
}

impl StepTally {
    pub fn add_all(&mut self, other: &StepTally) {
        self.count += other.count;
        self.times.add_all(&other.times);
        self.choices.add_all(&other.choices);
    }

    fn footprint(&self) -> usize {
        self.times.footprint() + self.choices.footprint()
    }
}

/// A step that has been taken, and whose end is not known yet.
pub struct OpenStep {
    from: ScreenIndex,
    key: String,
    choices: Vec<Choice>,
    host_time: Option<Duration>,
}

impl OpenStep {
    pub fn new(from: ScreenIndex, screen: &Outline, departure: &Departure) -> OpenStep {
        OpenStep {
            from,
            key: departure.key.clone(),
            choices: Choice::all_in(screen, &departure.values),
            host_time: departure.host_time,
        }
    }
}

#[derive(Default)]
pub struct Tally {
    pub indices: HashMap<ScreenKey, ScreenIndex>,
    pub screens: Vec<ScreenTally>,
    pub steps: HashMap<StepKey, StepTally>,
    bytes: usize,
}

impl Tally {
    /// If so, nothing more may be added.
    pub fn is_full(&self) -> bool {
        self.bytes > limits::MAP_BYTES
    }

    pub fn add_screen(&mut self, key: ScreenKey, visit: &Visit, is_first: bool) -> ScreenIndex {
        let example = || Example {
            screen: visit.screen.clone(),
            session: visit.session,
            frame: visit.frame,
            time: visit.time,
        };
        let index = *self.indices.entry(key).or_insert_with_key(|key| {
            let screen = ScreenTally {
                seen: 0,
                starts: 0,
                example: example(),
                filled: HashMap::default(),
            };
            self.bytes += ENTRY_BYTES + key.footprint() + size_of_val(&screen) + screen.footprint();
            self.screens.push(screen);
            self.screens.len() - 1
        });
        let screen = &mut self.screens[index];
        self.bytes -= screen.footprint();
        screen.seen += 1;
        screen.starts += u64::from(is_first);
        let best = &screen.example;
        if rank(&visit.screen, visit.frame, visit.time, visit.session)
            < rank(&best.screen, best.frame, best.time, best.session)
        {
            screen.example = example();
        }
        let values = visit
            .departure
            .iter()
            .flat_map(|departure| &departure.values);
        for position in values
            .filter(|value| is_typed(value))
            .filter_map(|value| value.position)
        {
            *screen.filled.entry(position).or_default() += 1;
        }
        self.bytes += screen.footprint();
        index
    }

    pub fn add_step(&mut self, step: OpenStep, to: Option<ScreenIndex>) {
        let key = StepKey {
            from: step.from,
            key: step.key,
            to,
        };
        let tally = self.steps.entry(key).or_insert_with_key(|key| {
            self.bytes += ENTRY_BYTES + size_of::<(StepKey, StepTally)>() + key.key.len();
            StepTally::default()
        });
        self.bytes -= tally.footprint();
        tally.count += 1;
        if let Some(time) = step.host_time {
            tally.times.add(time);
        }
        for choice in step.choices {
            tally.choices.add(choice, 1);
        }
        self.bytes += tally.footprint();
    }
}
