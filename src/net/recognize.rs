//! Decides from its port and its first bytes whether a connection is Telnet, and keeps those bytes
//! meanwhile.

use super::preamble::{self, Parsed};
use super::signatures::{self, Joined, Verdict};
use super::stream::StreamEvent;
use crate::base::{Both, Side, Stamp, limits};

/// The most events that are kept before the verdict.
const PIECES: usize = 1024;

/// An event that is kept until the verdict.
struct Piece {
    from: Side,
    at: Stamp,
    content: Content,
}

enum Content {
    /// The next `length` bytes of the sender's head.
    Data {
        length: usize,
        urgent: Option<usize>,
    },
    Other(StreamEvent<'static>),
}

/// What is known of a connection apart from its bytes.
pub struct Hints<'a> {
    pub on_telnet_port: bool,
    pub telnet_ports: &'a [u16],
    pub joined: Joined,
}

/// The exchange with a proxy. The default is that of a connection without one.
#[derive(Default)]
struct Preamble {
    lengths: Both<usize>,
    target_port: Option<u16>,
}

#[derive(Default)]
pub struct Recognizer {
    /// All bytes of each side so far.
    heads: Both<Vec<u8>>,
    pieces: Vec<Piece>,
}

impl Recognizer {
    pub fn footprint(&self) -> usize {
        let bytes: usize = self.heads.iter().map(Vec::len).sum();
        bytes + self.pieces.len() * size_of::<Piece>()
    }

    pub fn add(&mut self, from: Side, at: Stamp, event: StreamEvent<'_>) {
        let content = match event {
            StreamEvent::Data { bytes, urgent } => {
                self.heads[from].extend_from_slice(bytes);
                Content::Data {
                    length: bytes.len(),
                    urgent,
                }
            }
            StreamEvent::Gap(length) => Content::Other(StreamEvent::Gap(length)),
            StreamEvent::Fault(fault) => Content::Other(StreamEvent::Fault(fault)),
            StreamEvent::FirstToClose => Content::Other(StreamEvent::FirstToClose),
            StreamEvent::Preamble(_) | StreamEvent::Compressed(_) => return,
        };
        self.pieces.push(Piece { from, at, content });
    }

    /// The verdict while more bytes may come.
    pub fn verdict(&self, hints: &Hints<'_>) -> Verdict {
        if self.is_full() {
            return self.final_verdict(hints);
        }
        match self.preamble() {
            Some(preamble) => self.verdict_after(&preamble, hints),
            None => Verdict::Undecided,
        }
    }

    /// The verdict on the bytes so far. It is never `Undecided`.
    pub fn final_verdict(&self, hints: &Hints<'_>) -> Verdict {
        let preamble = self.preamble().unwrap_or_default();
        match self.verdict_after(&preamble, hints) {
            Verdict::Telnet => Verdict::Telnet,
            Verdict::Other | Verdict::Undecided => Verdict::Other,
        }
    }

    fn is_full(&self) -> bool {
        let is_long = |head: &Vec<u8>| head.len() >= limits::OPENING_BYTES;
        self.pieces.len() >= PIECES || self.heads.iter().any(is_long)
    }

    fn verdict_after(&self, preamble: &Preamble, hints: &Hints<'_>) -> Verdict {
        let asks_for_telnet_port = preamble
            .target_port
            .is_some_and(|port| hints.telnet_ports.contains(&port));
        if hints.on_telnet_port || asks_for_telnet_port {
            return Verdict::Telnet;
        }
        let verdict_on = |side: Side| {
            let after_preamble = &self.heads[side][preamble.lengths[side]..];
            signatures::verdict(after_preamble, hints.joined)
        };
        match (verdict_on(Side::Client), verdict_on(Side::Server)) {
            (Verdict::Telnet, _) | (_, Verdict::Telnet) => Verdict::Telnet,
            (Verdict::Other, Verdict::Other) => Verdict::Other,
            _ => Verdict::Undecided,
        }
    }

    fn first_sender(&self) -> Option<Side> {
        self.pieces.first().map(|piece| piece.from)
    }

    /// The side that spoke first, if it asked a proxy for a connection.
    fn proxy_client(&self) -> Option<Side> {
        let first = self.first_sender()?;
        let head = &self.heads[first];
        if head.is_empty() || preamble::request(head) == Parsed::Absent {
            return None;
        }
        Some(first)
    }

    /// `None` while the exchange is under way.
    fn preamble(&self) -> Option<Preamble> {
        let Some(client) = self.proxy_client() else {
            return Some(Preamble::default());
        };
        let proxy = client.peer();
        let reply_length = match preamble::reply(&self.heads[proxy]) {
            Parsed::Present { length, .. } => length,
            Parsed::Absent => return Some(Preamble::default()),
            Parsed::Incomplete => return None,
        };
        let Parsed::Present {
            length: request_length,
            target_port,
        } = preamble::request(&self.heads[client])
        else {
            return None;
        };
        let mut lengths = Both::default();
        lengths[client] = request_length;
        lengths[proxy] = reply_length;
        Some(Preamble {
            lengths,
            target_port,
        })
    }

    /// Which side the bytes show to be the server.
    pub fn server_by_content(&self) -> Option<Side> {
        if let Some(client) = self.proxy_client() {
            return Some(client.peer());
        }
        let first = self.first_sender()?;
        let shown_by = |side: Side| signatures::server_by_negotiation(&self.heads[side], side);
        shown_by(first).or_else(|| shown_by(first.peer()))
    }

    /// Hands on all that was kept, in the order in which it came.
    pub fn release(self, mut out: impl FnMut(Side, Stamp, StreamEvent<'_>)) {
        let preamble = self.preamble().unwrap_or_default();
        let mut released = Both::<usize>::default();
        for Piece { from, at, content } in self.pieces {
            let (length, urgent) = match content {
                Content::Data { length, urgent } => (length, urgent),
                Content::Other(event) => {
                    out(from, at, event);
                    continue;
                }
            };
            let head = &self.heads[from];
            let preamble_end = preamble.lengths[from];
            let start = released[from];
            let end = start + length;
            released[from] = end;
            // A preamble goes out whole, with its last piece, so that a password in it can be
            // found.
            if start < preamble_end && preamble_end <= end {
                out(from, at, StreamEvent::Preamble(&head[..preamble_end]));
            }
            let data_start = start.max(preamble_end);
            if data_start < end {
                let bytes = &head[data_start..end];
                let urgent = urgent.and_then(|index| (start + index).checked_sub(data_start));
                out(from, at, StreamEvent::Data { bytes, urgent });
            }
        }
    }
}
