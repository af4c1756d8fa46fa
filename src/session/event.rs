//! A token in its session.

use std::ops::Range;

use crate::base::{Side, Stamp};
use crate::det::{Dialect, Op, Subcommand};
use crate::telnet::{Kind, Origin, TelnetOption, Token};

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
    /// Whether it is known which intensity hides a field.
    pub is_dialect_certain: bool,
    /// Which raw byte TCP's urgent pointer marks.
    pub urgent: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    pub head: &'a Head,
    pub token: Token<'a>,
    /// The parts of the body that are secret, if the sink asked for them.
    pub secret: &'a [Range<usize>],
}

impl<'a> Event<'a> {
    #[inline(always)]
    pub fn subcommand(&self) -> Option<Subcommand<'a>> {
        matches!(self.token.kind, Kind::Subnegotiation(TelnetOption::DET, _))
            .then(|| Subcommand::parse(self.token.body, self.head.dialect))
    }

    /// Its `type` in a trace.
    pub fn type_name(&self) -> &'static str {
        match self.token.kind {
            Kind::Data(_) | Kind::Opaque(_) => "data",
            Kind::Command(_) => "command",
            Kind::Negotiation(..) => "negotiation",
            Kind::Subnegotiation(TelnetOption::DET, _) => "det",
            Kind::Subnegotiation(..) => "subnegotiation",
            Kind::Gap(_) => "gap",
        }
    }

    /// Of the command, option or subcommand; else the type.
    #[inline(always)]
    pub fn name(&self) -> &'static str {
        let name = match self.token.kind {
            Kind::Subnegotiation(TelnetOption::DET, _) => self
                .token
                .body
                .first()
                .and_then(|&code| Op::from_code(code, self.head.dialect))
                .map(Op::name),
            Kind::Negotiation(_, option) | Kind::Subnegotiation(option, _) => option.name(),
            Kind::Command(command) => command.name(),
            _ => Some(self.type_name()),
        };
        name.unwrap_or("UNKNOWN")
    }

    pub fn owned(&self) -> OwnedEvent {
        let Token {
            kind,
            origin,
            raw,
            body,
        } = self.token;
        OwnedEvent {
            head: *self.head,
            kind,
            origin,
            raw: raw.into(),
            body: body.into(),
            secret: self.secret.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct OwnedEvent {
    pub head: Head,
    pub kind: Kind,
    pub origin: Origin,
    pub raw: Vec<u8>,
    pub body: Vec<u8>,
    pub secret: Vec<Range<usize>>,
}

impl OwnedEvent {
    /// Makes the raw bytes say what the body now does.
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
