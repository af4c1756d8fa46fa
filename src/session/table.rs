//! The open sessions: joins each one's decoder to its conversation, and keeps their memory within the limits.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::context::Notes;
use super::conversation::Conversation;
use super::hold::Hold;
use super::sink::{Needs, Secrets, Sink, Summary};
use crate::base::{Side, Stamp, Time, limits};
use crate::check::{Finding, FindingCounts, Reporter};
use crate::decode::Protocol;
use crate::decode::{Decoder, Listener};
use crate::event::SessionStart;
use crate::event::{Event, Head};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::settings::Settings;

struct Session {
    start: SessionStart,
    decoder: Decoder,
    rest: Rest,
    footprint: usize,
    is_queued: bool,
}

/// Everything after the decoder.
struct Rest {
    conversation: Conversation,
    needs: Needs,
    notes: Notes,
    hold: Hold,
    findings: FindingCounts,
}

struct Link<'a> {
    rest: &'a mut Rest,
    sink: &'a mut dyn Sink,
}

impl Listener for Link<'_> {
    #[inline(always)]
    fn event(&mut self, event: &Event<'_>) {
        let rest = &mut *self.rest;
        rest.conversation.apply(event, &mut rest.notes, self.sink);
        if rest.needs.secrets != Secrets::Ignore {
            return rest.hold_or_pass(event, self.sink);
        }
        if rest.needs.events {
            self.sink.event(event);
        }
        if !rest.notes.reporter.findings().is_empty() || !rest.notes.secrets.is_empty() {
            rest.hand_on(self.sink);
        }
    }

    fn finding(&mut self, finding: Finding) {
        if self.rest.needs.findings || finding.rule.affects_reading() {
            self.rest.notes.reporter.add(finding);
            self.rest.hand_on(self.sink);
        }
    }
}

impl Rest {
    #[inline(never)]
    fn hold_or_pass(&mut self, event: &Event<'_>, sink: &mut dyn Sink) {
        if self.hold.is_empty()
            && self.notes.secrets.is_empty()
            && !self.conversation.is_undecided()
        {
            sink.event(event);
        } else {
            self.hold.push_event(event);
        }
        if self.hold.is_full() {
            self.conversation
                .settle_secrets(event.head, &mut self.notes, sink);
        }
        self.hand_on(sink);
    }

    #[inline(never)]
    fn hand_on(&mut self, sink: &mut dyn Sink) {
        self.notes
            .secrets
            .drain(..)
            .for_each(|place| self.hold.mark(place));
        for finding in self.notes.reporter.take() {
            self.findings.add(finding.severity());
            if self.hold.is_empty() {
                sink.finding(&finding)
            } else {
                self.hold.push_finding(finding)
            }
        }
        if !self.hold.is_empty() && !self.conversation.is_undecided() {
            self.hold.release(self.needs.secrets, sink);
        }
    }
}

impl Session {
    fn new(start: SessionStart, settings: &Settings, needs: Needs) -> Session {
        let conversation = Conversation::new(start.opening.handshake, settings, needs);
        let rest = Rest {
            conversation,
            needs,
            notes: Notes {
                reporter: Reporter::new(needs.findings),
                secrets: Vec::new(),
            },
            hold: Hold::default(),
            findings: FindingCounts::default(),
        };
        Session {
            start,
            decoder: Decoder::new(&start, settings),
            rest,
            footprint: 0,
            is_queued: false,
        }
    }

    #[inline(always)]
    fn stream(&mut self, at: Stamp, from: Side, event: StreamEvent<'_>, sink: &mut dyn Sink) {
        self.decoder.stream(
            at,
            from,
            event,
            &mut Link {
                rest: &mut self.rest,
                sink,
            },
        );
    }

    fn between_events(
        &mut self,
        sink: &mut dyn Sink,
        action: impl FnOnce(&mut Conversation, &Head, &mut Notes, &mut dyn Sink),
    ) {
        action(
            &mut self.rest.conversation,
            self.decoder.head(),
            &mut self.rest.notes,
            sink,
        );
        self.rest.hand_on(sink);
    }

    fn close(&mut self, end: Stamp, reason: EndReason, sink: &mut dyn Sink) {
        self.decoder.finish(&mut Link {
            rest: &mut self.rest,
            sink,
        });
        self.between_events(sink, Conversation::finish);
        let was_det = self.rest.conversation.was_det;
        if was_det && let Some(finding) = self.decoder.dialect_doubt() {
            Link {
                rest: &mut self.rest,
                sink,
            }
            .finding(finding);
        }
        sink.end(&Summary {
            start: self.start,
            end,
            reason,
            protocol: if was_det {
                Protocol::Det
            } else {
                self.decoder.block_mode().unwrap_or(Protocol::Nvt)
            },
            dialect: was_det.then(|| self.decoder.dialect()),
            size: self.rest.conversation.size(),
            terminal_type: self.decoder.terminal_type().map(String::from),
            bytes: self.decoder.wire_bytes(),
            missed_bytes: self.decoder.missed_bytes(),
            findings: self.rest.findings,
            frames: self.rest.conversation.frames(),
        });
    }

