//! What a host may send that is not drawn. Each kind is reported once a session.

use super::screen::{CellContent, Tn3270Screen};
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::wire::tn3270::{Attribute, Character, CharacterSet, Order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undrawn {
    DoubleByte,
    ProgrammedSymbols,
    Graphics,
    Partitions,
    StoredFormats,
    Printer,
    MissedStart,
}

impl Undrawn {
    fn explanation(self) -> &'static str {
        match self {
            Undrawn::DoubleByte => "double-byte text (DBCS) is not decoded, and shows as \u{fffd}",
            Undrawn::ProgrammedSymbols => {
                "the host's programmed symbols are not drawn, and show as \u{fffd}"
            }
            Undrawn::Graphics => "the host's graphics are not drawn",
            Undrawn::Partitions => {
                "the host divides the screen into partitions, which are not drawn"
            }
            Undrawn::StoredFormats => {
                "the host shows forms that the controller has stored, which are not drawn"
            }
            Undrawn::Printer => {
                "what goes to a printer is not drawn; `detscope decode` shows its text"
            }
            Undrawn::MissedStart => {
                "the screen was begun before the capture was; it is drawn from the next Erase/Write"
            }
        }
    }

    pub fn in_order(order: Order<'_>) -> Option<Undrawn> {
        match order {
            Order::Text(text) if text.bytes.contains(&Character::SHIFT_OUT) => {
                Some(Undrawn::DoubleByte)
            }
            Order::SetAttribute(attribute) => Undrawn::in_attribute(attribute),
            Order::StartFieldExtended(attributes) | Order::ModifyField(attributes) => {
                attributes.iter().find_map(Undrawn::in_attribute)
            }
            _ => None,
        }
    }

    fn in_attribute(attribute: Attribute) -> Option<Undrawn> {
        match attribute {
            Attribute::CharacterSet(CharacterSet::DEFAULT | CharacterSet::APL) => None,
            Attribute::CharacterSet(CharacterSet::DOUBLE_BYTE) => Some(Undrawn::DoubleByte),
            Attribute::CharacterSet(_) => Some(Undrawn::ProgrammedSymbols),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Reported(Vec<Undrawn>);

impl Reported {
    pub fn add(&mut self, undrawn: Undrawn, context: &mut Context<'_>) {
        if !self.0.contains(&undrawn) {
            self.0.push(undrawn);
            context.report(Rule::NotDrawn, format_args!("{}", undrawn.explanation()));
        }
    }
}

/// A screen that carries IND$FILE's data, as it does for terminals without structured fields.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TransferScreen {
    First,
    Later,
}

impl TransferScreen {
    /// Its first cell gives its kind, in a hidden field that starts in the last cell of 80x24.
    pub fn of(screen: &Tn3270Screen) -> Option<TransferScreen> {
        const MARKER: usize = 1919;
        const DATA: u8 = 0xc1;
        const DATA_REQUEST: u8 = 0xc2;
        const CONTROL: u8 = 0xc3;
        const RETRANSMIT: u8 = 0x4c;
        const ACKNOWLEDGED: u8 = 0x81;
        let marker = screen.cells.get(MARKER)?.attribute()?;
        if !(marker.is_protected() && marker.is_numeric()) {
            return None;
        }
        let byte_at = |address: usize| match screen.cells[address].content {
            CellContent::Plain(byte) => Some(byte),
            _ => None,
        };
        match (byte_at(0)?, byte_at(2), byte_at(3)) {
            (CONTROL, Some(ACKNOWLEDGED), Some(ACKNOWLEDGED)) => Some(TransferScreen::First),
            (DATA | DATA_REQUEST | CONTROL | RETRANSMIT, ..) => Some(TransferScreen::Later),
            _ => None,
        }
    }
}
