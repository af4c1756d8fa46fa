//! What crosses the wire.

use std::path::PathBuf;
use std::time::SystemTime;

use super::codec::{Dialect, Subcommand};
use super::fields::Fields;
use crate::event::{self, Head};
use crate::record::DescribedRecord;
use crate::wire::telnet::{TelnetOption, TokenKind};
use crate::{base, trace};

/// An end of a connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The terminal.
    Client,
    /// The application, or its host.
    Server,
}

impl Side {
    pub(super) fn of(side: base::Side) -> Side {
        match side {
            base::Side::Client => Side::Client,
            base::Side::Server => Side::Server,
        }
    }
}

/// One thing that a side has sent.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use detscope::{Analyzer, Content, Item, Kind};
///
/// let mut names = Vec::new();
/// Analyzer::new().read("samples/rfc731-example.pcap", &[Kind::Events], |item| {
///     if let Item::Event(event) = item
///         && let Content::Det(subcommand) = event.content
///     {
///         names.push(subcommand.name().to_owned());
///     }
///     ControlFlow::Continue(())
/// })?;
/// assert!(names.iter().any(|name| name == "FORMAT-DATA"));
/// # Ok::<(), detscope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The number of its session.
    pub session: u64,
    /// Of the packet that completed it.
    pub time: SystemTime,
    /// That packet's number.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// Who sent it.
    pub from: Side,
    /// Where `raw` starts in that side's stream.
    pub offset: u64,
    /// Its bytes. Joined in order, those of a side's events are its stream.
    pub raw: Vec<u8>,
    /// Whether some of them were secret, and have been replaced by stars.
    pub is_masked: bool,
    /// What they mean.
    pub content: Content,
}

/// What an [`Event`] means. The names are those of `detscope decode`, and `UNKNOWN` where a code
/// has none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// Text, decoded.
    Data(String),
    /// Bytes that cannot be read, and why: `encrypted`, `compressed`, `preamble`, `unfinished`,
    /// `unordered` or `binary`.
    Opaque(&'static str),
    /// A Telnet command.
    #[non_exhaustive]
    Command {
        /// Such as `GA`.
        name: &'static str,
        /// The byte after IAC.
        code: u8,
    },
    /// A request about an option, or the answer to one.
    #[non_exhaustive]
    Negotiation {
        /// `WILL`, `WONT`, `DO` or `DONT`.
        verb: &'static str,
        /// The option's, such as `ECHO`.
        name: &'static str,
        /// The option's number.
        option: u8,
    },
    /// The parameters of an option other than DET.
    #[non_exhaustive]
    Subnegotiation {
        /// The option's, such as `NAWS`.
        name: &'static str,
        /// The option's number.
        option: u8,
        /// The parameters.
        fields: Fields,
    },
    /// A DET subcommand.
    Det(Subcommand),
    /// A 3270 or 5250 record. It follows the events that hold its bytes, and has none of its own.
    #[non_exhaustive]
    Record {
        /// Of its command, or of the key that sent it.
        name: &'static str,
        /// Its orders and their text, as `docs/tn3270.md` and `docs/tn5250.md` describe them.
        fields: Fields,
    },
    /// So many bytes were sent and not captured.
    Gap(u64),
}

impl Event {
    pub(super) fn of(event: &event::Event<'_>) -> Event {
        Event {
            raw: event.token.raw.into(),
            is_masked: !event.secret.is_empty(),
            ..Event::without_bytes(event.head, content_of(event))
        }
    }

    pub(super) fn of_record(record: &DescribedRecord) -> Event {
        let item = record.describe();
        let content = Content::Record {
            name: item.name,
            fields: Fields::of_item(&item),
        };
        Event {
            is_masked: !record.record.secret.is_empty(),
            ..Event::without_bytes(record.head(), content)
        }
    }

    fn without_bytes(head: &Head, content: Content) -> Event {
        Event {
            session: head.session,
            time: head.at.time.to_system_time(),
            packet: head.at.packet.number,
            file: head.at.packet.path(),
            from: Side::of(head.from),
            offset: head.offset,
            raw: Vec::new(),
            is_masked: false,
            content,
        }
    }
}

fn content_of(event: &event::Event<'_>) -> Content {
    let name = event.name();
    let body = event.token.body;
    match event.token.kind {
        TokenKind::Data(encoding) => Content::Data(encoding.decode(body).into_owned()),
        TokenKind::Opaque(content) => Content::Opaque(content.name()),
        TokenKind::Command(command) => Content::Command {
            name,
            code: command.0,
        },
        TokenKind::Negotiation(verb, option) => Content::Negotiation {
            verb: verb.name().unwrap_or_default(),
            name,
            option: option.0,
        },
        TokenKind::Subnegotiation(TelnetOption::DET, _) => {
            Content::Det(Subcommand::parse(body, Dialect::of(event.head.dialect)))
        }
        TokenKind::Subnegotiation(option, _) => Content::Subnegotiation {
            name,
            option: option.0,
            fields: Fields::of_json(trace::fields::of_subnegotiation(option, body)),
        },
        TokenKind::Gap(bytes) => Content::Gap(bytes),
    }
}
