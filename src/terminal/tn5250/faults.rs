//! Reports what is malformed in a record, whatever the screen is.

use crate::base::ebcdic::ASTERISK;
use crate::base::hex;
use crate::check::Rule;
use crate::record::Record;
use crate::terminal::context::Context;
use crate::wire::RecordCursor;
use crate::wire::tn5250::{
    Body, CODE_BYTES, Command, CommandCode, Message, Order, Orders, code_at,
};

/// One finding is enough for a record. None quotes a byte of input, which may be a password's.
pub fn check(record: &Record, message: &Message<'_>, context: &mut Context<'_>) {
    let from = record.head.from;
    if let Some(text) = rejection_in(&message.body) {
        context.report_on(from, Rule::RecordRejected, format_args!("{text}"));
    }
    let may_be_reply = context.telnet().coverage.is_partial();
    if record.is_whole()
        && let Some(fault) = fault_in(record, message, may_be_reply)
    {
        context.report_on(from, Rule::RecordMalformed, format_args!("{fault}"));
    }
}

fn rejection_in(body: &Body<'_>) -> Option<String> {
    match body {
        Body::Rejection(data) => {
            let code = &data.bytes[..data.bytes.len().min(CODE_BYTES)];
            Some(format!(
                "the terminal rejects a record, with the code {}",
                hex::encode(code)
            ))
        }
        Body::Startup(response) if response.is_refusal() => Some(match response.meaning() {
            Some(meaning) => format!(
                "the host refuses the session: {meaning} ({})",
                response.code()
            ),
            None => "the host refuses the session".into(),
        }),
        _ => None,
    }
}

/// Whether a redaction has left nothing of it, as that of release 0.2 does.
fn is_masked(data: RecordCursor<'_>) -> bool {
    data.bytes.iter().all(|&byte| byte == ASTERISK)
}

/// `may_be_reply` says that the capture may have missed what the host has asked for.
fn fault_in(record: &Record, message: &Message<'_>, may_be_reply: bool) -> Option<String> {
    let header = match (message.header, &message.body) {
        (_, Body::Unreadable(data)) if is_masked(*data) => return None,
        (None, _) => return Some("the record has no 5250 header".into()),
        (Some(header), _) => header,
    };
    let (stated, length) = (usize::from(header.length), record.bytes.len());
    // A doubled 255 becomes two masks.
    let has_grown_by_masks =
        length > stated && record.bytes.windows(2).any(|pair| pair == [ASTERISK; 2]);
    if stated != length && !has_grown_by_masks {
        return Some(format!(
            "the header states {stated} bytes, and the record has {length}"
        ));
    }
    if header.flow == 0 && header.opcode.name().is_none() {
        return Some(format!(
            "the header has the unknown opcode {}",
            header.opcode
        ));
    }
    match &message.body {
        Body::Commands(commands) => commands.clone().find_map(fault_in_command),
        Body::Unreadable(_) if header.is_startup_response() => {
            Some("the start-up response is too short".into())
        }
        Body::Unreadable(_) if !may_be_reply => {
            Some("the record does not start with a cursor address and an AID".into())
        }
        _ => None,
    }
}

fn fault_in_command(command: Command<'_>) -> Option<String> {
    match command {
        Command::Write { orders, .. } | Command::WriteErrorCode { orders, .. } => {
            fault_in_orders(orders)
        }
        Command::Unreadable(data) if !is_masked(data) => {
            Some(match code_at(data.bytes).and_then(CommandCode::name) {
                Some(name) => format!("{name} at byte {} of the record is cut short", data.offset),
                None => format!("byte {} of the record begins no command", data.offset),
            })
        }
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
            order @ Order::Unfinished(..) => {
                return Some(format!("the record ends within the order {}", order.name()));
            }
            Order::Structure(structure) if structure.is_too_short() => {
                return Some(format!(
                    "{} at byte {offset} of the record is too short",
                    structure.name()
                ));
            }
            _ => {}
        }
    }
}
