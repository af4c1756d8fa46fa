//! Keys that are secret if their echo turns out to be.

use std::collections::VecDeque;

use super::hold::Hold;
use super::text::Spot;

#[derive(Clone, Copy)]
struct TiedKey {
    key: Spot,
    echo: Spot,
}

#[derive(Clone, Default)]
pub struct TiedKeys {
    /// In order.
    waiting: VecDeque<TiedKey>,
    /// The index of the event with the latest key that was secret.
    pub latest_secret: Option<u64>,
}

impl TiedKeys {
    pub fn add(&mut self, key: Spot, echo: Spot) {
        self.waiting.push_back(TiedKey { key, echo });
    }

    /// Marks the keys whose echoes come before the event `decided`, and are secret. Returns the
    /// index of the first event with a key that must still wait.
    pub fn mark(&mut self, decided: u64, hold: &mut Hold) -> Option<u64> {
        let is_decided = |waiting: &mut TiedKey| waiting.echo.event < decided;
        while let Some(TiedKey { key, echo }) = self.waiting.pop_front_if(is_decided) {
            let held = hold.get(echo.event);
            if held.is_some_and(|event| event.is_secret_at(echo.offset)) {
                hold.mark(key.place());
                self.latest_secret = Some(key.event);
            }
        }
        self.waiting.front().map(|waiting| waiting.key.event)
    }

    /// The last event that must be decided for this one to be.
    pub fn last_needed_for(&self, event: u64) -> u64 {
        let due = self
            .waiting
            .iter()
            .take_while(|waiting| waiting.key.event <= event);
        due.map(|waiting| waiting.echo.event).fold(event, u64::max)
    }
}
