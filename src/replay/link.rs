//! Our end of a live connection, for which a script says how to negotiate. It has no socket.

use super::negotiator::{Negotiator, Reply};
use super::script::Script;
use super::wire::Wire;
use crate::base::Side;
use crate::decode::{CompressionEnd, RecordFitter, TlsAgreement};
use crate::event::OwnedEvent;
use crate::wire::telnet::{OpaqueContent, Origin, TokenKind, Verb};

/// Bytes for one write. An urgent one ends with the urgent byte.
#[derive(Debug, Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub is_urgent: bool,
    /// Whether the TLS handshake comes before them.
    pub begins_tls: bool,
}

/// TLS that the negotiation is to begin, with START-TLS or AUTHENTICATION SSL.
struct Upgrade {
    live: TlsAgreement,
    /// The index of the script's event after which it began.
    recorded: usize,
}

/// Have it `decode` the peer's bytes, and `observe` each of their events in turn. After that, and
/// after each send, `take_sent` gives our events, and `take_outgoing` our bytes.
pub struct Link<'s> {
    script: &'s Script,
    me: Side,
    pub negotiator: Negotiator,
    pub fitter: RecordFitter,
    wire: Wire,
    outgoing: Vec<Chunk>,
    sent: Vec<OwnedEvent>,
    /// Those that have yet to come.
    compression_ends: &'s [CompressionEnd],
    /// Until the negotiation has begun TLS, if it is to.
    upgrade: Option<Upgrade>,
}

