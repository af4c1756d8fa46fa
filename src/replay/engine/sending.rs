//! Puts our events on the wire.

use super::{Chunk, Engine};
use crate::decode::is_content;
use crate::event::OwnedEvent;
use crate::replay::negotiator::Reply;
use crate::wire::telnet::{OpaqueContent, Origin, TokenKind, Verb};

impl Engine<'_> {
    pub(super) fn reply(&mut self, replies: Vec<Reply>) {
        for reply in replies {
            match reply {
                Reply::Recorded(index) => self.send_event(index, &self.script.events[index]),
                Reply::Improvised(bytes) => self.send(&bytes, None),
            }
        }
    }

    /// `event` is the script's at `index`, or is sent in its place.
    pub(super) fn send_event(&mut self, index: usize, event: &OwnedEvent) {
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
        self.queue(sent.bytes);
        for mut event in sent.events {
            self.follow_upgrade(&event);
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
    pub(super) fn end_compression_before(&mut self, index: u64) {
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
