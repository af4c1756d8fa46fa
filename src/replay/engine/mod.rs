//! Plays one side of a script. Bytes and the time come in as arguments.

mod ending;
mod waiting;

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::input_judge::InputJudge;
use super::judge::{Judge, Judgement};
use super::link::{Chunk, Link};
use super::options::PlayOptions;
use super::pauses::kept_pause;
use super::prepare::Prepared;
use super::screen_judge::ScreenJudge;
use super::script::Script;
use super::speaker::Speaker;
use super::stopwatch::Stopwatch;
use super::verdict::{Outcome, Verdict};
use crate::base::{Side, Time};
use crate::decode::{Receipts, is_content, is_receipt};
use crate::event::OwnedEvent;

/// A long event counts as one more for each `INBOX_EVENT_BYTES`.
const INBOX_EVENTS: usize = 100_000;
const INBOX_EVENT_BYTES: usize = 256;

/// How things stand with our next event.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SendPhase {
    /// The peer's recorded events before it have not been given to the judge.
    Preparing,
    /// Those events are awaited.
    Awaiting,
    /// The peer has come to that point.
    Ready,
}

/// Why the engine can do no more for now.
enum Pause {
    Until(Duration),
    Over,
}

type Headway = ControlFlow<Pause>;

/// What has been done about the present silence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stall {
    None,
    /// We no longer wait for the peer's negotiation.
    Negotiated,
    Judged,
}

/// Drive it as a `Speaker`, and then take the `verdict`.
pub struct Engine<'s> {
    script: &'s Script,
    options: &'s PlayOptions,
    me: Side,
    judge: Box<dyn Judge + 's>,
    link: Link<'s>,
    receipts: Receipts,
    stopwatch: Stopwatch,
    /// Live events that the judge has not taken yet.
    incoming: VecDeque<OwnedEvent>,
    /// The index of the script's next event.
    next: usize,
    phase: SendPhase,
    /// How many turns of the peer's the awaited events are a part of.
    awaited_turns: u64,
    /// The timeout runs from here.
    last_progress: Duration,
    /// When either side last sent anything.
    last_activity: Duration,
    stall: Stall,
    /// When a peer as fast as the recorded one would come to the awaited point.
    expected_end: Duration,
    /// Whether the peer has sent any byte.
    has_heard: bool,
    /// How the peer ended the connection.
    disconnection: Option<&'static str>,
    verdict: Verdict,
}

impl<'s> Engine<'s> {
    pub fn of_client(prepared: &'s Prepared, options: &'s PlayOptions) -> Self {
        let judge = Box::new(ScreenJudge::new(prepared, options));
        Engine::new(&prepared.script, Side::Client, judge, options)
    }

    pub fn of_server(script: &'s Script, options: &'s PlayOptions) -> Self {
        Engine::new(
            script,
            Side::Server,
            Box::new(InputJudge::new(script)),
            options,
        )
    }

    fn new(
        script: &'s Script,
        me: Side,
        judge: Box<dyn Judge + 's>,
        options: &'s PlayOptions,
    ) -> Self {
        Engine {
            script,
            options,
            me,
            judge,
            link: Link::new(script, me),
            receipts: Receipts::new(&script.events, me),
            stopwatch: Stopwatch::default(),
            incoming: VecDeque::new(),
            next: 0,
            phase: SendPhase::Preparing,
            awaited_turns: 0,
            last_progress: Duration::ZERO,
            last_activity: Duration::ZERO,
            stall: Stall::None,
            expected_end: Duration::ZERO,
            has_heard: false,
            disconnection: None,
            verdict: Verdict::new(script.turns_of(me.peer())),
        }
    }

    /// Has the judge follow what we have sent.
    fn note_sent(&mut self) {
        for event in self.link.take_sent() {
            // An answer is judged after the request that it answers, which may still be waiting.
            let follows_request = !is_content(&event.borrow()) && !self.incoming.is_empty();
            if event.head.from != self.me || follows_request {
                self.incoming.push_back(event);
            } else {
                self.judge.sent(&event);
            }
        }
    }

