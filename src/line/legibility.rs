//! Tells which data is keys and screen text, and so is for the model of lines to read.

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
    /// The same for output that has some of a file in it.
    WithFile(Vec<u8>),
    /// Input that may hold anything. `is_first` is set for the start of a run of it.
    Unreadable { is_first: bool },
}

pub struct Legibility {
    transfers: Transfers,
    family: Option<TerminalFamily>,
    is_family_new: bool,
    is_emulation_forced: bool,
    was_unreadable: bool,
}

impl Legibility {
    pub fn new(settings: &Settings) -> Legibility {
        Legibility {
            transfers: Transfers::default(),
            family: None,
            is_family_new: false,
            is_emulation_forced: settings.emulation.is_some(),
            was_unreadable: false,
        }
    }

    /// The terminal that the client has last named, once, unless `--terminal` overrides it.
    pub fn take_new_family(&mut self) -> Option<TerminalFamily> {
        let is_new = std::mem::take(&mut self.is_family_new) && !self.is_emulation_forced;
        self.family.filter(|_| is_new)
    }

    pub fn of<'a>(&mut self, event: &Event<'a>) -> Legible<'a> {
        let from = event.head.from;
        let body = event.token.body;
        let data = match event.token.kind {
            TokenKind::Data(encoding) => encoding.without_parity(body),
            TokenKind::Subnegotiation(TelnetOption::TERMINAL_TYPE, _) => {
                let stated = TerminalType::stated(from, body);
                self.is_family_new = stated.is_some();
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
            let has_file = [sender_before, self.transfers.sender()].contains(&Some(Side::Server));
            return if has_file {
                Legible::WithFile(text.into())
            } else {
                Legible::Text(text)
            };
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
