//! Decides from its port and its first bytes whether a connection is Telnet, and keeps those bytes
//! meanwhile.

use super::banner;
use super::held::HeldStreams;
use super::options::{NetOptions, TELNETS_PORT};
use super::preamble::{self, Parsed};
use super::signatures::{self, Joined, Recognition};
use super::stream::StreamEvent;
use crate::base::{Both, Side, Stamp, limits};

/// What is known of a connection apart from its bytes.
pub struct Hints<'a> {
    pub on_telnet_port: bool,
    pub options: &'a NetOptions,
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
    held: HeldStreams,
}

impl Recognizer {
    pub fn held(&self) -> &HeldStreams {
        &self.held
    }

    pub fn add(&mut self, from: Side, at: Stamp, event: StreamEvent<'_>) {
        self.held.add(from, at, event);
    }

    /// The verdict while more bytes may come.
    pub fn verdict(&self, hints: &Hints<'_>) -> Recognition {
        if self.is_full() {
            return self.final_verdict(hints);
        }
        match self.preamble() {
            Some(preamble) => self.verdict_after(&preamble, hints),
            None => Recognition::Undecided,
        }
    }

    /// The verdict on the bytes so far. It is never `Undecided`.
    pub fn final_verdict(&self, hints: &Hints<'_>) -> Recognition {
        let preamble = self.preamble().unwrap_or_default();
        match self.verdict_after(&preamble, hints) {
            Recognition::Telnet => Recognition::Telnet,
            Recognition::Other | Recognition::Undecided => Recognition::Other,
        }
    }

    pub fn is_full(&self) -> bool {
        self.held.is_full(limits::OPENING_BYTES)
    }

    fn verdict_after(&self, preamble: &Preamble, hints: &Hints<'_>) -> Recognition {
        let asks_for_telnet_port = preamble.target_port.is_some_and(|port| {
            port == TELNETS_PORT || hints.options.telnet_ports().any(|own| own == port)
        });
        if hints.on_telnet_port || asks_for_telnet_port {
            return Recognition::Telnet;
        }
        let after_preamble = |side: Side| &self.held.head(side)[preamble.lengths[side]..];
        let verdict_on = |side: Side| signatures::verdict(after_preamble(side), hints.joined);
        let by_banner = || {
            banner::verdict(Both::new(
                after_preamble(Side::Client),
                after_preamble(Side::Server),
            ))
        };
        match (verdict_on(Side::Client), verdict_on(Side::Server)) {
            (Recognition::Telnet, _) | (_, Recognition::Telnet) => Recognition::Telnet,
            (Recognition::Other, Recognition::Other) => by_banner(),
            _ if by_banner() == Recognition::Telnet => Recognition::Telnet,
            _ => Recognition::Undecided,
        }
    }

    fn first_sender(&self) -> Option<Side> {
        self.held.first().map(|(from, _)| from)
    }

    /// The side that spoke first, if it asked a proxy for a connection.
    pub fn proxy_client(&self) -> Option<Side> {
        let first = self.first_sender()?;
        let head = self.held.head(first);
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
        let reply_length = match preamble::reply(self.held.head(proxy)) {
            Parsed::Present { length, .. } => length,
            Parsed::Absent => return Some(Preamble::default()),
            Parsed::Incomplete => return None,
        };
        let Parsed::Present {
            length: request_length,
            target_port,
        } = preamble::request(self.held.head(client))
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
        let shown_by = |side: Side| signatures::server_by_negotiation(self.held.head(side), side);
        shown_by(first).or_else(|| shown_by(first.peer()))
    }

    /// Hands on all that was kept, in the order in which it came.
    pub fn release(self, mut out: impl FnMut(Side, Stamp, StreamEvent<'_>)) {
        let preamble = self.preamble().unwrap_or_default();
        let mut released = Both::<usize>::default();
        for (from, at, event) in self.held.events() {
            let head = self.held.head(from);
            let preamble_end = preamble.lengths[from];
            let start = released[from];
            let end = start + event.bytes().len();
            released[from] = end;
            let StreamEvent::Data { urgent, .. } = event else {
                out(from, at, event);
                continue;
            };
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
