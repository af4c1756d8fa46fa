//! Tells the orders and the screens that are not drawn.

use super::screen::{CellContent, Tn3270Screen};
use crate::terminal::block::Undrawn;
use crate::wire::tn3270::{Attribute, Character, CharacterSet, Order};

pub fn undrawn_in_order(order: Order<'_>) -> Option<Undrawn> {
    match order {
        Order::Text(text) if text.bytes.contains(&Character::SHIFT_OUT) => {
            Some(Undrawn::DoubleByte)
        }
        Order::SetAttribute(attribute) => undrawn_in_attribute(attribute),
        Order::StartFieldExtended(attributes) | Order::ModifyField(attributes) => {
            attributes.iter().find_map(undrawn_in_attribute)
        }
        _ => None,
    }
}

fn undrawn_in_attribute(attribute: Attribute) -> Option<Undrawn> {
    match attribute {
        Attribute::CharacterSet(CharacterSet::DEFAULT | CharacterSet::APL) => None,
        Attribute::CharacterSet(CharacterSet::DOUBLE_BYTE) => Some(Undrawn::DoubleByte),
        Attribute::CharacterSet(_) => Some(Undrawn::ProgrammedSymbols),
        _ => None,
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
