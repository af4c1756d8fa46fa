//! Discards the data before a Synch's data mark (RFC 854), and the subcommands that would then act
//! on other data (RFC 731, section 5).

use crate::event::OwnedEvent;
use crate::wire::det::{Op, Parameters};
use crate::wire::telnet::{Command, TokenKind};

/// Where some bytes stand to TCP's urgent mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    Normal,
    BeforeMark,
}

#[derive(Default)]
pub struct Synch {
    /// How many characters still belong to a subcommand that was discarded.
    owed: usize,
}

impl Synch {
    /// What is left of the event, if anything.
    pub fn sift(&mut self, mut event: OwnedEvent, urgency: Urgency) -> Option<OwnedEvent> {
        let discards = urgency == Urgency::BeforeMark;
        if let TokenKind::Data(_) = event.kind {
            let length = event.body.len();
            let dropped = if discards {
                length
            } else {
                self.owed.min(length)
            };
            self.owed = self.owed.saturating_sub(length);
            event.body.drain(..dropped);
            return (!event.body.is_empty()).then_some(event);
        }
        let borrowed = event.borrow();
        match borrowed
            .subcommand()
            .map(|subcommand| (subcommand.op, subcommand.parameters))
        {
            Some((_, Parameters::Format { count, .. })) if discards => self.owed = count.into(),
            Some((Some(Op::CharInsert), _)) if discards => self.owed = 1,
            Some((_, Parameters::Repeat { count, .. })) if discards || self.owed > 0 => {
                self.owed = self.owed.saturating_sub(count.into());
            }
            None if event.kind != TokenKind::Command(Command::GA) => return Some(event),
            _ => {
                self.owed = 0;
                return Some(event);
            }
        }
        None
    }
}
