//! Adds a value to a recorded response, for `replay --set`.

use crate::base::Side;
use crate::event::OwnedEvent;
use crate::form::InputField;
use crate::wire::det::{Op, Parameters};
use crate::wire::telnet::{Ending, TelnetOption, TokenKind};

/// Places the value as the recorded terminal placed its own: by address, or else by separators.
pub fn add_value(response: &mut Vec<OwnedEvent>, input: &InputField, value: OwnedEvent) {
    let head = value.head;
    let subcommand = |op: Op, parameters: Parameters<'_>| {
        let kind = TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper);
        OwnedEvent::from_client(&head, kind, op.encode(parameters, head.dialect))
    };
    // The index of the event at which each input field's value starts, or would.
    let mut starts = vec![0];
    for (index, event) in response.iter().enumerate() {
        if op_of(event) == Some(Op::FieldSeparator) {
            starts.push(index + 1);
        }
    }
    let mut at = response
        .iter()
        .rposition(is_field_data)
        .map_or(0, |last| last + 1);
    let mut new = Vec::new();
    if response
        .iter()
        .any(|event| op_of(event) == Some(Op::DataTransmit))
    {
        new.push(subcommand(
            Op::DataTransmit,
            Parameters::Position(input.position),
        ));
    } else if let Some(&start) = starts.get(input.ordinal) {
        at = start;
    } else {
        let missing = input.ordinal + 1 - starts.len();
        new.resize(missing, subcommand(Op::FieldSeparator, Parameters::None));
    }
    new.push(value);
    response.splice(at..at, new);
}

/// `None` for anything but a subcommand of the terminal's.
fn op_of(event: &OwnedEvent) -> Option<Op> {
    match event.head.from {
        Side::Client => event.borrow().subcommand()?.op,
        Side::Server => None,
    }
}

fn is_field_data(event: &OwnedEvent) -> bool {
    match event.kind {
        TokenKind::Data(_) => event.head.from == Side::Client,
        _ => matches!(
            op_of(event),
            Some(Op::DataTransmit | Op::FieldSeparator | Op::Repeat)
        ),
    }
}
