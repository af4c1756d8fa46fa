//! Puts new values into a script's events.

use std::collections::BTreeMap;
use std::ops::Range;

use super::inputs::{Location, OmittedField, RecordedInput};
use crate::base::encoding::Encoding;
use crate::event::{Head, OwnedEvent};
use crate::wire::telnet::{Origin, TokenKind};

pub struct NewValue {
    pub bytes: Vec<u8>,
    pub is_secret: bool,
}

impl NewValue {
    fn into_event(self, like: &Head, encoding: Encoding) -> OwnedEvent {
        let mut event = OwnedEvent::from_client(like, TokenKind::Data(encoding), self.bytes);
        if self.is_secret {
            event.secret.push(0..event.body.len());
        }
        event
    }
}

pub struct Replacement {
    pub old: Range<usize>,
    pub new: NewValue,
}

struct Addition {
    omitted: OmittedField,
    value: NewValue,
}

#[derive(Default)]
pub struct Edits {
    /// By the event's index.
    replacements: BTreeMap<usize, Vec<Replacement>>,
    /// By the indices of the response's first and last event.
    additions: BTreeMap<(usize, usize), Vec<Addition>>,
}

impl Edits {
    pub fn add(&mut self, input: &RecordedInput, mut value: NewValue) {
        if let Location::Omitted(omitted) = &input.location {
            let response = omitted.response.clone().into_inner();
            self.additions.entry(response).or_default().push(Addition {
                omitted: omitted.clone(),
                value,
            });
            return;
        }
        // The first place gets the whole value, and the others are emptied.
        for place in input.places() {
            let new = NewValue {
                bytes: std::mem::take(&mut value.bytes),
                is_secret: value.is_secret,
            };
            let replacement = Replacement {
                old: place.bytes.clone(),
                new,
            };
            self.replacements
                .entry(place.event as usize)
                .or_default()
                .push(replacement);
        }
    }

    /// Whether any of the input's bytes are replaced.
    pub fn touches(&self, input: &RecordedInput) -> bool {
        input.places().iter().any(|place| {
            let overlaps = |Replacement { old, .. }: &Replacement| {
                old.start < place.bytes.end && place.bytes.start < old.end
            };
            let replacements = self.replacements.get(&(place.event as usize));
            replacements.is_some_and(|replacements| replacements.iter().any(overlaps))
        })
    }

    pub fn replaces_in(&self, event: &OwnedEvent) -> bool {
        self.replacements.contains_key(&(event.head.index as usize))
    }

    /// Works from the end, so that indices and offsets stay true.
    pub fn apply(self, events: &mut Vec<OwnedEvent>) {
        for (index, replacements) in self.replacements {
            events[index] = replaced(&events[index], replacements);
        }
        for ((first, last), additions) in self.additions.into_iter().rev() {
            let mut response: Vec<_> = events.drain(first..=last).collect();
            let encoding = response[0].record_encoding().unwrap_or_default();
            for Addition { omitted, value } in additions {
                let value = value.into_event(&response[response.len() - 1].head, encoding);
                (omitted.add_value)(&mut response, &omitted.input, value);
            }
            events.splice(first..first, response);
        }
        events.retain(|event| !is_emptied(event));
    }
}

pub fn replaced(event: &OwnedEvent, replacements: Vec<Replacement>) -> OwnedEvent {
    let mut body = Vec::new();
    let mut secret = Vec::new();
    let mut add = |bytes: &[u8], is_secret: bool| {
        if is_secret {
            secret.push(body.len()..body.len() + bytes.len());
        }
        body.extend_from_slice(bytes);
    };
    // An event that only stands for text, such as a repeat, gives way to plain data.
    let is_data = matches!(event.kind, TokenKind::Data(_));
    let mut replacements = replacements.into_iter().peekable();
    let mut offset = 0;
    while offset < event.body.len() {
        if let Some(Replacement { old, new }) =
            replacements.next_if(|next| next.old.start <= offset)
        {
            add(&new.bytes, new.is_secret);
            offset = offset.max(old.end);
            continue;
        }
        if is_data {
            add(&event.body[offset..=offset], event.is_secret_at(offset));
        }
        offset += 1;
    }
    for Replacement { new, .. } in replacements {
        add(&new.bytes, new.is_secret);
    }
    let kind = TokenKind::Data(event.record_encoding().unwrap_or_default());
    let mut replaced = OwnedEvent::from_client(&event.head, kind, body);
    for range in secret.into_iter().filter(|range| !range.is_empty()) {
        replaced.add_secret(range);
    }
    replaced
}

fn is_emptied(event: &OwnedEvent) -> bool {
    event.raw.is_empty() && event.origin == Origin::Wire && !matches!(event.kind, TokenKind::Gap(_))
}
