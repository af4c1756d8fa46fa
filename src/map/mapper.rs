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
            walks: HashMap::default(),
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

/// How far an open session has come.
#[derive(Default)]
struct Walk {
    visits: u64,
    step: Option<OpenStep>,
}

pub struct Mapper {
    tally: SharedTally,
    walks: HashMap<u64, Walk>,
}

impl Mapper {
    pub fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Visit(visit) => self.add(visit),
            Decoded::End(summary) => {
                let walk = self.walks.remove(&summary.start.session);
                let mut tally = self.tally.lock();
                if let Some(step) = walk.and_then(|walk| walk.step)
                    && !tally.is_full()
                {
                    tally.add_step(step, None);
                }
            }
            _ => {}
        }
    }

    fn add(&mut self, visit: &Visit) {
        let key = ScreenKey::of(&visit.screen, visit.user.as_deref());
        let walk = self.walks.entry(visit.session).or_default();
        let mut tally = self.tally.lock();
        if tally.is_full() {
            return;
        }
        let screen = tally.add_screen(key, visit, walk.visits);
        if let Some(step) = walk.step.take() {
            tally.add_step(step, Some(screen));
        }
        drop(tally);
        walk.visits += 1;
        let departure = visit.departure.as_ref();
        walk.step = departure.map(|departure| OpenStep::new(screen, &visit.screen, departure));
    }
}

/// It prints nothing, but runs where the sessions are decoded.
impl Printer for Mapper {
    fn print(&mut self, _: &mut Vec<u8>, decoded: Decoded<'_>) {
        self.take(decoded);
    }
}