    /// Brings `total` up to date with this session's share.
    #[inline(always)]
    fn account(&mut self, total: &mut usize) {
        let now =
            self.rest.conversation.footprint() + self.decoder.footprint() + self.rest.hold.bytes;
        *total = *total + now - std::mem::replace(&mut self.footprint, now);
    }
}

pub struct Sessions<'a> {
    pub sink: &'a mut dyn Sink,
    settings: Settings,
    needs: Needs,
    /// The sessions to decode. Empty means all.
    chosen: &'a [u64],
    open: HashMap<u64, Box<Session>>,
    pub found: u64,
    footprint: usize,
    relief_at: usize,
    /// The sessions whose screens may be unpacked.
    unpacked: VecDeque<u64>,
}

impl<'a> Sessions<'a> {
    pub fn new(settings: Settings, chosen: &'a [u64], sink: &'a mut dyn Sink) -> Self {
        let (needs, relief_at) = (sink.needs(), limits::SESSION_MEMORY_BEFORE_PACKING);
        Sessions {
            sink,
            settings,
            needs,
            chosen,
            open: HashMap::default(),
            found: 0,
            footprint: 0,
            relief_at,
            unpacked: VecDeque::new(),
        }
    }

    /// Whether the rest of the input can change nothing.
    pub fn has_ended_all_chosen(&self) -> bool {
        self.open.is_empty()
            && self
                .chosen
                .iter()
                .max()
                .is_some_and(|&last| last <= self.found)
    }

    /// Tells the sessions that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time) {
        for session in self.open.values_mut() {
            session.between_events(self.sink, |conversation, head, notes, sink| {
                conversation.pass_time(now, head, notes, sink)
            });
        }
    }

    /// Packs screens, starting with those that were unpacked first. Past the hard limit, drops the longest idle.
    #[cold]
    fn relieve(&mut self) {
        let target = self.relief_at - limits::SESSION_MEMORY_BEFORE_PACKING / 2;
        // The last may be the session at work, which would only be unpacked again at once.
        while self.footprint > target && self.unpacked.len() > 1 {
            if let Some(session) = self
                .unpacked
                .pop_front()
                .and_then(|number| self.open.get_mut(&number))
            {
                session.is_queued = false;
                session.rest.conversation.pack();
                session.account(&mut self.footprint);
            }
        }
        if self.footprint > limits::SESSION_MEMORY {
            self.shed();
        }
        self.relief_at = limits::SESSION_MEMORY_BEFORE_PACKING
            .max(self.footprint + limits::SESSION_MEMORY_BEFORE_PACKING / 2);
    }

    fn shed(&mut self) {
        let mut sessions: Vec<_> = self
            .open
            .values_mut()
            .filter(|session| session.rest.conversation.footprint() > 0)
            .collect();
        sessions.sort_by_key(|session| (session.decoder.head().at.packet, session.start.session));
        for session in sessions {
            if self.footprint > limits::SESSION_MEMORY / 2 {
                session.between_events(self.sink, Conversation::shed);
                session.account(&mut self.footprint);
            }
        }
    }
}

impl StreamSink for Sessions<'_> {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.found += 1;
        if self.chosen.is_empty() || self.chosen.contains(&self.found) {
            let start = SessionStart {
                session: self.found,
                at,
                opening,
            };
            self.sink.start(&start);
            self.open.insert(
                self.found,
                Box::new(Session::new(start, &self.settings, self.needs)),
            );
        }
        self.found
    }

    #[inline(always)]
    fn stream(&mut self, session: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        let Some(session) = self.open.get_mut(&session) else {
            return;
        };
        session.stream(at, from, event, self.sink);
        if self.needs.secrets == Secrets::Mark && session.rest.hold.is_empty() {
            self.sink
                .settled(session.start.session, &session.rest.conversation);
        }
        session.account(&mut self.footprint);
        if !std::mem::replace(&mut session.is_queued, true) {
            self.unpacked.push_back(session.start.session);
            if self.unpacked.len() > 2 * self.open.len() + 64 {
                self.unpacked
                    .retain(|number| self.open.contains_key(number));
            }
        }
        if self.footprint > self.relief_at {
            self.relieve();
        }
    }

    fn close(&mut self, session: u64, at: Stamp, reason: EndReason) {
        if let Some(mut session) = self.open.remove(&session) {
            self.footprint -= session.footprint;
            session.close(at, reason, self.sink);
        }
    }
}
