//! Follows sessions from visit to visit, and has them counted.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::graph::Map;
use super::screen_key::ScreenKey;
use super::tally::{OpenStep, Tally};
use crate::sink::{Decoded, Printer};
use crate::visit::Visit;

/// What the mappers of all threads add to.
#[derive(Clone, Default)]
pub struct SharedTally(Arc<Mutex<Tally>>);

impl SharedTally {
    fn lock(&self) -> MutexGuard<'_, Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn mapper(&self) -> Mapper {
        Mapper {
            tally: self.clone(),
            steps: HashMap::default(),
        }
    }

    /// Whether it has come to the limit on its memory, and so takes no more.
    pub fn is_full(&self) -> bool {
        self.lock().is_full()
    }

    pub fn map(&self) -> Map {
        Map::of(&self.lock())
    }
}

pub struct Mapper {
    tally: SharedTally,
    /// The latest of each open session.
    steps: HashMap<u64, OpenStep>,
}

impl Mapper {
    pub fn end_session(&mut self, session: u64) {
        let mut tally = self.tally.lock();
        if let Some(step) = self.steps.remove(&session)
            && !tally.is_full()
        {
            tally.add_step(step, None);
        }
    }

    pub fn add(&mut self, visit: &Visit, key: ScreenKey) {
        let earlier = self.steps.remove(&visit.session);
        let mut tally = self.tally.lock();
        if tally.is_full() {
            return;
        }
        let screen = tally.add_screen(key, visit, earlier.is_none());
        if let Some(step) = earlier {
            tally.add_step(step, Some(screen));
        }
        drop(tally);
        if let Some(departure) = &visit.departure {
            let step = OpenStep::new(screen, &visit.screen, departure);
            self.steps.insert(visit.session, step);
        }
    }
}

/// It prints nothing, but runs where the sessions are decoded.
impl Printer for Mapper {
    fn print(&mut self, _: &mut Vec<u8>, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Visit(visit) => self.add(visit, ScreenKey::of_visit(visit)),
            Decoded::End(summary) => self.end_session(summary.start.session),
            _ => {}
        }
    }
}

#[cfg(test)]
#[test]
fn only_distinct_steps_bring_it_to_its_limit() {
    use crate::base::limits::MAP_BYTES;
    use crate::form::Outline;
    use crate::visit::Departure;

    let tally = SharedTally::default();
    let mut mapper = tally.mapper();
    let mut run = |session, command: String| {
        let visit = Visit {
            session,
            screen: Outline::of_prompt("$".into()),
            frame: None,
            time: Default::default(),
            user: None,
            departure: Some(Departure {
                key: command,
                values: Vec::new(),
                host_time: None,
            }),
        };
        mapper.add(&visit, ScreenKey::of_visit(&visit));
        mapper.end_session(session);
    };
    let long_word = "x".repeat(MAP_BYTES / 10);
    for session in 1..=12 {
        run(session, long_word.clone());
    }
    assert!(!tally.is_full());
    for session in 13..=24 {
        run(session, format!("{long_word} {session}"));
    }
    assert!(tally.is_full());
    assert_eq!(tally.map().steps.len(), 10);
}
