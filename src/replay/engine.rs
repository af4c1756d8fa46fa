//! Plays one side of a script. Bytes and the time come in as arguments.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::input_judge::InputJudge;
use super::judge::{Judge, Judgement};
use super::negotiator::{Negotiator, Reply};
use super::options::PlayOptions;
use super::screen_judge::ScreenJudge;
use super::script::Script;
use super::verdict::{Outcome, Verdict};
use super::wire::Wire;
use crate::base::Side;
use crate::decode::is_content;
use crate::event::OwnedEvent;
use crate::telnet::{Content, Kind, Origin};

/// After this much silence, the peer is taken to be waiting for us.
const STALL: Duration = Duration::from_millis(500);
/// How long a server that should be done is given to say more.
const LINGER: Duration = Duration::from_millis(150);
/// A long event counts as one more for each `INBOX_EVENT_BYTES`.
const INBOX_EVENTS: usize = 100_000;
const INBOX_EVENT_BYTES: usize = 256;

/// Bytes for one write. An urgent one ends with the urgent byte.
#[derive(Debug, Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub is_urgent: bool,
}

/// How things stand with our next event.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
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

type Step = ControlFlow<Pause>;

pub struct Engine<'s> {
    script: &'s Script,
    options: &'s PlayOptions,
    me: Side,
    judge: Box<dyn Judge + 's>,
    negotiator: Negotiator,
    wire: Wire,
    /// Live events that the judge has not taken yet.
    incoming: VecDeque<OwnedEvent>,
    /// Bytes for the peer that the caller has not taken yet.
    outgoing: Vec<Chunk>,
    /// The index of the script's next event.
    next: usize,
    phase: Phase,
    /// Whether the awaited events are a turn of the peer's, and not only its negotiation.
    awaits_content: bool,
    /// The timeout runs from here.
    last_progress: Duration,
    /// When either side last sent anything.
    last_activity: Duration,
    /// Whether the silence since then has been acted on.
    has_stalled: bool,
    /// How the peer ended the connection.
    disconnection: Option<&'static str>,
    verdict: Verdict,
}

impl<'s> Engine<'s> {
    pub fn new(script: &'s Script, me: Side, options: &'s PlayOptions) -> Self {
        let judge: Box<dyn Judge> = match me {
            Side::Client => Box::new(ScreenJudge::new(script, &options.tolerance)),
            Side::Server => Box::new(InputJudge::new(script)),
        };
        Engine {
            script,
            options,
            me,
            judge,
            negotiator: Negotiator::new(&script.events, me),
            wire: Wire::new(script, me),
            incoming: VecDeque::new(),
            outgoing: Vec::new(),
            next: 0,
            phase: Phase::Preparing,
            awaits_content: false,
            last_progress: Duration::ZERO,
            last_activity: Duration::ZERO,
            has_stalled: false,
            disconnection: None,
            verdict: Verdict::new(script.turns_of(me.peer())),
        }
    }

    /// False while the peer is so far ahead that it should be made to wait.
    pub fn wants_input(&self) -> bool {
        let weights = self
            .incoming
            .iter()
            .map(|event| 1 + event.body.len() / INBOX_EVENT_BYTES);
        self.disconnection.is_none() && weights.sum::<usize>() < INBOX_EVENTS
    }

    pub fn receive(&mut self, bytes: &[u8], now: Duration) {
        self.note_activity(now);
        for event in self.wire.receive(bytes) {
            let replies = self.negotiator.observe(&event.borrow());
            self.incoming.push_back(event);
            self.reply(replies);
        }
    }

    pub fn disconnect(&mut self, how: &'static str) {
        self.disconnection.get_or_insert(how);
    }

    /// Does all that can be done at `now`. Returns when to be called again at the latest, or `None`
    /// when it is over.
    pub fn poll(&mut self, now: Duration) -> Option<Duration> {
        loop {
            match self.step(now) {
                Continue(()) => {}
                Break(Pause::Until(time)) => return Some(time),
                Break(Pause::Over) => return None,
            }
        }
    }

