//! Keys that are secret if their echo turns out to be.

use std::collections::VecDeque;

use super::hold::Hold;
use super::text::Spot;
use crate::event::Place;

#[derive(Clone)]
struct TiedKey {
    key: Place,
    echo: Spot,
    is_erased: bool,
}

#[derive(Clone, Default)]
pub struct TiedKeys {
    /// In order.
    waiting: VecDeque<TiedKey>,
    /// The latest key that was secret, and that stayed in its line.
    latest_secret: Option<Place>,
}

impl TiedKeys {
    pub fn add(&mut self, key: Place, echo: Spot, is_erased: bool) {
        self.waiting.push_back(TiedKey {
            key,
            echo,
            is_erased,
        });
    }

    /// Marks the keys whose echoes come before the event `decided`, and are secret. Returns the
    /// index of the first event with a key that must still wait.
    pub fn mark(&mut self, decided: u64, hold: &mut Hold) -> Option<u64> {
        let is_decided = |waiting: &mut TiedKey| waiting.echo.event < decided;
        while let Some(TiedKey {
            key,
            echo,
            is_erased,
        }) = self.waiting.pop_front_if(is_decided)
        {
            let held = hold.get(echo.event);
            if held.is_some_and(|event| event.is_secret_at(echo.offset)) {
                if !is_erased {
                    self.latest_secret = Some(key.clone());
                }
                hold.mark(key);
            }
        }
        self.waiting.front().map(|waiting| waiting.key.event)
    }

    /// Whether the latest key that it has marked is among these.
    pub fn has_marked_in(&self, places: &[Place]) -> bool {
        self.latest_secret.as_ref().is_some_and(|key| {
            let has_key =
                |place: &Place| place.event == key.event && place.bytes.contains(&key.bytes.start);
            places.iter().any(has_key)
        })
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
