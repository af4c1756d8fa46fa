//! Judges what the peer does once the script is over.

use std::ops::ControlFlow::Break;
use std::time::Duration;

use super::{Engine, Headway, Pause};
use crate::base::Side;
use crate::event::OwnedEvent;
use crate::replay::script::{Close, is_content_from};
use crate::replay::verdict::{Difference, Outcome};

/// A server that should be done is given as long to say more as the recorded one had, within these.
const SHORTEST_LINGER: Duration = Duration::from_millis(150);
const LONGEST_LINGER: Duration = Duration::from_secs(1);
/// Two sides that close within this time of each other may do so in either order.
const CLOSE_RACE: Duration = Duration::from_millis(500);

const ENDING_HINT: &str = "this is at the ending, where a farewell races with the close, and --skip-ending leaves that out";

impl Engine<'_> {
    pub(super) fn finish(&mut self, now: Duration) -> Headway {
        self.link.end_compression_before(u64::MAX);
        let Some(close) = self.script.close else {
            self.verdict.has_come_to_end = true;
            return Break(Pause::Over);
        };
        let until = self.last_progress + self.linger(close);
        if self.disconnection.is_none() && now < until {
            return Break(Pause::Until(until));
        }
        let fault = self.fault_at_close(close, now - self.last_progress);
        self.verdict.has_come_to_end = fault.is_none();
        if let Some(difference) = self.judge.leftovers(&mut self.incoming) {
            self.add_difference(Outcome::Diverged, difference);
        } else if let Some((outcome, message)) = fault.filter(|_| self.me == Side::Client) {
            return self.give_up(outcome, &message);
        }
        Break(Pause::Over)
    }

    /// A close that took longer than the timeout was the server's own, for being idle.
    fn must_close(&self, close: Close) -> bool {
        close.by == Some(Side::Server) && close.after <= self.options.timeout
    }

    fn linger(&self, close: Close) -> Duration {
        let quiet = close.after.clamp(SHORTEST_LINGER, LONGEST_LINGER);
        match self.me {
            Side::Client if self.must_close(close) => close.after + self.options.timeout,
            Side::Client => quiet,
            // The client is left to close first again, which `replay` does after `quiet`.
            Side::Server if close.by == Some(Side::Client) => quiet + CLOSE_RACE,
            Side::Server => Duration::ZERO,
        }
    }

    /// `waited` is the time since the script's end.
    fn fault_at_close(&self, close: Close, waited: Duration) -> Option<(Outcome, String)> {
        let Some(how) = self.disconnection else {
            let message = "the server does not close the connection, as the recorded one did";
            return self
                .must_close(close)
                .then(|| (Outcome::Diverged, message.into()));
        };
        let is_early = close.by == Some(Side::Client) && waited + CLOSE_RACE < close.after;
        is_early.then(|| {
            (
                Outcome::Disconnected,
                format!("the server {how} sooner than the recorded one"),
            )
        })
    }

    pub(super) fn add_difference(&mut self, outcome: Outcome, mut difference: Difference) {
        let (before, after) = self.script.events.split_at(self.next);
        let has_input = |events: &[OwnedEvent]| {
            events
                .iter()
                .any(|event| is_content_from(Side::Client, event))
        };
        let is_closing = self
            .script
            .close
            .is_some_and(|close| close.by == Some(Side::Server));
        if self.me == Side::Client && is_closing && has_input(before) && !has_input(after) {
            difference.message = format!("{}; {ENDING_HINT}", difference.message);
        }
        self.verdict.add(outcome, difference);
    }
}
