//! Two directions that are stamped by two clocks.
//!
//! No segment was sent before one that it acknowledges. Where the stamps say otherwise, the early
//! direction's are moved later, so that pauses and answers have about their true lengths.

use std::time::Duration;

use crate::base::{Both, FileName, Side, Stamp};

#[derive(Clone, Copy)]
struct Sighting {
    end: u64,
    nanos: i64,
    file: Option<FileName>,
}

/// Its times are in nanoseconds, since every connection has one, and a flood has many connections.
#[derive(Default)]
pub struct Skew {
    /// Each side's latest segment.
    latest: Both<Option<Sighting>>,
    /// What is added to each side's times. At most one is above zero.
    shifts: Both<i64>,
    largest_shifts: Both<i64>,
}

impl Skew {
    /// Takes each side's segments in the order of its stream. `end` is `None` for one that may be a
    /// retransmission, whose time says nothing.
    pub fn follow(&mut self, side: Side, at: Stamp, end: Option<u64>, acknowledges: Option<u64>) {
        let peer = side.peer();
        let (nanos, file) = (at.time.nanos, at.packet.file);
        // A clock that has been set back is no second clock.
        if self.latest[side].is_some_and(|before| nanos < before.nanos || file != before.file) {
            self.latest[peer] = None;
        }
        self.latest[side] = end.map(|end| Sighting { end, nanos, file });
        if let (Some(answered), Some(acknowledged)) = (self.latest[peer], acknowledges)
            && acknowledged >= answered.end
        {
            let delay = nanos.saturating_sub(answered.nanos);
            if delay < self.shifts[peer] {
                self.shifts[peer] = 0;
                self.shifts[side] = self.shifts[side].max(delay.saturating_neg());
                self.largest_shifts[side] = self.largest_shifts[side].max(self.shifts[side]);
            }
        }
    }

    pub fn corrected(&self, side: Side, mut at: Stamp) -> Stamp {
        at.time.nanos = at.time.nanos.saturating_add(self.shifts[side]);
        at
    }

    pub fn largest_shift(&self, side: Side) -> Duration {
        Duration::from_nanos(self.largest_shifts[side].unsigned_abs())
    }
}
