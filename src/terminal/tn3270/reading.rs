//! Reads a record as a message of the 3270's, and tells the terminal's replies from its user's input.

use std::collections::VecDeque;

use crate::base::{Detail, NamedItem, Size};
use crate::decode::Protocol;
use crate::record::{Describe, Record};
use crate::wire::tn3270::{Body, Command, Describer, Message};

/// A terminal answers each read at once, so a host has no reason to have more under way.
const AWAITED_READS: usize = 16;

pub fn message_in(record: &Record) -> Message<'_> {
    if !record.has_start() {
        Message::unreadable(&record.bytes)
    } else if record.head.framing.has_header() {
        Message::parse_with_header(&record.bytes, record.head.from)
    } else {
        Message::parse_plain(&record.bytes, record.head.from)
    }
}

/// The host's commands to read the screen.
#[derive(Clone, Default)]
pub struct Reads {
    awaited: VecDeque<Command>,
    answered: Option<Command>,
}

impl Reads {
    /// Takes each record of either side.
    pub fn follow(&mut self, body: Body<'_>) {
        self.answered = self.match_with_read(body);
    }

    /// The command that the latest record answers, if the terminal sent it for that and not for its user.
    pub fn answered(&self) -> Option<Command> {
        self.answered
    }

    /// Notes a read, or returns the one that the body answers.
    fn match_with_read(&mut self, body: Body<'_>) -> Option<Command> {
        match body {
            Body::Outbound(outbound) => {
                if outbound.command.is_read() && self.awaited.len() < AWAITED_READS {
                    self.awaited.push_back(outbound.command);
                }
                None
            }
            Body::Inbound(inbound) if inbound.has_field_attributes() => {
                self.awaited.pop_front();
                Some(Command::ReadBuffer)
            }
            // A key may have crossed the command. The reply to Read Buffer has every cell.
            Body::Inbound(inbound) => self
                .awaited
                .pop_front_if(|read| *read != Command::ReadBuffer || !inbound.lists_fields()),
            _ => None,
        }
    }
}

/// What it takes to describe a record, besides its bytes.
pub struct Circumstances {
    /// Of the screen that its addresses are on.
    pub size: Size,
    pub answers: Option<Command>,
}

impl Circumstances {
    fn describer(&self, record: &Record) -> Describer {
        Describer {
            from: record.head.from,
            size: self.size,
            code_page: record.code_page,
        }
    }
}

impl Describe for Circumstances {
    fn type_name(&self) -> &'static str {
        Protocol::Tn3270.name()
    }

    fn name(&self, record: &Record) -> &'static str {
        self.describer(record).name(message_in(record))
    }

    fn words(&self, record: &Record) -> String {
        self.describer(record).words(message_in(record))
    }

    fn item(&self, record: &Record) -> NamedItem {
        let mut item = self.describer(record).message(message_in(record));
        if let Some(command) = self.answers {
            item.add("reply_to", Detail::Word(command.name()));
        }
        item
    }
}
