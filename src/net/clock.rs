//! The clock by which waits are timed.
//!
//! A packet's own time and number will not do: times step back, and numbers begin anew in each file.

use std::time::Duration;

use crate::base::{Stamp, Time};

/// Reordering is counted in packets as well as in time, since timestamps may be coarse or made up.
const REORDERING_PACKETS: u64 = 16;

/// A point in the reading of all inputs. It never goes back.
#[derive(Clone, Copy, Default)]
pub struct Tick {
    /// How many have been read.
    pub packets: u64,
    /// The latest time so far.
    nanos: i64,
}

impl Tick {
    pub fn advance(&mut self, time: Time) {
        self.packets += 1;
        self.nanos = self.nanos.max(time.nanos);
    }

    pub fn since(self, earlier: Tick) -> Duration {
        Duration::from_nanos(self.nanos.saturating_sub(earlier.nanos).max(0) as u64)
    }
}

/// A packet's place in its own file, and in the reading.
#[derive(Clone, Copy, Default)]
pub struct Arrival {
    pub at: Stamp,
    pub tick: Tick,
}

/// A wait that may be given up once it has lasted for `duration`.
#[derive(Clone, Copy)]
pub struct Timeout {
    pub since: Tick,
    pub duration: Duration,
}

impl Timeout {
    pub fn is_overdue(self, now: Tick) -> bool {
        now.since(self.since) >= self.duration
            && now.packets >= self.since.packets + REORDERING_PACKETS
    }

    /// For a live source that has had nothing for the time `quiet` since `latest`. A pipe may be
    /// slow rather than the network, so that time must be long enough too.
    pub fn is_overdue_in_silence(self, latest: Tick, quiet: Duration) -> bool {
        latest.since(self.since) + quiet >= self.duration && quiet >= self.duration / 4
    }
}