impl<'s> Link<'s> {
    pub fn new(script: &'s Script, me: Side) -> Link<'s> {
        Link {
            script,
            me,
            negotiator: Negotiator::new(&script.events, me),
            fitter: RecordFitter::new(&script.events),
            wire: Wire::new(script, me),
            outgoing: Vec::new(),
            sent: Vec::new(),
            compression_ends: &script.compression_ends,
            upgrade: None,
        }
    }

    pub fn side(&self) -> Side {
        self.me
    }

    /// Has TLS begin where it did in the script. Returns false if it has no such place.
    pub fn expect_tls(&mut self) -> bool {
        self.upgrade = self.script.tls_agreement().map(|recorded| Upgrade {
            live: TlsAgreement::default(),
            recorded,
        });
        self.upgrade.is_some()
    }

    /// Whether the script's event was inside TLS, and would now go out in the clear.
    pub fn is_meant_for_tls(&self, index: usize) -> bool {
        self.upgrade
            .as_ref()
            .is_some_and(|upgrade| index > upgrade.recorded)
    }

    pub fn decode(&mut self, bytes: &[u8]) -> Vec<OwnedEvent> {
        self.wire.receive(bytes)
    }

    /// Answers the peer's negotiation.
    pub fn observe(&mut self, event: &OwnedEvent) {
        self.follow_upgrade(event);
        self.fitter.observe(event);
        let replies = self.negotiator.observe(&event.borrow());
        self.reply(replies);
    }

    /// The peer has fallen silent. Says all that it may be waiting for before the script's event at
    /// `index`, and returns whether there was anything.
    pub fn break_deadlock(&mut self, index: usize) -> bool {
        let replies = self.negotiator.break_deadlock(index);
        let has_any = !replies.is_empty();
        self.reply(replies);
        has_any
    }

    fn reply(&mut self, replies: Vec<Reply>) {
        for reply in replies {
            match reply {
                Reply::Recorded(index) => self.send_event(index, &self.script.events[index]),
                Reply::Improvised(bytes) => self.send(&bytes),
            }
        }
    }

    /// `event` is the script's at `index`, or is sent in its place.
    pub fn send_event(&mut self, index: usize, event: &OwnedEvent) {
        if !RecordFitter::takes(event) {
            return self.send_fitted(index, event);
        }
        for event in self.fitter.fit(index, event) {
            self.send_fitted(index, &event);
        }
    }

    fn send_fitted(&mut self, index: usize, event: &OwnedEvent) {
        // A subnegotiation may hold a password too.
        let would_leak =
            self.is_meant_for_tls(index) && !matches!(event.kind, TokenKind::Negotiation(..));
        if event.kind == TokenKind::Opaque(OpaqueContent::Preamble)
            || would_leak
            || !self.negotiator.still_fits(event)
        {
            return;
        }
        if self.shows_compression_ended(event) {
            self.end_compression();
        }
        let mut bytes = Vec::new();
        if let Some(fitted) = self.negotiator.fitted(event) {
            bytes = fitted;
        // Once the negotiation has gone another way, the peer may not know our macros.
        } else if matches!(event.origin, Origin::Macro(_)) && self.negotiator.has_departed() {
            event.borrow().token.encode(&mut bytes);
        } else {
            bytes.clone_from(&event.raw);
        }
        let urgent_end = event.head.urgent.map(|index| index as usize + 1);
        match urgent_end.and_then(|end| bytes.split_at_checked(end)) {
            Some((urgent, rest)) => {
                self.send_like(urgent, Some(event));
                if let Some(chunk) = self.outgoing.last_mut() {
                    chunk.is_urgent = true;
                }
                self.send_like(rest, Some(event));
            }
            None => self.send_like(&bytes, Some(event)),
        }
    }

    /// Bytes that no script has, as they are on the wire but for compression.
    pub fn send(&mut self, plain: &[u8]) {
        self.send_like(plain, None);
    }

    /// `recorded` is the event that the bytes are from.
    fn send_like(&mut self, plain: &[u8], recorded: Option<&OwnedEvent>) {
        if plain.is_empty() {
            return;
        }
        let sent = self.wire.send(plain);
        self.queue(sent.bytes);
        for mut event in sent.events {
            self.follow_upgrade(&event);
            if let Some(recorded) = recorded {
                copy_marks(recorded, &mut event);
            }
            self.negotiator.observe(&event.borrow());
            self.sent.push(event);
        }
    }

    /// What the peer will make of our bytes. Its own unfinished ones may be among these.
    pub fn take_sent(&mut self) -> Vec<OwnedEvent> {
        std::mem::take(&mut self.sent)
    }

    /// What is to be sent, in order.
    pub fn take_outgoing(&mut self) -> Vec<Chunk> {
        std::mem::take(&mut self.outgoing)
    }

    /// Takes each live event of either side, after any of ours has been queued.
    fn follow_upgrade(&mut self, event: &OwnedEvent) {
        let is_agreed = |upgrade: &mut Upgrade| upgrade.live.is_reached_by(&event.borrow());
        if self.upgrade.take_if(is_agreed).is_some() {
            self.wire.note_decrypted();
            self.outgoing.push(Chunk {
                begins_tls: true,
                ..Chunk::default()
            });
        }
    }

    fn queue(&mut self, bytes: Vec<u8>) {
        match self.outgoing.last_mut() {
            _ if bytes.is_empty() => {}
            Some(chunk) if !chunk.is_urgent => chunk.bytes.extend(bytes),
            _ => self.outgoing.push(Chunk {
                bytes,
                ..Chunk::default()
            }),
        }
    }

    /// Ends our zlib stream, if the recorded one ended before the script's event with this index.
    pub fn end_compression_before(&mut self, index: u64) {
        let mut has_ended = false;
        while let Some((end, later)) = self.compression_ends.split_first()
            && end.before <= index
        {
            has_ended |= end.from == self.me;
            self.compression_ends = later;
        }
        if has_ended {
            self.end_compression();
        }
    }

    fn end_compression(&mut self) {
        let bytes = self.wire.end_compression();
        self.queue(bytes);
    }

    /// A trace does not say where a stream ended, but it has by the time that the next begins, or
    /// the option is given up.
    fn shows_compression_ended(&self, event: &OwnedEvent) -> bool {
        self.script.start.opening.inflated
            && matches!(event.kind, TokenKind::Subnegotiation(option, _) | TokenKind::Negotiation(Verb::WONT, option) if option.compresses(self.me))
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
