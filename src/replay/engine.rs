//! Plays one side of a script. It has no socket and no clock: bytes and the time come in as arguments.

use std::collections::VecDeque;
use std::time::Duration;

use super::compare::Tolerance;
use super::input_judge::InputJudge;
use super::negotiator::{Negotiator, Reply, is_content};
use super::screen_judge::ScreenJudge;
use super::script::Script;
use super::verdict::{Difference, Outcome, Verdict};
use crate::base::{Side, Stamp};
use crate::check::Finding;
use crate::decode::{Decoder, Listener};
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::net::{Opening, StreamEvent};
use crate::telnet::{Content, Kind, Origin, Recompressor};

/// After this much silence, the peer is taken to be waiting for us.
const STALL: Duration = Duration::from_millis(500);
/// How long a server that should be done is given to say more.
const LINGER: Duration = Duration::from_millis(150);
const INBOX_EVENTS: usize = 100_000;
const DIFFERENCES: usize = 1000;

pub enum Judgement {
    Waiting,
    /// Still waiting, but the peer is getting there.
    Progressing,
    Reached,
    Differs(Difference),
}

/// Decides whether the peer has come to the point at which the recorded side spoke next.
pub trait Judge {
    /// The script's next event, from either side.
    fn recorded(&mut self, event: &OwnedEvent);
    /// Something that we have sent.
    fn sent(&mut self, _event: &OwnedEvent) {}
    /// Whether the peer has sent just what was recorded, since the last checkpoint.
    fn is_exact(&self) -> bool;
    /// Takes no more of the peer's events than lead up to the checkpoint. `upcoming` is the script after it.
    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, upcoming: &[OwnedEvent]) -> Judgement;
    fn stalled(&mut self) -> Judgement {
        Judgement::Waiting
    }
    /// Whether so little is still due that a peer may close without it.
    fn may_end_here(&self) -> bool {
        false
    }
    /// Judges what came after the recording's end.
    fn leftovers(&mut self, _inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference> {
        None
    }
    fn difference(&mut self, message: &str) -> Difference;
    fn pass_checkpoint(&mut self);
}

#[derive(Clone, Copy, Debug)]
pub struct Pacing {
    pub speed: f64,
    pub longest_idle: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub timeout: Duration,
    pub keeps_going: bool,
    pub pacing: Option<Pacing>,
    pub tolerance: Tolerance,
}

/// Bytes for one write. An urgent one ends with the urgent byte.
#[derive(Debug, Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub is_urgent: bool,
}

#[derive(Default)]
struct Collected(Vec<OwnedEvent>);

impl Listener for Collected {
    fn event(&mut self, event: &Event<'_>) {
        self.0.push(event.owned());
    }

    fn finding(&mut self, _: Finding) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gate {
    /// The peer's next events have not been given to the judge.
    Unset,
    Closed,
    Open,
}

pub struct Engine<'s> {
    script: &'s Script,
    rules: &'s Rules,
    me: Side,
    judge: Box<dyn Judge + 's>,
    negotiator: Negotiator,
    decoder: Decoder,
    compressor: Recompressor,
    inbox: VecDeque<OwnedEvent>,
    pub outbox: Vec<Chunk>,
    /// The script's next event.
    next: usize,
    gate: Gate,
    /// Whether the peer has content to send before the gate opens.
    is_checkpoint: bool,
    last_progress: Duration,
    last_activity: Duration,
    has_stalled: bool,
    /// How the peer ended the connection.
    disconnection: Option<&'static str>,
    verdict: Verdict,
}

impl<'s> Engine<'s> {
    pub fn new(script: &'s Script, me: Side, rules: &'s Rules) -> Self {
        let opening = Opening {
            handshake: true,
            inflated: false,
            ..script.start.opening
        };
        let negotiator = Negotiator::new(&script.events, me);
        let mut speakers: Vec<_> = script
            .events
            .iter()
            .filter(|event| is_content(&event.borrow()))
            .map(|event| event.head.from)
            .collect();
        speakers.dedup();
        let checkpoints = speakers.iter().filter(|&&side| side != me).count() as u64;
        Engine {
            script,
            rules,
            me,
            judge: if me == Side::Client {
                Box::new(ScreenJudge::new(script, &rules.tolerance))
            } else {
                Box::new(InputJudge::new(script))
            },
            negotiator,
            decoder: Decoder::new(
                &SessionStart {
                    opening,
                    ..script.start
                },
                &script.settings,
            ),
            compressor: Recompressor::default(),
            inbox: VecDeque::new(),
            outbox: Vec::new(),
            next: 0,
            gate: Gate::Unset,
            is_checkpoint: false,
            last_progress: Duration::ZERO,
            last_activity: Duration::ZERO,
            has_stalled: false,
            disconnection: None,
            verdict: Verdict {
                outcome: Outcome::Matched,
                differences: Vec::new(),
                checkpoints,
                reached: 0,
                has_negotiated_differently: false,
                duration: Duration::ZERO,
            },
        }
    }

