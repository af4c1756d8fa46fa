//! Events: the tokens of a session's two streams, each with its place in the session.

use std::ops::Range;

use crate::base::encoding::Encoding;
use crate::base::{Side, Stamp, ascii};
use crate::net::Opening;
use crate::wire::det::{Certainty, Dialect, Op, Subcommand};
use crate::wire::telnet::{Command, Origin, TelnetOption, Token, TokenKind};

/// What is known of a session before its first event.
#[derive(Clone, Copy, Debug)]
pub struct SessionStart {
    pub session: u64,
    pub at: Stamp,
    pub opening: Opening,
}

/// Where an event stands, and how its session was being read there.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    pub session: u64,
    /// Of the packet that completed the event.
    pub at: Stamp,
    pub from: Side,
    /// Of the first raw byte, in the sender's stream.
    pub offset: u64,
    /// Counted from 0 through both directions of the session.
    pub index: u64,
    pub dialect: Dialect,
    pub certainty: Certainty,
    pub framing: Framing,
    /// Which raw byte TCP's urgent pointer marks.
    pub urgent: Option<u32>,
}

/// What a side's data is part of. In all but a stream, EOR ends each record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Framing {
    #[default]
    Stream,
    Tn5250,
    Tn3270,
    /// Records with a header, of any type but the next two.
    Tn3270e,
    /// A TN3270E header, and then ordinary text.
    NvtData,
    /// A TN3270E response, which only says that a record has arrived.
    Receipt,
}

impl Framing {
    pub fn has_records(self) -> bool {
        self != Framing::Stream
    }

    pub fn has_header(self) -> bool {
        matches!(self, Framing::Tn3270e | Framing::NvtData | Framing::Receipt)
    }

    /// Whether its records may draw forms, or answer them.
    pub fn carries_forms(self) -> bool {
        matches!(self, Framing::Tn3270 | Framing::Tn3270e | Framing::Tn5250)
    }
}

/// An event's `type` in a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventType {
    Data,
    Command,
    Negotiation,
    Subnegotiation,
    Det,
    Gap,
}

impl EventType {
    pub fn name(self) -> &'static str {
        match self {
            EventType::Data => "data",
            EventType::Command => "command",
            EventType::Negotiation => "negotiation",
            EventType::Subnegotiation => "subnegotiation",
            EventType::Det => "det",
            EventType::Gap => "gap",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    pub head: &'a Head,
    pub token: Token<'a>,
    /// The parts of the body that are secret, in order, if the sink asked for them.
    pub secret: &'a [Range<usize>],
}

impl<'a> Event<'a> {
    pub fn subcommand(&self) -> Option<Subcommand<'a>> {
        match self.token.kind {
            TokenKind::Subnegotiation(TelnetOption::DET, _) => {
                Some(Subcommand::parse(self.token.body, self.head.dialect))
            }
            _ => None,
        }
    }

    /// Whether it is as it was on the wire, and has no urgent or secret byte.
    pub fn is_usual(&self) -> bool {
        self.token.origin == Origin::Wire && self.head.urgent.is_none() && self.secret.is_empty()
    }

    /// Whether it is usual data that stands for itself between double quotes.
    pub fn is_plain_text(&self) -> bool {
        self.token.kind == TokenKind::Data(Encoding::Utf8)
            && self.is_usual()
            && ascii::plain_length(self.token.body) == self.token.body.len()
    }

    /// Whether it is a record's data, or the EOR that ends one.
    pub fn is_of_record(&self) -> bool {
        match self.token.kind {
            TokenKind::Data(encoding) => encoding.is_ebcdic(),
            TokenKind::Command(Command::EOR) => self.head.framing.has_records(),
            _ => false,
        }
    }

    pub fn event_type(&self) -> EventType {
        match self.token.kind {
            TokenKind::Data(_) | TokenKind::Opaque(_) => EventType::Data,
            TokenKind::Command(_) => EventType::Command,
            TokenKind::Negotiation(..) => EventType::Negotiation,
            TokenKind::Subnegotiation(TelnetOption::DET, _) => EventType::Det,
            TokenKind::Subnegotiation(..) => EventType::Subnegotiation,
            TokenKind::Gap(_) => EventType::Gap,
        }
    }

    /// Of the command, option or subcommand; else the type.
    pub fn name(&self) -> &'static str {
        let name = match self.token.kind {
            TokenKind::Subnegotiation(TelnetOption::DET, _) => {
                let code = self.token.body.first();
                let op = code.and_then(|&code| Op::from_code(code, self.head.dialect));
                op.map(Op::name)
            }
            TokenKind::Negotiation(_, option) | TokenKind::Subnegotiation(option, _) => {
                option.name()
            }
            TokenKind::Command(command) => command.name(),
            TokenKind::Data(_) | TokenKind::Opaque(_) | TokenKind::Gap(_) => {
                Some(self.event_type().name())
            }
        };
        name.unwrap_or("UNKNOWN")
    }

    pub fn owned(&self) -> OwnedEvent {
        self.owned_in(Default::default())
    }

    /// `owned`, with the memory of these buffers.
    pub fn owned_in(&self, [mut raw, mut body]: [Vec<u8>; 2]) -> OwnedEvent {
        self.token.raw.clone_into(&mut raw);
        self.token.body.clone_into(&mut body);
        OwnedEvent {
            head: *self.head,
            kind: self.token.kind,
            origin: self.token.origin,
            raw,
            body,
            secret: self.secret.into(),
        }
    }
}

