//! Tells which data is keys and screen text, and so is for the model of typing to read.

use std::borrow::Cow;

use crate::base::{Side, TerminalFamily};
use crate::event::Event;
use crate::settings::Settings;
use crate::wire::telnet::parameters::TerminalType;
use crate::wire::telnet::{TelnetOption, TokenKind};
use crate::wire::transfer::Transfers;

pub enum Legible<'a> {
    /// The event's body, less any parity, and with NUL in place of each byte that is neither a key
    /// nor screen text.
    Text(Cow<'a, [u8]>),
    /// Input that may hold anything. `is_first` is set for the start of a run of it.
    Unreadable { is_first: bool },
}

pub struct Legibility {
    transfers: Transfers,
    family: Option<TerminalFamily>,
    is_emulation_forced: bool,
    was_unreadable: bool,
}

impl Legibility {
    pub fn new(settings: &Settings) -> Legibility {
        Legibility {
            transfers: Transfers::default(),
            family: None,
            is_emulation_forced: settings.emulation.is_some(),
            was_unreadable: false,
        }
    }

    /// Whether the output has codes that would be mistaken for text.
    pub fn is_output_foreign(&self) -> bool {
        self.family == Some(TerminalFamily::Foreign) && !self.is_emulation_forced
    }

    pub fn of<'a>(&mut self, event: &Event<'a>) -> Legible<'a> {
        let from = event.head.from;
        let body = event.token.body;
        let data = match event.token.kind {
            TokenKind::Data(encoding) => encoding.without_parity(body),
            TokenKind::Subnegotiation(TelnetOption::TERMINAL_TYPE, _) => {
                let stated = TerminalType::stated(from, body);
                self.family = stated.map(|name| TerminalFamily::of(&name)).or(self.family);
                return Legible::Text(body.into());
            }
            _ => return Legible::Text(body.into()),
        };
        let sender_before = self.transfers.sender();
        let text = match self.transfers.text_of(from, &data) {
            Cow::Owned(blanked) => blanked.into(),
            Cow::Borrowed(_) => data,
        };
        if from == Side::Server {
            return Legible::Text(text);
        }
        let is_upload = [sender_before, self.transfers.sender()].contains(&Some(Side::Client));
        let is_unreadable = is_upload || self.family == Some(TerminalFamily::Vtnt);
        let was_unreadable = std::mem::replace(&mut self.was_unreadable, is_unreadable);
        if is_unreadable {
            Legible::Unreadable {
                is_first: !was_unreadable,
            }
        } else {
            Legible::Text(text)
        }
    }
}
