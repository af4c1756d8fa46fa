//! Reports what is malformed in a record, whatever the screen is.

use crate::base::Side;
use crate::base::ebcdic::ASTERISK;
use crate::check::Rule;
use crate::record::Record;
use crate::terminal::context::Context;
use crate::wire::tn3270::{Body, Header, Message, Order, Orders, StructuredField};

/// One finding is enough for a record. None quotes a byte of input, which may be a password's.
pub fn check(record: &Record, message: Message<'_>, context: &mut Context<'_>) {
    let from = record.head.from;
    if let Some(header) = message
        .header
        .filter(|header| header.is_negative_response())
    {
        let text = format_args!("the {from} rejects message {}", header.sequence);
        context.report_on(from, Rule::RecordRejected, text);
    }
    if record.is_whole()
        && !is_masked(message)
        && let Some(fault) = fault_in(record, message)
    {
        context.report_on(from, Rule::RecordMalformed, format_args!("{fault}"));
    }
}

/// Whether a redaction has left nothing of it. Release 0.1's did so to all that a client sent.
fn is_masked(message: Message<'_>) -> bool {
    matches!(message.body, Body::Unreadable(data) if data.bytes.iter().all(|&byte| byte == ASTERISK))
}

fn fault_in(record: &Record, message: Message<'_>) -> Option<String> {
    let lacks_header = record.head.framing.has_header() && message.header.is_none();
    match message.body {
        Body::Unreadable(data) if lacks_header && data.bytes.len() < Header::LENGTH => {
            Some("the record is shorter than a TN3270E header".into())
        }
        Body::Unreadable(_) if lacks_header => Some("the TN3270E header has an unknown data type".into()),
        Body::Unreadable(data) => Some(match record.head.from {
            Side::Server => format!("the record starts with {:#04x}, which is no command", data.bytes[0]),
            Side::Client => "the record does not start with an AID and a cursor address".into(),
        }),
        Body::Outbound(outbound) => fault_in_orders(outbound.orders),
        Body::Inbound(inbound) => fault_in_orders(inbound.orders),
        Body::StructuredFields(mut fields) => fields.find_map(|field| match field {
            StructuredField::Malformed(data) => Some(format!(
                "the structured field at byte {} of the record has a wrong length, or an unknown command",
                data.offset
            )),
            StructuredField::Outbound { command, .. } => fault_in_orders(command.orders),
            StructuredField::Inbound { input, .. } => fault_in_orders(input.orders),
            _ => None,
        }),
        _ => None,
    }
}

fn fault_in_orders(mut orders: Orders<'_>) -> Option<String> {
    loop {
        let offset = orders.0.offset;
        match orders.next()? {
            Order::Unknown(_) => {
                return Some(format!(
                    "byte {offset} of the record is neither an order nor a character"
                ));
            }
            order @ Order::Unfinished(_) => {
                return Some(format!("the record ends within the order {}", order.name()));
            }
            _ => {}
        }
    }
}
