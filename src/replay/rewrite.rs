//! Puts new values into a script's events, as they are sent.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::event::{OwnedEvent, Place};
use crate::wire::telnet::TokenKind;

#[derive(Clone, Default)]
pub struct NewValue {
    /// As the user gave it.
    pub text: String,
    pub bytes: Vec<u8>,
    pub is_secret: bool,
}

impl NewValue {
    /// As data among the events of the response that `like` is of.
    pub fn event(&self, like: &OwnedEvent) -> OwnedEvent {
        let kind = TokenKind::Data(like.record_encoding().unwrap_or_default());
        let mut event = OwnedEvent::from_client(&like.head, kind, self.bytes.clone());
        if self.is_secret {
            event.add_secret(0..event.body.len());
        }
        event
    }
}

#[derive(Clone)]
struct Replacement {
    old: Range<usize>,
    new: NewValue,
}

/// By the index of their event, and in order within it.
#[derive(Clone, Default)]
pub struct Replacements(BTreeMap<usize, Vec<Replacement>>);

impl Replacements {
    /// The first place gets the whole value, and the others are emptied.
    pub fn add(&mut self, places: &[Place], mut value: NewValue) {
        for place in places {
            let of_event = self.0.entry(place.event as usize).or_default();
            of_event.retain(|earlier| earlier.old != place.bytes);
            let later = of_event.partition_point(|other| other.old.start < place.bytes.start);
            let old = place.bytes.clone();
            let new = std::mem::take(&mut value);
            of_event.insert(later, Replacement { old, new });
        }
    }

    /// Whether any of these bytes are replaced.
    pub fn touch(&self, places: &[Place]) -> bool {
        places.iter().any(|place| {
            let overlaps = |Replacement { old, .. }: &Replacement| {
                old.start < place.bytes.end && place.bytes.start < old.end
            };
            self.of(place.event as usize).iter().any(overlaps)
        })
    }

    pub fn are_in(&self, index: usize) -> bool {
        self.0.contains_key(&index)
    }

    fn of(&self, index: usize) -> &[Replacement] {
        self.0.get(&index).map_or(&[], Vec::as_slice)
    }

    /// What is sent for some bytes of the event at `index`. `None` if that is nothing.
    pub fn apply(
        &self,
        events: &[OwnedEvent],
        index: usize,
        bytes: Range<usize>,
    ) -> Option<OwnedEvent> {
        let event = &events[index];
        let is_data = matches!(event.kind, TokenKind::Data(_));
        // An event that only stands for text, such as a repeat, is kept whole or gives way to data.
        if !self.are_in(index) && (!is_data || bytes.len() == event.body.len()) {
            return Some(event.clone());
        }
        let kept = |bytes: Range<usize>| is_data.then(|| event.part(bytes));
        let mut pieces = Vec::new();
        let mut copied = bytes.start;
        for Replacement { old, new } in self.of(index) {
            if copied <= old.start && old.end <= bytes.end {
                pieces.extend(kept(copied..old.start));
                pieces.push(new.event(event));
                copied = old.end;
            }
        }
        pieces.extend(kept(copied..bytes.end));
        let mut joined = NewValue::default().event(event);
        for piece in pieces {
            let start = joined.body.len();
            joined.body.extend(piece.body);
            for secret in piece.secret {
                joined.add_secret(start + secret.start..start + secret.end);
            }
        }
        joined.encode_raw();
        (!joined.body.is_empty()).then_some(joined)
    }
}