    fn within_deadline(&mut self, time: Duration, now: Duration) -> Option<Duration> {
        let Some(deadline) = self.options.deadline else {
            return Some(time);
        };
        if now < deadline {
            return Some(time.min(deadline));
        }
        let difference = self.judge.difference("the replay has run past --deadline");
        self.verdict.add(Outcome::TimedOut, difference);
        None
    }

    pub fn verdict(mut self, duration: Duration) -> Verdict {
        self.judge.complete(&mut self.verdict, &self.stopwatch);
        Verdict {
            has_left_silently: !self.has_heard && self.disconnection.is_some(),
            duration,
            has_negotiated_differently: self.link.negotiator.has_departed(),
            ..self.verdict
        }
    }

    /// Sends our next event, if the peer is ready for it.
    fn step(&mut self, now: Duration) -> Headway {
        if self.phase == SendPhase::Preparing {
            self.expect_peers_events(now);
        }
        if self.phase == SendPhase::Awaiting {
            let judgement = self
                .judge
                .take(&mut self.incoming, &self.script.events[self.next..]);
            self.act_on(judgement, now)?;
        }
        if !self.is_peer_ready() {
            return self.wait(now);
        }
        let Some(event) = self.script.events.get(self.next) else {
            return self.finish(now);
        };
        if let Some(how) = self.disconnection
            && is_content(&event.borrow())
        {
            let peer = self.me.peer();
            return self.give_up(
                Outcome::Disconnected,
                &format!("the {peer} {how} before the recording's end"),
            );
        }
        if self.link.is_meant_for_tls(self.next) && is_content(&event.borrow()) {
            let peer = self.me.peer();
            return self.give_up(
                Outcome::Diverged,
                &format!("the {peer} has not begun TLS, as the recorded one did"),
            );
        }
        self.pause(now)?;
        let events = match self.judge.take_turn(self.next, event) {
            Ok(events) => events,
            Err(cause) => return self.give_up(Outcome::Diverged, &cause),
        };
        self.link.end_compression_before(event.head.index);
        if self.link.negotiator.take_turn(self.next) {
            for event in &events {
                self.link.send_event(self.next, event);
                self.note_sent();
            }
            self.stopwatch.note_input(self.script, self.next, now);
            self.note_activity(now);
        }
        self.link.end_compression_before(event.head.index + 1);
        self.next += 1;
        self.phase = SendPhase::Preparing;
        Continue(())
    }

    fn expect_peers_events(&mut self, now: Duration) {
        let start = self.script.time_before(self.next);
        let mut is_in_turn = false;
        while let Some(event) = self.script.events.get(self.next) {
            // Our recorded receipts are no turn of ours, as `receive` sends the ones that are due.
            if event.head.from != self.me || is_receipt(&event.borrow()) {
                self.judge.recorded(event);
                if is_content(&event.borrow()) && !is_in_turn {
                    self.awaited_turns += 1;
                    is_in_turn = true;
                }
            } else if self.judge.leaves_out(self.next) {
                is_in_turn = false;
            } else {
                break;
            }
            self.next += 1;
        }
        self.phase = SendPhase::Awaiting;
        self.expected_end = now + self.script.time_before(self.next).since(start);
        self.last_progress = now;
    }

    fn is_peer_ready(&mut self) -> bool {
        // An answer to a negotiation need not wait for screens that cannot be matched exactly.
        let is_inexact = self.link.negotiator.has_departed() || !self.judge.is_exact();
        let may_go_first = is_inexact && self.link.negotiator.is_answer(self.next);
        (self.phase == SendPhase::Ready || may_go_first)
            && self.link.negotiator.is_ready_for(self.next)
    }

