//! Adds a value to a recorded input, for `replay --set`.

use super::reading::message_in;
use crate::base::Side;
use crate::decode::RecordJoiner;
use crate::event::OwnedEvent;
use crate::form::InputField;
use crate::wire::tn3270::{Body, set_buffer_address};

use super::sent::SentText;

/// Places it among the others by its address, as a terminal would.
pub fn add_value(response: &mut Vec<OwnedEvent>, input: &InputField, value: OwnedEvent) {
    let Some((index, offset)) = place_for(input.field.start(), response) else {
        return;
    };
    let address = set_buffer_address(input.field.start()).into();
    let address = OwnedEvent::from_client(&value.head, value.kind, address);
    let event = &response[index];
    let before = event.part(0..offset);
    let after = event.part(offset..event.body.len());
    response.splice(index..=index, [before, address, value, after]);
}

/// The index of an event, and an offset in its body. The input is the last record.
fn place_for(cell: usize, response: &[OwnedEvent]) -> Option<(usize, usize)> {
    const SBA_BYTES: usize = 3;
    let has_missed_bytes = false;
    let mut records = RecordJoiner::new(has_missed_bytes);
    let mut input = None;
    for (index, event) in response.iter().enumerate() {
        let mut event = event.clone();
        event.head.index = index as u64;
        if event.head.from == Side::Client {
            input = records.follow(&event.borrow()).or(input);
        }
    }
    let record = input?;
    let Body::Inbound(inbound) = message_in(&record).body else {
        return None;
    };
    let values = SentText::all_in(inbound.orders);
    let later = values.iter().find(|sent| sent.address > Some(cell));
    let offset = later.map_or(record.bytes.len(), |sent| sent.bytes.start - SBA_BYTES);
    let place = record.places(offset..offset).pop()?;
    Some((place.event as usize, place.bytes.start))
}
