//! Names the parts of a record, for the timeline and the trace. `docs/tn5250.md` lists the names.

mod commands;
mod orders;

use super::codes::shown;
use super::command::{Command, Commands};
use super::header::{Header, HeaderFlags, PrinterOpcode};
use super::input::Input;
use super::message::{Body, Message};
use super::order::{Address, Order};
use crate::base::ebcdic::CodePage;
use crate::base::{Detail, NamedItem, hex};

pub struct Describer {
    pub code_page: CodePage,
}

impl Describer {
    pub fn name(&self, message: &Message<'_>) -> &'static str {
        let opcode = message.header.map(|header| header.opcode);
        let name = match &message.body {
            Body::Empty => opcode.and_then(|opcode| opcode.name()),
            Body::Commands(commands) => main_command(commands).map(Command::name),
            Body::Startup(_) => Some("STARTUP-RESPONSE"),
            Body::Print(_) => opcode.and_then(|opcode| PrinterOpcode(opcode.0).name()),
            Body::Input(input) => input.aid.name(),
            Body::Key(key, _) => Some(*key),
            Body::Rejection(_) => Some("NEGATIVE-RESPONSE"),
            Body::Structured(_) => Some("STRUCTURED-FIELD"),
            Body::Image(_) => Some("SAVED-IMAGE"),
            Body::Screen(_) => Some("SCREEN-CONTENTS"),
            Body::Unreadable(_) => None,
        };
        name.unwrap_or("UNKNOWN")
    }

    pub fn message(&self, message: Message<'_>) -> NamedItem {
        let mut item = NamedItem::new(self.name(&message));
        if let Some(header) = message.header {
            describe_header(header, &mut item);
        }
        let is_request_line = message
            .header
            .is_some_and(|header| header.flags.contains(HeaderFlags::SYSTEM_REQUEST));
        match message.body {
            Body::Empty => {}
            Body::Commands(commands) => {
                let commands = commands.map(|command| self.command(command));
                item.add("commands", Detail::Parts(commands.collect()));
            }
            Body::Startup(response) => {
                item.add("code", Detail::Text(response.code()));
                if let Some(meaning) = response.meaning() {
                    item.add("meaning", Detail::Word(meaning));
                }
                item.add("system", self.trimmed(response.system));
                item.add("device", self.trimmed(response.device));
            }
            Body::Input(input) => self.input(input, &mut item),
            Body::Structured(structures) => self.structures(structures, &mut item),
            Body::Key(_, data) | Body::Print(data) if data.is_empty() => {}
            Body::Key(_, data) if is_request_line => item.add("text", self.text(data.bytes)),
            Body::Key(_, data) | Body::Rejection(data) => {
                item.add("code", Detail::Text(hex::encode(data.bytes)))
            }
            Body::Image(image) => item.number("bytes", image.bytes.len() as u64),
            Body::Print(data) | Body::Screen(data) => {
                item.add("text", Detail::Text(self.words_in([data.bytes])))
            }
            Body::Unreadable(data) => item.add("text", self.text(data.bytes)),
        }
        item
    }

    /// The words that it holds, with a space between any two.
    pub fn words(&self, message: Message<'_>) -> String {
        match message.body {
            Body::Commands(commands) => {
                let orders = commands.filter_map(|command| match command {
                    Command::Write { orders, .. } | Command::WriteErrorCode { orders, .. } => {
                        Some(orders)
                    }
                    _ => None,
                });
                self.words_in(orders.flatten().filter_map(|order| match order {
                    Order::Text(text) | Order::TransparentData(text) => Some(text.bytes),
                    _ => None,
                }))
            }
            Body::Input(input) => self.words_in(input.fields().map(|field| field.text.bytes)),
            Body::Print(data) | Body::Screen(data) => self.words_in([data.bytes]),
            _ => String::new(),
        }
    }

    fn words_in<'a>(&self, texts: impl IntoIterator<Item = &'a [u8]>) -> String {
        let mut text = String::new();
        for bytes in texts {
            text.extend(self.shown(bytes).chain([' ']));
        }
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn shown(&self, bytes: &[u8]) -> impl Iterator<Item = char> {
        let characters = self.code_page.characters();
        bytes.iter().map(|&byte| shown(byte, characters))
    }

    /// As a display shows it. Hosts fill with nulls, which would only be noise.
    fn text(&self, bytes: &[u8]) -> Detail {
        Detail::Text(self.shown(bytes).collect())
    }

    fn trimmed(&self, bytes: &[u8]) -> Detail {
        Detail::Text(self.shown(bytes).collect::<String>().trim().into())
    }

    fn input(&self, input: Input<'_>, item: &mut NamedItem) {
        if let Some(position) = input.cursor.position() {
            item.number("cursor_x", position.x);
            item.number("cursor_y", position.y);
        }
        let mut orders = Vec::new();
        for field in input.fields() {
            let address = field.address.map(Order::SetBufferAddress);
            let text = (!field.text.is_empty()).then_some(Order::Text(field.text));
            orders.extend(
                address
                    .into_iter()
                    .chain(text)
                    .map(|order| self.order(order)),
            );
        }
        item.add("orders", Detail::Parts(orders));
    }
}

/// Most records that draw begin by clearing.
fn main_command<'a>(commands: &Commands<'a>) -> Option<Command<'a>> {
    let drawing = commands.clone().find(|command| !command.is_clear());
    drawing.or_else(|| commands.clone().next())
}

fn describe_header(header: Header, item: &mut NamedItem) {
    item.number("length", header.length);
    if header.flow != 0 {
        item.number("flow", header.flow);
    } else {
        item.code("opcode", header.opcode.name(), header.opcode.0);
    }
    if !header.flags.is_empty() {
        item.number("flags", header.flags.bits());
    }
}

/// One that no screen has is given as it is on the wire.
fn describe_address(address: Address, item: &mut NamedItem) {
    if let Some(position) = address.position() {
        item.number("x", position.x);
        item.number("y", position.y);
    } else {
        item.number("row", address.row);
        item.number("column", address.column);
    }
}
