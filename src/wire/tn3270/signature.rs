//! Tells 3270 records by their bytes, where the negotiation or a record's start was not captured.

use super::codes::{Aid, Command};
use super::header::{DataType, Header};
use super::message::{Body, Message};
use super::order::{Order, Orders};
use super::structured::StructuredField;
use crate::base::Side;
use crate::wire::RecordCursor;

/// Whether a record that starts so has a TN3270E header. Some commands have the code of a data
/// type, but what follows them is no pair of flags.
pub fn has_header(start: &[u8]) -> bool {
    matches!(*start, [data_type, 0..=7, 0..=2, ..] if DataType(data_type).name().is_some())
}

/// Whether the bytes, which have no header, are the start of a record and not text in its middle.
/// Commands and AIDs are mostly letters and digits, so the first byte says little.
pub fn is_record_start(bytes: &[u8], from: Side) -> bool {
    match Message::parse_plain(bytes, from).body {
        Body::Outbound(mut write) => match write.orders.next() {
            Some(first) => !matches!(first, Order::Text(_) | Order::Unknown(_)),
            None => bytes.len() <= 2,
        },
        Body::Inbound(input) if input.aid.is_short() => bytes.len() == 1,
        Body::Inbound(input) if bytes.len() <= 3 => {
            input.aid == Aid::ENTER && input.cursor.is_some()
        }
        Body::Inbound(input) => input.lists_fields(),
        Body::StructuredFields(mut fields) => fields
            .next()
            .is_some_and(|first| !matches!(first, StructuredField::Malformed(_))),
        _ => false,
    }
}

/// Which side sent a record that starts so, if its start is one that other protocols hardly have: a
/// write or a key, an order where it belongs, and no stray byte in what follows.
pub fn sender(start: &[u8]) -> Option<Side> {
    const EXAMINED_BYTES: usize = 64;
    let mut data = &start[..start.len().min(EXAMINED_BYTES)];
    if has_header(data) {
        data = data
            .get(Header::LENGTH..)
            .filter(|_| DataType(data[0]) == DataType::DATA)?;
    }
    let is_from = |side: &Side| {
        let mut orders = match Message::parse_plain(data, *side).body {
            Body::Outbound(write) => write.orders,
            Body::Inbound(input) => input.orders,
            _ => return false,
        };
        let is_placed = matches!(
            orders.next(),
            Some(Order::SetBufferAddress(_) | Order::StartField(_) | Order::StartFieldExtended(_))
        );
        is_placed
            && !orders.any(|order| matches!(order, Order::Unknown(_)))
            && str::from_utf8(data).is_err()
    };
    [Side::Server, Side::Client].into_iter().find(is_from)
}

/// Whether the bytes are of the 3270 data stream, and of no other thing that Telnet carries.
/// `is_ended` says that an EOR follows them.
pub fn is_data_stream(bytes: &[u8], from: Side, is_ended: bool) -> bool {
    let is_text = str::from_utf8(bytes).is_ok();
    if has_header(bytes) && (is_ended || has_fields(bytes)) {
        return true;
    }
    if is_text {
        return false;
    }
    let is_key = from == Side::Client && bytes.len() == 3 && Aid(bytes[0]).function_key().is_some();
    has_fields(bytes)
        || (from == Side::Server && (sender(bytes) == Some(from) || begins_write(bytes)))
        || (is_ended && (is_key || is_record_start(bytes, from) || is_ebcdic(bytes)))
}

/// Whether the bytes, however few, could be the start of a write, and could not be text.
pub fn may_begin_write(bytes: &[u8]) -> bool {
    let with_control_character = [bytes[0], 0];
    let message = Message::parse_plain(&with_control_character, Side::Server);
    matches!(message.body, Body::Outbound(_)) && str::from_utf8(bytes).is_err()
}

pub fn begins_with_command(bytes: &[u8]) -> bool {
    bytes
        .first()
        .copied()
        .and_then(Command::from_code)
        .is_some()
}

/// Whether they are a write as far as they go, with an order that places some text.
fn begins_write(bytes: &[u8]) -> bool {
    const FEWEST_LETTERS: usize = 4;
    let Body::Outbound(write) = Message::parse_plain(bytes, Side::Server).body else {
        return false;
    };
    OrderCounts::of(write.orders, 0)
        .is_some_and(|tally| tally.placing > 0 && tally.letters >= FEWEST_LETTERS)
}

/// Whether several orders place text, with no byte between them that a 3270 would not take.
fn has_fields(bytes: &[u8]) -> bool {
    /// So many bytes may be a header and a command, or the end of an order.
    const LEAD: usize = 8;
    const TELLING_ORDERS: usize = 2;
    OrderCounts::of(Orders(RecordCursor::new(bytes)), LEAD)
        .is_some_and(|tally| tally.placing >= TELLING_ORDERS && tally.letters >= tally.placing)
}

#[derive(Default)]
struct OrderCounts {
    /// The orders that set an address or start a field.
    placing: usize,
    letters: usize,
}

impl OrderCounts {
    /// `None` if a byte past the first `lead` is no order and no character.
    fn of(mut orders: Orders<'_>, lead: usize) -> Option<OrderCounts> {
        let mut tally = OrderCounts::default();
        while let Some(order) = orders.next() {
            match order {
                Order::Unknown(_) if orders.0.offset > lead => return None,
                Order::Text(text) => {
                    tally.letters += text.bytes.iter().filter(|&&byte| is_common(byte)).count()
                }
                Order::SetBufferAddress(_) | Order::StartField(_) => tally.placing += 1,
                Order::StartFieldExtended(attributes) if attributes.field().is_some() => {
                    tally.placing += 1
                }
                _ => {}
            }
        }
        Some(tally)
    }
}

/// Text in GBK or KOI8 has about half of its bytes among these, and EBCDIC nearly all.
fn is_ebcdic(bytes: &[u8]) -> bool {
    const SHORTEST: usize = 4;
    const ORDER_BYTES: usize = 2;
    let common = bytes.iter().filter(|&&byte| is_common(byte)).count();
    let is_ascii_layout = |byte: &u8| matches!(byte, b' ' | b'\n' | 0x1b);
    common >= SHORTEST
        && 5 * (common + ORDER_BYTES) >= 4 * bytes.len()
        && !bytes.iter().any(is_ascii_layout)
}

/// The space, and the letters and digits.
fn is_common(byte: u8) -> bool {
    matches!(byte | 0x40, 0xc1..=0xc9 | 0xd1..=0xd9 | 0xe2..=0xe9)
        || matches!(byte, 0x40 | 0xf0..=0xf9)
}
