//! Keeps events back until it is known which of their bytes are secret.

use crate::check::Finding;
use crate::event::{Event, OwnedEvent, Place};

const HELD_BYTES: usize = 256 * 1024;

/// Findings are held too, so that each stays behind its event.
#[derive(Clone)]
pub enum Held {
    Event(OwnedEvent),
    Finding(Finding),
}

#[derive(Clone, Default)]
pub struct Hold {
    queue: Vec<Held>,
    bytes: usize,
}

impl Hold {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.bytes > HELD_BYTES
    }

    pub fn footprint(&self) -> usize {
        self.bytes
    }

    pub fn push_event(&mut self, event: &Event<'_>) {
        self.bytes += size_of::<Held>() + event.token.raw.len() + event.token.body.len();
        self.queue.push(Held::Event(event.owned()));
    }

    pub fn push_finding(&mut self, finding: Finding) {
        self.bytes += size_of::<Held>() + finding.message.len();
        self.queue.push(Held::Finding(finding));
    }

    pub fn mark(&mut self, place: Place) {
        for held in self.queue.iter_mut().rev() {
            if let Held::Event(event) = held
                && event.head.index == place.event
            {
                event.secret.push(place.bytes);
                return;
            }
        }
    }

    /// Oldest first.
    pub fn take(&mut self) -> Vec<Held> {
        self.bytes = 0;
        std::mem::take(&mut self.queue)
    }
}
