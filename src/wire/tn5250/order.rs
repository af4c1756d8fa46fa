//! The orders and text of a write.

use super::attribute::{Attribute, ExtendedAttribute, Plane};
use super::codes::{EA, ESC, IC, MC, RA, SBA, SF, SOH, TD, WDSF, WEA, is_text};
use super::field::{FieldDefinition, FormatHeader};
use super::structured::Structure;
use crate::base::{Position, Size};
use crate::wire::RecordCursor;

/// A row and a column, each from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub row: u8,
    pub column: u8,
}

impl Address {
    /// Where the attribute of a field in the first cell goes (RFC 1205, section 5.2).
    pub const BEFORE_FIRST: Address = Address { row: 1, column: 0 };

    pub fn take(data: &mut RecordCursor<'_>) -> Option<Address> {
        data.array().map(|[row, column]| Address { row, column })
    }

    pub fn of(position: Position) -> Address {
        Address {
            row: position.y as u8 + 1,
            column: position.x as u8 + 1,
        }
    }

    pub fn position(self) -> Option<Position> {
        Some(Position {
            x: self.column.checked_sub(1)?.into(),
            y: self.row.checked_sub(1)?.into(),
        })
    }

    /// `None` if it is off the screen.
    pub fn cell(self, size: Size) -> Option<usize> {
        let position = self
            .position()
            .filter(|&position| size.contains(position))?;
        Some(size.index(position))
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "row {}, column {}", self.row, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order<'a> {
    Text(RecordCursor<'a>),
    /// Any bytes, each for one cell.
    TransparentData(RecordCursor<'a>),
    Attribute(Attribute),
    ExtendedAttribute(ExtendedAttribute),
    SetBufferAddress(Address),
    InsertCursor(Address),
    MoveCursor(Address),
    /// Like EA, it includes the cell at which it stops.
    RepeatToAddress {
        stop: Address,
        byte: u8,
    },
    EraseToAddress {
        stop: Address,
        planes: &'a [u8],
    },
    StartOfHeader(FormatHeader),
    StartOfField(FieldDefinition<'a>),
    Structure(Structure<'a>),
    /// A byte that is neither an order nor a character.
    Unknown(u8),
    /// The record ends within the order that has this code. These are its operands so far.
    Unfinished(u8, RecordCursor<'a>),
}

impl Order<'_> {
    pub fn name(self) -> &'static str {
        let code = match self {
            Order::Text(_) => return "TEXT",
            Order::Attribute(_) => return "ATTRIBUTE",
            Order::Structure(structure) => return structure.name(),
            Order::TransparentData(_) => TD,
            Order::ExtendedAttribute(_) => WEA,
            Order::SetBufferAddress(_) => SBA,
            Order::InsertCursor(_) => IC,
            Order::MoveCursor(_) => MC,
            Order::RepeatToAddress { .. } => RA,
            Order::EraseToAddress { .. } => EA,
            Order::StartOfHeader(_) => SOH,
            Order::StartOfField(_) => SF,
            Order::Unknown(code) | Order::Unfinished(code, _) => code,
        };
        match code {
            SOH => "SOH",
            RA => "RA",
            EA => "EA",
            TD => "TD",
            SBA => "SBA",
            WEA => "WEA",
            IC => "IC",
            MC => "MC",
            WDSF => "WDSF",
            SF => "SF",
            _ => "UNKNOWN",
        }
    }

    pub fn address(self) -> Option<Address> {
        match self {
            Order::SetBufferAddress(address)
            | Order::InsertCursor(address)
            | Order::MoveCursor(address)
            | Order::RepeatToAddress { stop: address, .. }
            | Order::EraseToAddress { stop: address, .. } => Some(address),
            _ => None,
        }
    }
}

/// They end with the record, or at the next command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders<'a>(pub RecordCursor<'a>);

impl<'a> Iterator for Orders<'a> {
    type Item = Order<'a>;

    fn next(&mut self) -> Option<Order<'a>> {
        if is_text(self.0.first().filter(|&byte| byte != ESC)?) {
            return Some(Order::Text(self.0.take_while(is_text)));
        }
        let code = self.0.byte()?;
        let operands = self.0;
        Some(self.with_operands(code).unwrap_or_else(|| {
            self.0.take_rest();
            Order::Unfinished(code, operands)
        }))
    }
}

impl<'a> Orders<'a> {
    /// Takes all up to the next command.
    pub fn take(data: &mut RecordCursor<'a>) -> Orders<'a> {
        let start = *data;
        let mut orders = Orders(start);
        orders.by_ref().for_each(drop);
        *data = orders.0;
        Orders(start.up_to(orders.0))
    }

    fn with_operands(&mut self, code: u8) -> Option<Order<'a>> {
        let data = &mut self.0;
        Some(match code {
            SBA => Order::SetBufferAddress(Address::take(data)?),
            IC => Order::InsertCursor(Address::take(data)?),
            MC => Order::MoveCursor(Address::take(data)?),
            RA => Order::RepeatToAddress {
                stop: Address::take(data)?,
                byte: data.byte()?,
            },
            EA => {
                let stop = Address::take(data)?;
                // The length counts its own byte.
                let count = data.byte()?.saturating_sub(1);
                let planes = data.take(count.into())?.bytes;
                Order::EraseToAddress { stop, planes }
            }
            SOH => Order::StartOfHeader(FormatHeader::take(data)?),
            SF => Order::StartOfField(FieldDefinition::take(data)?),
            TD => {
                let length = data.number()?;
                Order::TransparentData(data.take(length.into())?)
            }
            WEA => Order::ExtendedAttribute(ExtendedAttribute {
                plane: Plane(data.byte()?),
                value: data.byte()?,
            }),
            WDSF => Order::Structure(Structure::take(data)?),
            _ => Attribute::of(code).map_or(Order::Unknown(code), Order::Attribute),
        })
    }
}
