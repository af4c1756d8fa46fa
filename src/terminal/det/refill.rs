//! Puts other values into a recorded response, for `replay`.

use std::iter::repeat_n;

use crate::event::OwnedEvent;
use crate::form::Filling;
use crate::wire::det::{Op, Parameters};
use crate::wire::telnet::{Ending, TelnetOption, TokenKind};

/// Places the values as the recorded terminal placed its own: by address, or else by separators.
pub fn refill(recorded: &[OwnedEvent], filling: Filling<'_>) -> Option<Vec<OwnedEvent>> {
    let head = recorded.first()?.head;
    let subcommand = |op: Op, parameters: Parameters<'_>| {
        let kind = TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper);
        OwnedEvent::from_client(&head, kind, op.encode(parameters, head.dialect))
    };
    let has = |op| recorded.iter().any(|event| op_of(event) == Some(op));
    // In RFC 731's dialect, one address may come before values that separators part.
    let is_addressed = has(Op::DataTransmit) && !has(Op::FieldSeparator);
    let start = recorded.iter().position(is_field_data).unwrap_or(0);
    let mut response = recorded[..start].to_vec();
    let separator = subcommand(Op::FieldSeparator, Parameters::None);
    let mut ordinal = None;
    for entry in filling.entries {
        if is_addressed || (ordinal.is_none() && has(Op::DataTransmit)) {
            let cell = entry.field.field.start() + entry.offset;
            let address = Parameters::Position(filling.offer.size.position(cell));
            response.push(subcommand(Op::DataTransmit, address));
        } else {
            let passed = entry.field.ordinal - ordinal.unwrap_or(0);
            response.extend(repeat_n(separator.clone(), passed));
        }
        ordinal = Some(entry.field.ordinal);
        response.extend(entry.value);
    }
    // An application may count on a value for each field.
    if has(Op::FieldSeparator) {
        let passed = filling.offer.fields.last()?.ordinal - ordinal.unwrap_or(0);
        response.extend(repeat_n(separator, passed));
    }
    let rest = recorded[start..].iter();
    response.extend(rest.filter(|event| !is_field_data(event)).cloned());
    Some(response)
}

fn op_of(event: &OwnedEvent) -> Option<Op> {
    event.borrow().subcommand()?.op
}

fn is_field_data(event: &OwnedEvent) -> bool {
    matches!(event.kind, TokenKind::Data(_))
        || matches!(
            op_of(event),
            Some(Op::DataTransmit | Op::FieldSeparator | Op::Repeat)
        )
}
