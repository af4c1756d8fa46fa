//! What happens while the peer is not ready for our next event, and when it never is.

use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use super::{Engine, Headway, Pause, SendPhase, Stall};
use crate::replay::judge::Judgement;
use crate::replay::verdict::Outcome;

/// After this much silence, the peer is taken to be waiting for us.
const STALL: Duration = Duration::from_millis(500);

impl Engine<'_> {
    pub(super) fn wait(&mut self, now: Duration) -> Headway {
        let timeout = self.last_progress + self.options.timeout;
        let silence = self.last_activity + STALL.min(self.options.timeout / 2);
        let due = match self.stall {
            Stall::None => silence,
            // The recorded peer was not done any sooner, so this may be one of its own pauses.
            Stall::Negotiated if self.phase == SendPhase::Awaiting => self.expected_end + STALL,
            Stall::Negotiated => {
                self.stall = Stall::None;
                return Continue(());
            }
            Stall::Judged => timeout,
        };
        if now < due.min(timeout) && self.disconnection.is_none() {
            return Break(Pause::Until(due.min(timeout)));
        }
        match (self.stall, self.disconnection) {
            (Stall::None, _) => self.negotiate_after_silence(now),
            (Stall::Negotiated, _) => {
                self.stall = Stall::Judged;
                let judgement = self.judge.stalled();
                self.act_on(judgement, now)
            }
            (Stall::Judged, Some(how)) => self.end_disconnected(how, now),
            (Stall::Judged, None) => self.time_out(now),
        }
    }

    /// The peer is silent, so it may be waiting for us.
    fn negotiate_after_silence(&mut self, now: Duration) -> Headway {
        self.stall = Stall::Negotiated;
        if self.link.break_deadlock(self.next) && self.disconnection.is_none() {
            self.note_sent();
            self.note_activity(now);
        }
        Continue(())
    }

    fn end_disconnected(&mut self, how: &str, now: Duration) -> Headway {
        if self.next == self.script.events.len() && self.judge.may_end_here() {
            return self.act_on(Judgement::Reached, now);
        }
        let peer = self.me.peer();
        self.verdict.has_come_to_end = self.next == self.script.events.len()
            && self
                .script
                .close
                .is_some_and(|close| close.by == Some(peer));
        self.give_up(
            Outcome::Disconnected,
            &format!("the {peer} {how} before it came to the recorded point"),
        )
    }

    /// A peer that has sent something else has diverged, and has not only been slow.
    fn time_out(&mut self, now: Duration) -> Headway {
        let peer = self.me.peer();
        let message = format!(
            "the {peer} did not come to the recorded point within {:?}",
            self.options.timeout
        );
        if self.judge.is_exact() {
            return self.give_up(Outcome::TimedOut, &message);
        }
        let difference = self.judge.difference(&message);
        self.act_on(Judgement::Differs(difference), now)
    }
}
