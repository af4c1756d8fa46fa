//! Two directions that are stamped by two clocks.
//!
//! No segment was sent before one that it acknowledges. Where the stamps say otherwise, the early
//! direction's are moved later, so that pauses and answers have about their true lengths.

use std::time::Duration;

use crate::base::{Both, Side, Stamp};

#[derive(Clone, Copy)]
struct Sighting {
    end: u64,
    at: Stamp,
}

#[derive(Default)]
pub struct Skew {
    /// Each side's latest segment.
    latest: Both<Option<Sighting>>,
    /// What is added to each side's times. At most one is above zero.
    shifts: Both<Duration>,
    pub largest_shifts: Both<Duration>,
}

impl Skew {
    /// Takes each side's segments in the order of its stream. `end` is `None` for one that may be a
    /// retransmission, whose time says nothing.
    #[inline(always)]
    pub fn follow(&mut self, side: Side, at: Stamp, end: Option<u64>, acknowledges: Option<u64>) {
        let peer = side.peer();
        let sighting = end.map(|end| Sighting { end, at });
        let before = std::mem::replace(&mut self.latest[side], sighting);
        // A clock that has been set back is no second clock.
        let may_have_stepped = before.is_some_and(|before| {
            at.time < before.at.time || at.packet.file != before.at.packet.file
        });
        if may_have_stepped {
            self.latest[peer] = None;
        }
        let Some(answered) = self.latest[peer].filter(|other| acknowledges >= Some(other.end))
        else {
            return;
        };
        if at.time < answered.at.time {
            self.shifts[side] = self.shifts[side].max(answered.at.time.since(at.time));
            self.largest_shifts[side] = self.largest_shifts[side].max(self.shifts[side]);
        }
        if at.time < self.corrected(peer, answered.at).time {
            self.shifts[peer] = Duration::ZERO;
        }
    }

    #[inline(always)]
    pub fn corrected(&self, side: Side, mut at: Stamp) -> Stamp {
        if !self.shifts[side].is_zero() {
            at.time = at.time.plus(self.shifts[side]);
        }
        at
    }
}
