//! The orders and text that follow a write's WCC, or an input's cursor address.

use super::attribute::{Attribute, Attributes, FieldAttribute};
use super::characters::Character;
use super::codes::{EUA, GE, IC, MF, PT, RA, SA, SBA, SF, SFE};
use crate::wire::RecordCursor;

/// As many cells as 14 bits can name.
pub const ADDRESSES: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order<'a> {
    Text(RecordCursor<'a>),
    /// With its one character.
    GraphicEscape(RecordCursor<'a>),
    StartField(FieldAttribute),
    StartFieldExtended(Attributes<'a>),
    ModifyField(Attributes<'a>),
    SetAttribute(Attribute),
    SetBufferAddress(usize),
    InsertCursor,
    ProgramTab,
    RepeatToAddress {
        stop: usize,
        character: Character,
    },
    EraseUnprotected {
        stop: usize,
    },
    /// A byte that is neither an order nor a character.
    Unknown(u8),
    /// The record ends within the order that has this code.
    Unfinished(u8),
}

impl<'a> Order<'a> {
    pub fn name(self) -> &'static str {
        let code = match self {
            Order::Text(_) => return "TEXT",
            Order::GraphicEscape(_) => GE,
            Order::StartField(_) => SF,
            Order::StartFieldExtended(_) => SFE,
            Order::ModifyField(_) => MF,
            Order::SetAttribute(_) => SA,
            Order::SetBufferAddress(_) => SBA,
            Order::InsertCursor => IC,
            Order::ProgramTab => PT,
            Order::RepeatToAddress { .. } => RA,
            Order::EraseUnprotected { .. } => EUA,
            Order::Unknown(code) | Order::Unfinished(code) => code,
        };
        match code {
            PT => "PT",
            GE => "GE",
            SBA => "SBA",
            EUA => "EUA",
            IC => "IC",
            SF => "SF",
            SA => "SA",
            SFE => "SFE",
            MF => "MF",
            RA => "RA",
            _ => "UNKNOWN",
        }
    }

    pub fn address(self) -> Option<usize> {
        match self {
            Order::SetBufferAddress(address)
            | Order::RepeatToAddress { stop: address, .. }
            | Order::EraseUnprotected { stop: address } => Some(address),
            _ => None,
        }
    }

    /// Of the field that it starts.
    pub fn field_attribute(self) -> Option<FieldAttribute> {
        match self {
            Order::StartField(attribute) => Some(attribute),
            Order::StartFieldExtended(attributes) => Some(attributes.field().unwrap_or_default()),
            _ => None,
        }
    }

    /// Those of text or of a GE, each with its offset in the record.
    pub fn characters(self) -> impl Iterator<Item = (usize, Character)> + 'a {
        let text = match self {
            Order::Text(text) | Order::GraphicEscape(text) => text,
            _ => RecordCursor::new(&[]),
        };
        let is_graphic = matches!(self, Order::GraphicEscape(_));
        let character = move |byte| {
            if is_graphic {
                Character::Graphic(byte)
            } else {
                Character::Plain(byte)
            }
        };
        text.range().zip(text.bytes.iter().copied().map(character))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders<'a>(pub RecordCursor<'a>);

impl<'a> Iterator for Orders<'a> {
    type Item = Order<'a>;

    fn next(&mut self) -> Option<Order<'a>> {
        let is_text = |byte: &&u8| Character::is_text(**byte);
        let text_length = self.0.bytes.iter().take_while(is_text).count();
        if text_length > 0 {
            return self.0.take(text_length).map(Order::Text);
        }
        let code = self.0.byte()?;
        let order = self.with_operands(code);
        if order.is_none() {
            self.0.take_rest();
        }
        Some(order.unwrap_or(Order::Unfinished(code)))
    }
}

impl<'a> Orders<'a> {
    /// As the session with VTAM has them. Some hosts send these four there all the same, and to a
    /// terminal any other byte is text.
    pub fn in_lines(mut self) -> impl Iterator<Item = Order<'a>> {
        std::iter::from_fn(move || {
            let is_text = |byte: &&u8| !matches!(**byte, SF | SBA | IC | GE);
            match self.0.bytes.iter().take_while(is_text).count() {
                0 => self.next(),
                length => self.0.take(length).map(Order::Text),
            }
        })
    }

    fn with_operands(&mut self, code: u8) -> Option<Order<'a>> {
        Some(match code {
            PT => Order::ProgramTab,
            IC => Order::InsertCursor,
            GE => Order::GraphicEscape(self.0.take(1)?),
            SF => Order::StartField(FieldAttribute(self.0.byte()?)),
            SFE => Order::StartFieldExtended(self.attributes()?),
            MF => Order::ModifyField(self.attributes()?),
            SA => Order::SetAttribute(Attribute::parse(self.0.array()?)),
            SBA => Order::SetBufferAddress(address(self.0.array()?)),
            EUA => Order::EraseUnprotected {
                stop: address(self.0.array()?),
            },
            RA => Order::RepeatToAddress {
                stop: address(self.0.array()?),
                character: match self.0.byte()? {
                    GE => Character::Graphic(self.0.byte()?),
                    byte => Character::Plain(byte),
                },
            },
            _ => Order::Unknown(code),
        })
    }

    fn attributes(&mut self) -> Option<Attributes<'a>> {
        let count = usize::from(self.0.byte()?);
        Some(Attributes(self.0.take(2 * count)?.bytes))
    }
}

/// An address has 14 bits if its two highest are 0, and otherwise 6 in each byte.
pub fn address([high, low]: [u8; 2]) -> usize {
    let (high, low) = (usize::from(high), usize::from(low));
    if high >> 6 == 0 {
        high << 8 | low
    } else {
        (high & 0x3f) << 6 | low & 0x3f
    }
}

/// In 12 bits where those are enough, since old hosts read no others.
pub fn set_buffer_address(address: usize) -> [u8; 3] {
    if address < 1 << 12 {
        [SBA, printable(address >> 6), printable(address & 0x3f)]
    } else {
        [SBA, (address >> 8) as u8, address as u8]
    }
}

/// Six bits go as the letter or digit that ends in them, or else as the sign that does.
fn printable(bits: usize) -> u8 {
    let alphanumeric = 0xc0 | bits as u8;
    match alphanumeric {
        0xc1..=0xc9 | 0xd1..=0xd9 | 0xe2..=0xe9 | 0xf0..=0xf9 => alphanumeric,
        _ => 0x40 | bits as u8,
    }
}