    /// What is to be sent, in order.
    pub fn take_outgoing(&mut self) -> Vec<Chunk> {
        std::mem::take(&mut self.outgoing)
    }

    pub fn verdict(self, duration: Duration) -> Verdict {
        Verdict {
            duration,
            has_negotiated_differently: self.negotiator.has_departed(),
            ..self.verdict
        }
    }

    /// Sends our next event, if the peer is ready for it.
    fn step(&mut self, now: Duration) -> Step {
        if self.phase == Phase::Preparing {
            self.expect_peers_events(now);
        }
        if self.phase == Phase::Awaiting {
            let judgement = self
                .judge
                .take(&mut self.incoming, &self.script.events[self.next..]);
            self.act_on(judgement, now)?;
        }
        if !self.is_peer_ready() {
            return self.wait(now);
        }
        let Some(event) = self.script.events.get(self.next) else {
            return self.linger(now);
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
        let due = self.last_progress + self.recorded_delay();
        if due > now {
            return Break(Pause::Until(due));
        }
        self.judge.recorded(event);
        if self.negotiator.take_turn(self.next) {
            self.send_recorded(self.next);
            self.note_activity(now);
        }
        self.next += 1;
        self.phase = Phase::Preparing;
        Continue(())
    }

    fn expect_peers_events(&mut self, now: Duration) {
        while let Some(event) = self.script.events.get(self.next)
            && event.head.from != self.me
        {
            self.judge.recorded(event);
            if is_content(&event.borrow()) {
                self.awaits_content = true;
            }
            self.next += 1;
        }
        self.phase = Phase::Awaiting;
        self.last_progress = now;
    }

    fn is_peer_ready(&mut self) -> bool {
        // An answer to a negotiation need not wait for screens that cannot be matched exactly.
        let is_inexact = self.negotiator.has_departed() || !self.judge.is_exact();
        let may_go_first = is_inexact && self.negotiator.is_answer(self.next);
        (self.phase == Phase::Ready || may_go_first) && self.negotiator.is_ready_for(self.next)
    }

    fn act_on(&mut self, judgement: Judgement, now: Duration) -> Step {
        match judgement {
            Judgement::Waiting => {}
            Judgement::Progressing => self.last_progress = now,
            Judgement::Reached => self.pass_checkpoint(now),
            Judgement::Differs(difference) => {
                self.verdict.add(Outcome::Diverged, difference);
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
        if self.awaits_content && next_content.is_none_or(|event| event.head.from == self.me) {
            self.verdict.reached += 1;
        }
        self.awaits_content = false;
        self.phase = Phase::Ready;
        self.last_progress = now;
    }

    /// The peer is not ready for our next event.
    fn wait(&mut self, now: Duration) -> Step {
        let deadline = self.last_progress + self.options.timeout;
        if !self.has_stalled {
            let stall = deadline.min(self.last_activity + STALL.min(self.options.timeout / 2));
            if now < stall && self.disconnection.is_none() {
                return Break(Pause::Until(stall));
            }
            return self.stall(now);
        }
        if self.phase == Phase::Ready {
            // Only the peer's negotiation is still awaited, and another stall gives up on that.
            self.has_stalled = false;
            return Continue(());
        }
        if let Some(how) = self.disconnection {
            return self.end_disconnected(how, now);
        }
        if now < deadline {
            return Break(Pause::Until(deadline));
        }
        self.time_out(now)
    }

    /// The peer is silent, so it may be waiting for us.
    fn stall(&mut self, now: Duration) -> Step {
        self.has_stalled = true;
        let replies = self.negotiator.break_deadlock(self.next);
        if !replies.is_empty() && self.disconnection.is_none() {
            self.reply(replies);
            self.note_activity(now);
        } else if self.phase == Phase::Awaiting {
            let judgement = self.judge.stalled();
            self.act_on(judgement, now)?;
        }
        Continue(())
    }

    fn end_disconnected(&mut self, how: &str, now: Duration) -> Step {
        if self.next == self.script.events.len() && self.judge.may_end_here() {
            return self.act_on(Judgement::Reached, now);
        }
        let peer = self.me.peer();
        self.give_up(
            Outcome::Disconnected,
            &format!("the {peer} {how} before it came to the recorded point"),
        )
    }

    /// A peer that has sent something else has diverged, and has not only been slow.
    fn time_out(&mut self, now: Duration) -> Step {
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

    fn give_up(&mut self, outcome: Outcome, message: &str) -> Step {
        self.verdict.add(outcome, self.judge.difference(message));
        Break(Pause::Over)
    }

    /// The script is over. If it holds the session's end, the peer must have nothing more to say.
    fn linger(&mut self, now: Duration) -> Step {
        if !self.script.is_whole {
            return Break(Pause::Over);
        }
        let until = self.last_progress + LINGER;
        if self.me == Side::Client && self.disconnection.is_none() && now < until {
            return Break(Pause::Until(until));
        }
        if let Some(difference) = self.judge.leftovers(&mut self.incoming) {
            self.verdict.add(Outcome::Diverged, difference);
        }
        Break(Pause::Over)
    }

    fn recorded_delay(&self) -> Duration {
        match (self.options.pacing, &self.script.events[..=self.next]) {
            (Some(pacing), [.., before, event]) => {
                pacing.delay(event.head.at.time.since(before.head.at.time))
            }
            _ => Duration::ZERO,
        }
    }

    fn note_activity(&mut self, now: Duration) {
        self.last_activity = now;
        self.has_stalled = false;
    }

    fn reply(&mut self, replies: Vec<Reply>) {
        for reply in replies {
            match reply {
                Reply::Recorded(index) => self.send_recorded(index),
                Reply::Improvised(bytes) => self.send(&bytes, None),
            }
        }
    }

    fn send_recorded(&mut self, index: usize) {
        let event = &self.script.events[index];
        if event.kind == Kind::Opaque(Content::Preamble) || !self.negotiator.still_fits(event) {
            return;
        }
        let mut bytes = Vec::new();
        // Once the negotiation has gone another way, the peer may not know our macros.
        if matches!(event.origin, Origin::Macro(_)) && self.negotiator.has_departed() {
            event.borrow().token.encode(&mut bytes);
        } else {
            bytes.clone_from(&event.raw);
        }
        let urgent_end = event.head.urgent.map(|index| index as usize + 1);
        match urgent_end.and_then(|end| bytes.split_at_checked(end)) {
            Some((urgent, rest)) => {
                self.send(urgent, Some(event));
                if let Some(chunk) = self.outgoing.last_mut() {
                    chunk.is_urgent = true;
                }
                self.send(rest, Some(event));
            }
            None => self.send(&bytes, Some(event)),
        }
    }

    /// `recorded` is the event that the bytes are from.
    fn send(&mut self, plain: &[u8], recorded: Option<&OwnedEvent>) {
        if plain.is_empty() {
            return;
        }
        let sent = self.wire.send(plain);
        for mut event in sent.events {
            if let Some(recorded) = recorded {
                copy_marks(recorded, &mut event);
            }
            self.negotiator.observe(&event.borrow());
            // An answer is judged after the request that it answers, which may still be waiting.
            let follows_request = !is_content(&event.borrow()) && !self.incoming.is_empty();
            if event.head.from != self.me || follows_request {
                self.incoming.push_back(event);
            } else {
                self.judge.sent(&event);
            }
        }
        match self.outgoing.last_mut() {
            Some(chunk) if !chunk.is_urgent => chunk.bytes.extend(sent.bytes),
            _ => self.outgoing.push(Chunk {
                bytes: sent.bytes,
                is_urgent: false,
            }),
        }
    }
}

/// What was secret in the recording is as secret when it is sent again.
fn copy_marks(recorded: &OwnedEvent, sent: &mut OwnedEvent) {
    if recorded.secret.is_empty() || sent.head.from != recorded.head.from {
        return;
    }
    if sent.body == recorded.body {
        sent.secret.clone_from(&recorded.secret);
    } else {
        sent.add_secret(0..sent.body.len());
    }
}