/// What the decoder has found out about one of the commonest events of a DET form.
#[derive(Clone, Copy, Debug)]
pub enum FormPart<'a> {
    /// Printable ASCII.
    Text,
    Subcommand(Subcommand<'a>),
}

/// An event that is kept after its packet is gone.
#[derive(Clone, Debug)]
pub struct OwnedEvent {
    pub head: Head,
    pub kind: TokenKind,
    pub origin: Origin,
    pub raw: Vec<u8>,
    pub body: Vec<u8>,
    pub secret: Vec<Range<usize>>,
}

impl OwnedEvent {
    /// An event that was not captured, but that the client could have sent in place of `like`.
    pub fn from_client(like: &Head, kind: TokenKind, body: Vec<u8>) -> OwnedEvent {
        OwnedEvent::made(Side::Client, like, kind, body)
    }

    /// The same for the server.
    pub fn from_server(like: &Head, kind: TokenKind, body: Vec<u8>) -> OwnedEvent {
        OwnedEvent::made(Side::Server, like, kind, body)
    }

    fn made(from: Side, like: &Head, kind: TokenKind, body: Vec<u8>) -> OwnedEvent {
        let mut event = OwnedEvent {
            head: Head {
                from,
                urgent: None,
                ..*like
            },
            kind,
            origin: Origin::Wire,
            raw: Vec::new(),
            body,
            secret: Vec::new(),
        };
        event.encode_raw();
        event
    }

    /// Keeps the secret parts in order, and joins those that touch.
    pub fn add_secret(&mut self, mut bytes: Range<usize>) {
        let first = self.secret.partition_point(|other| other.end < bytes.start);
        let end = self
            .secret
            .partition_point(|other| other.start <= bytes.end);
        for other in &self.secret[first..end] {
            bytes = bytes.start.min(other.start)..bytes.end.max(other.end);
        }
        if !bytes.is_empty() {
            self.secret.splice(first..end, [bytes]);
        }
    }

    pub fn is_secret_at(&self, offset: usize) -> bool {
        let index = self.secret.partition_point(|bytes| bytes.end <= offset);
        self.secret
            .get(index)
            .is_some_and(|bytes| bytes.contains(&offset))
    }

    /// `None` unless it is a record's data.
    pub fn record_encoding(&self) -> Option<Encoding> {
        self.kind.code_page().map(Encoding::Ebcdic)
    }

    /// A data event with some of its bytes.
    pub fn part(&self, bytes: Range<usize>) -> OwnedEvent {
        let mut part = self.clone();
        part.body = self.body[bytes.clone()].into();
        let within = |offset: usize| offset.clamp(bytes.start, bytes.end) - bytes.start;
        part.secret.retain_mut(|range| {
            *range = within(range.start)..within(range.end);
            range.start < range.end
        });
        part.encode_raw();
        part
    }

    /// Makes the raw bytes say what the body does.
    pub fn encode_raw(&mut self) {
        let mut raw = Vec::new();
        self.borrow().token.encode(&mut raw);
        self.raw = raw;
    }

    pub fn borrow(&self) -> Event<'_> {
        let token = Token {
            kind: self.kind,
            origin: self.origin,
            raw: &self.raw,
            body: &self.body,
        };
        Event {
            head: &self.head,
            token,
            secret: &self.secret,
        }
    }
}

/// Some bytes in the body of one of a session's events.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The event's index.
    pub event: u64,
    pub bytes: Range<usize>,
}

impl Place {
    /// Adds the place to a list, joined to the last one if they touch.
    pub fn add_to(self, places: &mut Vec<Place>) {
        if let Some(last) = places.last_mut()
            && last.event == self.event
            && (last.bytes.start..=last.bytes.end).contains(&self.bytes.start)
        {
            last.bytes.end = last.bytes.end.max(self.bytes.end);
        } else {
            places.push(self);
        }
    }
}

/// Some of a session's events, by their indices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stretch {
    pub first_event: u64,
    pub last_event: u64,
    /// Of the last.
    pub at: Stamp,
}

impl Stretch {
    /// `earlier`, made to end with this event, or else the event alone.
    pub fn up_to(head: &Head, earlier: Option<Stretch>) -> Stretch {
        Stretch {
            first_event: earlier.map_or(head.index, |earlier| earlier.first_event),
            last_event: head.index,
            at: head.at,
        }
    }
}
