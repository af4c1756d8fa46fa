//! Puts other values into a recorded input, for `replay`. Each is laid out as a terminal would.

use super::reading::message_in;
use super::sign::{MINUS, make_negative, take_minus};
use crate::base::ebcdic::{CodePage, SPACE};
use crate::decode::RecordJoiner;
use crate::event::OwnedEvent;
use crate::form::{Field, FieldEntry, FieldFlags, Filling};
use crate::wire::tn5250::{Address, Body, RecordBuilder, Setting};

/// The cursor's address and the AID.
const HEADING_BYTES: usize = 3;
const ZERO: u8 = 0xf0;

/// Each value follows its field's address.
pub fn refill_modified(recorded: &[OwnedEvent], filling: Filling<'_>) -> Option<Vec<OwnedEvent>> {
    refill(recorded, filling, |record, entry, _| {
        record.move_to(Address::of(entry.field.position));
    })
}

/// Each value fills its field.
pub fn refill_all(recorded: &[OwnedEvent], filling: Filling<'_>) -> Option<Vec<OwnedEvent>> {
    refill(recorded, filling, |_, entry, bytes| {
        bytes.resize(sent_length(&entry.field.field), SPACE);
    })
}

/// The header and the key stay. `prepare` comes before each value.
fn refill(
    recorded: &[OwnedEvent],
    filling: Filling<'_>,
    prepare: fn(&mut RecordBuilder, &FieldEntry<'_>, &mut Vec<u8>),
) -> Option<Vec<OwnedEvent>> {
    let mut records = RecordJoiner::from_start();
    let old = recorded
        .iter()
        .find_map(|event| records.follow(&event.borrow()))?;
    let input = match message_in(&old, &Setting::default()).body {
        Body::Input(input) => input,
        Body::Key(..) => return Some(recorded.into()),
        _ => return None,
    };
    let cursor = filling.cursor.map_or(input.cursor, |cell| {
        Address::of(filling.offer.size.position(cell))
    });
    let mut record = RecordBuilder::input(
        &old.bytes[..input.data.offset - HEADING_BYTES],
        cursor,
        input.aid,
    );
    let mut secret = Vec::new();
    for entry in &filling.entries {
        let field = &entry.field.field;
        let mut bytes: Vec<u8> = entry
            .value
            .iter()
            .flat_map(|event| event.body.clone())
            .collect();
        if field.has(FieldFlags::SELECTABLE) && bytes.is_empty() {
            continue;
        }
        if entry.field.preset.as_ref() != Some(&bytes) {
            bytes = as_typed(bytes, field, old.code_page);
        }
        prepare(&mut record, entry, &mut bytes);
        let place = record.value(&bytes);
        if entry.value.iter().any(|event| !event.secret.is_empty()) {
            secret.push(place);
        }
    }
    let (first, end_of_record) = (recorded.first()?, recorded.last()?);
    let mut data = OwnedEvent::from_client(&first.head, first.kind, record.finish());
    for bytes in secret {
        data.add_secret(bytes);
    }
    Some(vec![data, end_of_record.clone()])
}

fn sent_length(field: &Field) -> usize {
    field.cells().len() - usize::from(field.has(FieldFlags::SIGNED))
}

/// What is sent once a user has typed the value and left the field.
fn as_typed(mut bytes: Vec<u8>, field: &Field, page: CodePage) -> Vec<u8> {
    if field.has(FieldFlags::UPPER_CASE) {
        for byte in &mut bytes {
            let capital = page.encode(&page.decode(&[*byte]).to_uppercase());
            if let Some(&[capital]) = capital.as_deref() {
                *byte = capital;
            }
        }
    }
    if !field.has(FieldFlags::RIGHT_JUSTIFIED) {
        return bytes;
    }
    let is_signed = field.has(FieldFlags::SIGNED);
    let has_leading_minus = is_signed && bytes.first() == Some(&MINUS);
    let is_negative = has_leading_minus || (is_signed && take_minus(&mut bytes));
    while bytes.pop_if(|byte| *byte == SPACE).is_some() {}
    let digits = &bytes[usize::from(has_leading_minus)..];
    if digits.is_empty() {
        return Vec::new();
    }
    let filler = if field.has(FieldFlags::ZERO_FILLED) {
        ZERO
    } else {
        SPACE
    };
    let mut adjusted = vec![filler; sent_length(field).saturating_sub(digits.len())];
    adjusted.extend(digits);
    if is_negative {
        make_negative(&mut adjusted);
    }
    adjusted
}
