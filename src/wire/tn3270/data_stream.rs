//! A host's command or a terminal's input, which a record or a structured field may hold.

use super::attribute::Wcc;
use super::codes::{Aid, Command};
use super::order::{self, Order, Orders};
use crate::wire::RecordCursor;

/// SOH, `%`, `/` and STX, which the test request key sends in place of an AID and a cursor.
const TEST_REQUEST_HEADING: [u8; 4] = [0x01, 0x6c, 0x61, 0x02];

/// A command other than Write Structured Field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outbound<'a> {
    pub command: Command,
    pub wcc: Option<Wcc>,
    pub orders: Orders<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inbound<'a> {
    pub aid: Aid,
    pub cursor: Option<usize>,
    pub orders: Orders<'a>,
}

impl<'a> Outbound<'a> {
    pub fn parse(mut data: RecordCursor<'a>) -> Option<Outbound<'a>> {
        let command = Command::from_code(data.byte()?)?;
        let mut wcc = None;
        if command.is_write() {
            wcc = data.byte().map(Wcc::from_bits_retain);
        } else {
            // Terminals pass over whatever follows the other commands.
            data.take_rest();
        }
        Some(Outbound {
            command,
            wcc,
            orders: Orders(data),
        })
    }
}

impl<'a> Inbound<'a> {
    pub fn parse(mut data: RecordCursor<'a>) -> Option<Inbound<'a>> {
        let mut aid = Aid::TEST_REQUEST;
        let mut cursor = None;
        if data.bytes.starts_with(&TEST_REQUEST_HEADING) {
            data.take(TEST_REQUEST_HEADING.len());
        } else {
            aid = Aid(data.byte()?);
            aid.name()?;
            if !data.bytes.is_empty() {
                cursor = Some(order::address(data.array()?));
            }
        }
        Some(Inbound {
            aid,
            cursor,
            orders: Orders(data),
        })
    }

    /// Only the reply to Read Buffer has the attributes of fields in it.
    pub fn has_field_attributes(mut self) -> bool {
        self.orders.any(|order| order.field_attribute().is_some())
    }

    /// Whether it begins as a read of modified fields does, or ends before that could show.
    pub fn lists_fields(mut self) -> bool {
        matches!(self.orders.next(), None | Some(Order::SetBufferAddress(_)))
    }
}