    /// False while the peer is so far ahead that it should be made to wait.
    pub fn wants_input(&self) -> bool {
        self.disconnection.is_none()
            && self
                .inbox
                .iter()
                .map(|event| 1 + event.body.len() / 256)
                .sum::<usize>()
                < INBOX_EVENTS
    }

    fn decode(&mut self, from: Side, bytes: &[u8]) -> Vec<OwnedEvent> {
        let mut collected = Collected::default();
        self.decoder.stream(
            Stamp::default(),
            from,
            StreamEvent::Data {
                bytes,
                urgent: None,
            },
            &mut collected,
        );
        collected.0
    }

    pub fn receive(&mut self, bytes: &[u8], now: Duration) {
        (self.last_activity, self.has_stalled) = (now, false);
        let mut collected = Collected(self.decode(self.me.peer(), bytes));
        // The recording tells where a byte that could begin a character is a whole one.
        if self.decoder.awaits_rest_of_character(self.me.peer())
            && self
                .script
                .events
                .iter()
                .any(|event| event.kind == Kind::Data(crate::base::encoding::Encoding::Latin1))
        {
            self.decoder.flush(self.me.peer(), &mut collected);
        }
        for event in collected.0 {
            let replies = self.negotiator.observe(&event.borrow());
            self.inbox.push_back(event);
            self.reply(replies);
        }
    }

    pub fn disconnect(&mut self, how: &'static str) {
        self.disconnection.get_or_insert(how);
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
        let is_spelled_out =
            matches!(event.origin, Origin::Macro(_)) && self.negotiator.has_departed;
        if is_spelled_out {
            event.borrow().token.encode(&mut bytes)
        } else {
            bytes.clone_from(&event.raw)
        }
        self.send(
            &bytes,
            event
                .head
                .urgent
                .map(|index| index as usize)
                .filter(|&index| index < bytes.len()),
        );
    }

    fn send(&mut self, bytes: &[u8], urgent: Option<usize>) {
        let (first, rest) = bytes.split_at(urgent.map_or(bytes.len(), |index| index + 1));
        for (part, is_urgent) in [(first, urgent.is_some()), (rest, false)]
            .into_iter()
            .filter(|(part, _)| !part.is_empty())
        {
            let mut wire = Vec::new();
            self.compressor.compress(part, &mut wire);
            self.compressor.flush(&mut wire);
            for event in self.decode(self.me, &wire) {
                self.compressor.follow(event.kind, self.me);
                self.negotiator.observe(&event.borrow());
                // An answer is judged after the request that it answers, which may still be waiting.
                if event.head.from != self.me
                    || (!is_content(&event.borrow()) && !self.inbox.is_empty())
                {
                    self.inbox.push_back(event)
                } else {
                    self.judge.sent(&event)
                }
            }
            match self.outbox.last_mut().filter(|chunk| !chunk.is_urgent) {
                Some(chunk) => {
                    chunk.is_urgent = is_urgent;
                    chunk.bytes.extend(wire);
                }
                None => self.outbox.push(Chunk {
                    bytes: wire,
                    is_urgent,
                }),
            }
        }
    }

    /// Does all that can be done at `now`. Returns when to be called again at the latest, or `None` when it is over.
    pub fn poll(&mut self, now: Duration) -> Option<Duration> {
        loop {
            if self.gate == Gate::Unset {
                self.set_gate(now);
            }
            if self.gate == Gate::Closed {
                let judgement = self
                    .judge
                    .take(&mut self.inbox, &self.script.events[self.next..]);
                self.heed(judgement, now)?;
            }
            // An answer to a negotiation need not wait for screens that cannot be matched byte for byte.
            let may_pass_by = self.negotiator.is_answer(self.next)
                && (self.negotiator.has_departed || !self.judge.is_exact());
            if !((self.gate == Gate::Open || may_pass_by)
                && self.negotiator.is_ready_for(self.next))
            {
                match self.wait(now)? {
                    until if until > now => return Some(until),
                    _ => continue,
                }
            }
            let Some(event) = self.script.events.get(self.next) else {
                return self.linger(now);
            };
            if let Some(how) = self.disconnection.filter(|_| is_content(&event.borrow())) {
                return self.give_up(
                    Outcome::Disconnected,
                    &format!("the {} {how} before the recording's end", self.me.peer()),
                );
            }
            let due = self.last_progress + self.recorded_delay();
            if due > now {
                return Some(due);
            }
            self.judge.recorded(event);
            if self.negotiator.take_turn(self.next) {
                self.send_recorded(self.next);
                (self.last_activity, self.has_stalled) = (now, false);
            }
            (self.next, self.gate) = (self.next + 1, Gate::Unset);
        }
    }