    fn act_on(&mut self, judgement: Judgement, now: Duration) -> Headway {
        match judgement {
            Judgement::Waiting => {}
            // A server's other bytes may be the recorded ones with new values, but not for ever.
            Judgement::Progressing => {
                if self.me == Side::Server || self.judge.is_exact() || now <= self.expected_end {
                    self.last_progress = now;
                }
            }
            Judgement::Reached => self.pass_checkpoint(now),
            Judgement::Differs(difference) => {
                self.add_difference(Outcome::Diverged, difference);
                if !self.options.keeps_going {
                    return Break(Pause::Over);
                }
                self.pass_checkpoint(now);
            }
        }
        Continue(())
    }

    fn pass_checkpoint(&mut self, now: Duration) {
        self.judge.pass_checkpoint();
        // Content that only our negotiation parts counts as one turn.
        let next_content = self.script.events[self.next..]
            .iter()
            .find(|event| is_content(&event.borrow()));
        let goes_on = next_content.is_some_and(|event| event.head.from != self.me);
        self.verdict.reached +=
            std::mem::take(&mut self.awaited_turns).saturating_sub(goes_on.into());
        self.stall = Stall::None;
        self.phase = SendPhase::Ready;
        self.last_progress = now;
    }

    fn give_up(&mut self, outcome: Outcome, message: &str) -> Headway {
        let difference = self.judge.difference(message);
        self.add_difference(outcome, difference);
        Break(Pause::Over)
    }

    /// Waits out the pause before our next event.
    fn pause(&mut self, now: Duration) -> Headway {
        let pause = self.recorded_pause();
        let due = self.last_progress + pause;
        if due > now {
            return Break(Pause::Until(due));
        }
        let upcoming = &self.script.events[self.next..];
        // Nothing is typed into what the server has come up with meanwhile.
        if !pause.is_zero()
            && let Some(judgement @ Judgement::Differs(_)) =
                self.judge.take_surplus(&mut self.incoming, upcoming)
        {
            self.act_on(judgement, now)?;
        }
        Continue(())
    }

    fn recorded_pause(&mut self) -> Duration {
        let (earlier, later) = self.script.events.split_at(self.next);
        let pause = self.script.pause_before(self.next);
        match self.options.pacing {
            Some(pacing) => pacing.delay(pause),
            None if self.me == Side::Client => {
                kept_pause(earlier, &later[0], pause, || self.judge.prompt())
            }
            None => Duration::ZERO,
        }
    }

    fn note_activity(&mut self, now: Duration) {
        self.last_activity = now;
        self.stall = Stall::None;
    }
}

impl Speaker for Engine<'_> {
    fn side(&self) -> Side {
        self.link.side()
    }

    fn longest_wait(&self) -> Duration {
        self.options.longest_wait()
    }

    fn expect_tls(&mut self) -> bool {
        self.link.expect_tls()
    }

    fn poll(&mut self, now: Duration) -> Option<Duration> {
        loop {
            match self.step(now) {
                Continue(()) => {}
                Break(Pause::Until(time)) => return self.within_deadline(time, now),
                Break(Pause::Over) => return None,
            }
        }
    }

    fn take_outgoing(&mut self) -> Vec<Chunk> {
        self.link.take_outgoing()
    }

    fn wants_input(&self) -> bool {
        let weights = self
            .incoming
            .iter()
            .map(|event| 1 + event.body.len() / INBOX_EVENT_BYTES);
        self.disconnection.is_none() && weights.sum::<usize>() < INBOX_EVENTS
    }

    fn receive(&mut self, bytes: &[u8], now: Duration) {
        self.note_activity(now);
        self.has_heard = true;
        for mut event in self.link.decode(bytes) {
            event.head.at.time = Time::default().plus(now);
            self.stopwatch.note_output(&event, now);
            self.link.observe(&event);
            if let Some(receipt) = self.receipts.answer(&event.borrow()) {
                self.link.send(&receipt);
            }
            self.incoming.push_back(event);
            self.note_sent();
        }
    }

    fn disconnect(&mut self, how: &'static str) {
        self.disconnection.get_or_insert(how);
    }
}
