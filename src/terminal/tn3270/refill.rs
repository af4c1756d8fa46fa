//! Puts other values into a recorded input, for `replay`.

use super::reading::message_in;
use crate::decode::RecordJoiner;
use crate::event::OwnedEvent;
use crate::form::Filling;
use crate::wire::tn3270::{Aid, Body, set_buffer_address};

/// The header and the key stay, and each value follows its field's address.
pub fn refill(recorded: &[OwnedEvent], filling: Filling<'_>) -> Option<Vec<OwnedEvent>> {
    let mut records = RecordJoiner::from_start();
    let record = recorded
        .iter()
        .find_map(|event| records.follow(&event.borrow()))?;
    let Body::Inbound(inbound) = message_in(&record).body else {
        return None;
    };
    // It sends the addresses of what is selected, and no values.
    if inbound.aid == Aid::SELECTOR_PEN {
        return None;
    }
    // A key such as CLEAR is sent alone.
    let Some(cursor) = filling.cursor.filter(|_| inbound.cursor.is_some()) else {
        return Some(recorded.into());
    };
    let (first, end_of_record) = (recorded.first()?, recorded.last()?);
    let data = |bytes: &[u8]| OwnedEvent::from_client(&first.head, first.kind, bytes.into());
    let [_, cursor @ ..] = set_buffer_address(cursor);
    let heading = &record.bytes[..inbound.orders.0.offset - cursor.len()];
    let mut response = vec![data(heading), data(&cursor)];
    for entry in filling.entries {
        response.push(data(&set_buffer_address(entry.field.field.start())));
        response.extend(entry.value);
    }
    response.push(end_of_record.clone());
    Some(response)
}