    fn set_gate(&mut self, now: Duration) {
        while let Some(event) = self
            .script
            .events
            .get(self.next)
            .filter(|event| event.head.from != self.me)
        {
            self.judge.recorded(event);
            self.is_checkpoint |= is_content(&event.borrow());
            self.next += 1;
        }
        (self.gate, self.last_progress) = (Gate::Closed, now);
    }

    /// `None` if the replay must stop.
    fn heed(&mut self, judgement: Judgement, now: Duration) -> Option<()> {
        match judgement {
            Judgement::Waiting => return Some(()),
            Judgement::Progressing => {
                self.last_progress = now;
                return Some(());
            }
            Judgement::Reached => {}
            Judgement::Differs(difference) => {
                self.note(Outcome::Diverged, difference);
                self.rules.keeps_going.then_some(())?;
            }
        }
        self.judge.pass_checkpoint();
        // Stretches that only our negotiation parts count as one.
        let mut rest = self.script.events[self.next..]
            .iter()
            .filter(|event| is_content(&event.borrow()));
        if std::mem::take(&mut self.is_checkpoint)
            && rest.next().is_none_or(|event| event.head.from == self.me)
        {
            self.verdict.reached += 1;
        }
        (self.gate, self.last_progress) = (Gate::Open, now);
        Some(())
    }

    fn note(&mut self, outcome: Outcome, difference: Difference) {
        self.verdict.outcome = outcome;
        if self.verdict.differences.len() < DIFFERENCES {
            self.verdict.differences.push(difference);
        }
    }

    fn give_up(&mut self, outcome: Outcome, message: &str) -> Option<Duration> {
        let difference = self.judge.difference(message);
        self.note(outcome, difference);
        None
    }

    /// Returns `now` if something has changed.
    fn wait(&mut self, now: Duration) -> Option<Duration> {
        let (stall, deadline) = (
            self.last_activity + STALL.min(self.rules.timeout / 2),
            self.last_progress + self.rules.timeout,
        );
        if !self.has_stalled && (now >= stall.min(deadline) || self.disconnection.is_some()) {
            self.has_stalled = true;
            let replies = self.negotiator.break_deadlock(self.next);
            if !replies.is_empty() && self.disconnection.is_none() {
                self.reply(replies);
                (self.last_activity, self.has_stalled) = (now, false);
            } else if self.gate == Gate::Closed {
                let judgement = self.judge.stalled();
                self.heed(judgement, now)?;
            }
            return Some(now);
        }
        if self.gate == Gate::Open && self.has_stalled {
            self.has_stalled = false;
            return Some(now);
        }
        if self.disconnection.is_some()
            && self.next == self.script.events.len()
            && self.judge.may_end_here()
        {
            return self.heed(Judgement::Reached, now).map(|()| now);
        }
        let peer = self.me.peer();
        if let Some(how) = self.disconnection {
            return self.give_up(
                Outcome::Disconnected,
                &format!("the {peer} {how} before it came to the recorded point"),
            );
        }
        if now < deadline {
            return Some(if self.has_stalled {
                deadline
            } else {
                stall.min(deadline)
            });
        }
        let difference = self.judge.difference(&format!(
            "the {peer} did not come to the recorded point within {:?}",
            self.rules.timeout
        ));
        if self.judge.is_exact() {
            self.note(Outcome::TimedOut, difference);
            return None;
        }
        self.heed(Judgement::Differs(difference), now).map(|()| now)
    }

    fn recorded_delay(&self) -> Duration {
        let (Some(pacing), [.., before, event]) =
            (self.rules.pacing, &self.script.events[..=self.next])
        else {
            return Duration::ZERO;
        };
        let delay = Duration::try_from_secs_f64(
            event.head.at.time.since(before.head.at.time).as_secs_f64() / pacing.speed,
        );
        delay.unwrap_or(Duration::MAX).min(
            pacing
                .longest_idle
                .unwrap_or(Duration::from_secs(u32::MAX.into())),
        )
    }

    fn linger(&mut self, now: Duration) -> Option<Duration> {
        let until = self.last_progress + LINGER;
        if self.script.is_whole
            && self.me == Side::Client
            && self.disconnection.is_none()
            && now < until
        {
            return Some(until);
        }
        if let Some(difference) = self
            .judge
            .leftovers(&mut self.inbox)
            .filter(|_| self.script.is_whole)
        {
            self.note(Outcome::Diverged, difference);
        }
        None
    }

    pub fn verdict(self, duration: Duration) -> Verdict {
        Verdict {
            duration,
            has_negotiated_differently: self.negotiator.has_departed,
            ..self.verdict
        }
    }
}
