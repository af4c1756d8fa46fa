//! Finds the live form's field for each value of a recorded response, by its label.

use super::inputs::{InputKind, RecordedInput};
use super::rewrite::{NewValue, Replacements};
use super::script::Script;
use crate::base::Position;
use crate::event::OwnedEvent;
use crate::form::{FieldEntry, FieldFlags, Filling, Form, Offer, OfferedField};

/// One form, as the recorded server and the live one have laid it out.
pub struct Layouts<'a> {
    pub recorded: &'a Offer,
    pub live: &'a Offer,
    /// The rows that the two do not have in common.
    pub differing_rows: Vec<u16>,
    /// Where each has put the cursor. `None` if the two are one form.
    pub cursors: Option<(Position, Position)>,
}

impl<'a> Layouts<'a> {
    pub fn same(offer: &'a Offer) -> Layouts<'a> {
        Layouts {
            recorded: offer,
            live: offer,
            differing_rows: Vec::new(),
            cursors: None,
        }
    }

    fn recorded_at(&self, position: Option<Position>) -> Option<&'a OfferedField> {
        let mut fields = self.recorded.fields.iter();
        fields.find(|field| Some(field.position) == position)
    }

    /// The live input with the same label, and as many namesakes before it.
    fn counterpart(&self, recorded: &OfferedField) -> Option<&'a OfferedField> {
        let label = recorded.label.name();
        let namesakes = |offer: &'a Offer| -> Vec<&'a OfferedField> {
            let is_namesake =
                |other: &&OfferedField| other.label.name().eq_ignore_ascii_case(label);
            offer.inputs().filter(is_namesake).collect()
        };
        let (old, new) = (namesakes(self.recorded), namesakes(self.live));
        let place = old.iter().position(|old| old.ordinal == recorded.ordinal);
        // Fields without a label are known only by their number.
        let is_known = !label.is_empty() || old.len() == new.len();
        let by_label = place.and_then(|place| new.get(place)).filter(|_| is_known);
        // A label may have a value in it that is allowed to differ.
        let is_in_place = |live: &&OfferedField| {
            live.position == recorded.position && !self.differing_rows.contains(&live.position.y)
        };
        by_label
            .copied()
            .or_else(|| self.live.fields.iter().find(is_in_place))
    }

    /// Whether the recorded response means the same to the live server, but for its presets.
    fn are_alike(&self) -> bool {
        let is_kept = |recorded: &OfferedField| {
            self.counterpart(recorded).is_some_and(|live| {
                (live.position, live.ordinal) == (recorded.position, recorded.ordinal)
            })
        };
        self.recorded.inputs().count() == self.live.inputs().count()
            && self.recorded.inputs().all(is_kept)
    }

    fn has_other_presets(&self) -> bool {
        let presets = |offer: &'a Offer| offer.fields.iter().map(|field| &field.preset);
        !presets(self.recorded).eq(presets(self.live))
    }

    /// The cell for a cursor that the recorded user left here.
    fn cursor_for(&self, recorded: Position) -> usize {
        let cell = self.recorded.size.index(recorded);
        let in_field = self.recorded.inputs().find_map(|input| {
            let offset = cell.checked_sub(input.field.start())?;
            let live = self.counterpart(input)?.field;
            (cell <= input.field.end()).then(|| live.end().min(live.start() + offset))
        });
        let position = match self.cursors {
            Some((old, new)) if old == recorded => new,
            _ => recorded,
        };
        in_field.unwrap_or(self.live.size.index(position)) % self.live.size.cells()
    }
}

/// Makes a response of a step's inputs, unless the recorded one suits the live form.
pub fn place_by_label(
    script: &Script,
    step: usize,
    inputs: &[RecordedInput],
    replacements: &Replacements,
    layouts: &Layouts<'_>,
) -> Result<Option<Vec<OwnedEvent>>, String> {
    let Some(form) = script.step(step).form() else {
        return Ok(None);
    };
    let mut entries = Vec::new();
    let mut has_other_values = false;
    for input in inputs.iter().filter(|input| !input.is_part) {
        let recorded = layouts.recorded_at(input.position);
        if !is_entered(input, recorded, script) {
            continue;
        }
        let value = input.events(script, replacements);
        match recorded {
            Some(recorded) => entries.push(entry_for(input, recorded, value, layouts)?),
            None => refuse_if_row_differs(input.position, layouts)?,
        }
        has_other_values |= input.kind == InputKind::Cells || recorded.is_none();
    }
    for &position in &form.selected {
        refuse_if_row_differs(Some(position), layouts)?;
    }
    refuse_another_form(layouts)?;

    let must_change = inputs.iter().any(RecordedInput::is_added) || !layouts.are_alike();
    let is_laid_out =
        layouts.live.lays_values_out && inputs.iter().any(|input| input.new.is_some());
    if !must_change && !is_laid_out && !layouts.has_other_presets() {
        return Ok(None);
    }
    let response = (!has_other_values)
        .then(|| refill(script, step, form, entries, layouts))
        .flatten();
    if must_change && response.is_none() {
        return Err("the recorded response has more than the values of fields, so it cannot be made for other fields".into());
    }
    Ok(response)
}

