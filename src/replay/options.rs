//! How the user wants a script played.

use std::time::Duration;

use super::tolerance::Tolerance;

#[derive(Clone, Debug)]
pub struct PlayOptions {
    /// For each wait.
    pub timeout: Duration,
    /// For the whole replay.
    pub deadline: Option<Duration>,
    /// Whether to go on after a difference.
    pub keeps_going: bool,
    /// `None` keeps only the pauses that are a part of the input.
    pub pacing: Option<Pacing>,
    pub tolerance: Tolerance,
}

impl PlayOptions {
    /// For a call that blocks, and so cannot look at the deadline itself.
    pub fn longest_wait(&self) -> Duration {
        self.deadline
            .map_or(self.timeout, |deadline| deadline.min(self.timeout))
    }
}

/// Keeps the recorded pauses.
#[derive(Clone, Copy, Debug)]
pub struct Pacing {
    pub speed: f64,
    pub longest_idle: Option<Duration>,
}

impl Pacing {
    pub fn delay(self, recorded: Duration) -> Duration {
        /// Keeps the sum of a delay and a time from overflowing.
        const LONGEST_DELAY: Duration = Duration::from_secs(u32::MAX as u64);
        let delay = Duration::try_from_secs_f64(recorded.as_secs_f64() / self.speed);
        delay
            .unwrap_or(Duration::MAX)
            .min(self.longest_idle.unwrap_or(LONGEST_DELAY))
    }
}
