//! A direction that the capture shows later than the acknowledgements of it.

use std::time::Duration;

use crate::base::limits;
use crate::net::clock::Tick;

#[derive(Default)]
pub struct Lag {
    /// Since when more has been acknowledged than the direction has been seen to send.
    behind_since: Option<Tick>,
    /// The longest that its bytes have come after their acknowledgement. Every other wait for it
    /// is longer by that.
    pub longest: Duration,
    /// Whether it is no longer waited for, until it is seen again.
    pub is_given_up: bool,
    /// Whether data of the other direction has had to wait for it.
    pub has_held_up: bool,
    /// The other direction has gone on without the bytes before this position.
    pub passed_before: Option<u64>,
}

impl Lag {
    pub fn fall_behind(&mut self, now: Tick) {
        self.behind_since.get_or_insert(now);
    }

    pub fn catch_up(&mut self) {
        self.behind_since = None;
    }

    /// Bytes have come that were acknowledged already.
    pub fn note_late_bytes(&mut self, now: Tick) {
        if let Some(since) = self.behind_since.take() {
            self.longest = self.longest.max(now.since(since)).min(limits::SKEW);
        }
    }
}