/// Whether it is the user's doing, and neither the server's own text nor a field that was passed by.
fn is_entered(input: &RecordedInput, field: Option<&OfferedField>, script: &Script) -> bool {
    let bytes = input.bytes(&script.events);
    let is_unchanged = match field.and_then(|field| field.preset.as_ref()) {
        Some(preset) => !input.is_sent() || preset.trim_ascii_end() == bytes.trim_ascii_end(),
        None => !input.is_sent(),
    };
    input.new.is_some() || !(input.is_preset || is_unchanged)
}

fn entry_for<'a>(
    input: &RecordedInput,
    recorded: &OfferedField,
    value: Vec<OwnedEvent>,
    layouts: &Layouts<'a>,
) -> Result<FieldEntry<'a>, String> {
    let name = name_of(recorded);
    let Some(field) = layouts.counterpart(recorded) else {
        return Err(format!("the live form has no field {name}"));
    };
    if recorded.field.is_hidden() && !field.field.is_hidden() {
        return Err(format!(
            "the field {name} is no longer hidden, so its secret is not entered"
        ));
    }
    let recorded_room = recorded.field.cells().len();
    let offset = recorded_room.saturating_sub(input.room.unwrap_or(recorded_room));
    let room = field.field.cells().len();
    let length: usize = value.iter().map(|event| event.body.len()).sum();
    if room < recorded_room && offset + length > room {
        return Err(format!(
            "the field {name} has become too short for its value"
        ));
    }
    let has_sign = |new: &NewValue| new.text.contains('-');
    if field.field.has(FieldFlags::SIGNED)
        && length == room
        && input.new.as_ref().is_some_and(|new| !has_sign(new))
    {
        return Err(format!("the last cell of the field {name} is for a minus"));
    }
    Ok(FieldEntry {
        field,
        offset,
        value,
    })
}

fn name_of(field: &OfferedField) -> String {
    match field.label.name() {
        "" => format!("at {}", field.position),
        label => format!("{label:?}"),
    }
}

/// What was entered outside the fields has no label to follow.
fn refuse_if_row_differs(position: Option<Position>, layouts: &Layouts<'_>) -> Result<(), String> {
    match position {
        Some(position) if layouts.differing_rows.contains(&position.y) => Err(format!(
            "the input at {position} is in no field, and its row differs"
        )),
        _ => Ok(()),
    }
}

/// Even a key alone would do something else there.
fn refuse_another_form(layouts: &Layouts<'_>) -> Result<(), String> {
    let mut inputs = layouts.recorded.inputs();
    match layouts.recorded.inputs().next() {
        Some(first) if inputs.all(|input| layouts.counterpart(input).is_none()) => {
            Err(format!("the live form has no field {}", name_of(first)))
        }
        _ => Ok(()),
    }
}

/// With the live form's presets in the fields that have no entry, as a terminal would send them.
fn refill<'a>(
    script: &Script,
    step: usize,
    form: &Form,
    mut entries: Vec<FieldEntry<'a>>,
    layouts: &Layouts<'a>,
) -> Option<Vec<OwnedEvent>> {
    let recorded: Vec<_> = script
        .input_events(step)
        .map(|index| script.events[index].clone())
        .collect();
    for field in layouts.live.fields.iter().filter(|_| !form.is_key_alone()) {
        let has_entry = |entry: &FieldEntry<'_>| entry.field.ordinal == field.ordinal;
        if let Some(bytes) = field
            .preset
            .clone()
            .filter(|_| !entries.iter().any(has_entry))
        {
            let preset = NewValue {
                bytes,
                is_secret: field.field.is_hidden(),
                ..NewValue::default()
            };
            let value = vec![preset.event(recorded.first()?)];
            entries.push(FieldEntry {
                field,
                offset: 0,
                value,
            });
        }
    }
    entries.sort_by_key(|entry| entry.field.ordinal);
    let cursor = form.attention.and_then(|attention| attention.cursor);
    let filling = Filling {
        offer: layouts.live,
        entries,
        cursor: cursor.map(|cursor| layouts.cursor_for(cursor)),
    };
    (layouts.live.refill)(&recorded, filling)
}
