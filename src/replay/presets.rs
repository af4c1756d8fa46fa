//! Values that the server wrote and the terminal only sent back, such as a token in a hidden field.
//! A terminal would send the live server's, so a replay does too.

use foldhash::HashMap;

use super::form_reader::FormReader;
use super::rewrite::{NewValue, Replacement, replaced};
use super::script::Script;
use crate::base::Position;
use crate::event::{OwnedEvent, Place};
use crate::step::Step;

/// The part of a value that is in one event.
struct ValuePiece {
    field: Position,
    place: Place,
    is_first: bool,
}

/// By the index of their event.
#[derive(Default)]
pub struct Presets(HashMap<usize, Vec<ValuePiece>>);

impl Presets {
    /// The script's own forms are those from before any `--set`, so its events are read again.
    pub fn of(script: &Script) -> Presets {
        let mut presets = Presets::default();
        let mut values = script
            .steps
            .iter()
            .filter_map(Step::form)
            .flat_map(|form| &form.values);
        if !values.any(|value| value.is_preset) {
            return presets;
        }
        let mut reader = FormReader::new(script.start.opening.handshake, &script.settings);
        let forms = script
            .events
            .iter()
            .filter_map(|event| reader.read(event).form);
        for value in forms.flat_map(|form| form.values) {
            let Some(field) = value.position.filter(|_| value.is_preset) else {
                continue;
            };
            for (index, place) in value.places.into_iter().enumerate() {
                let pieces = presets.0.entry(place.event as usize).or_default();
                let is_first = index == 0;
                pieces.push(ValuePiece {
                    field,
                    place,
                    is_first,
                });
            }
        }
        presets
    }

    /// The script's event at `index`, with what `live` gives for its fields. `None` if that is
    /// nothing.
    pub fn refresh(
        &self,
        index: usize,
        event: &OwnedEvent,
        live: impl Fn(Position) -> Option<Vec<u8>>,
    ) -> Option<OwnedEvent> {
        let mut replacements = Vec::new();
        for piece in self.0.get(&index)? {
            let Some(value) = live(piece.field) else {
                continue;
            };
            let old = piece.place.bytes.clone();
            let new = NewValue {
                bytes: if piece.is_first { value } else { Vec::new() },
                is_secret: event.is_secret_at(old.start),
            };
            replacements.push(Replacement { old, new });
        }
        (!replacements.is_empty()).then(|| replaced(event, replacements))
    }
}
