//! What the client of a script is to enter: the recorded inputs, and the new values for some.

use std::collections::BTreeMap;
use std::ops::Range;

use super::inputs::{InputKind, RecordedInput, inputs};
use super::placing::{Layouts, place_by_label};
use super::rewrite::{NewValue, Replacements};
use super::script::Script;
use super::words::replace_values;
use crate::base::Protection;
use crate::base::encoding::Encoding;
use crate::event::OwnedEvent;
use crate::step::Action;

#[derive(Clone)]
pub struct Plan {
    inputs: Vec<RecordedInput>,
    replacements: Replacements,
    /// Responses that have been made anew, as what is sent for each of their recorded events.
    responses: BTreeMap<usize, Vec<OwnedEvent>>,
}

impl Plan {
    /// With no new value.
    pub fn of(script: &Script) -> Plan {
        Plan {
            inputs: inputs(script),
            replacements: Replacements::default(),
            responses: BTreeMap::new(),
        }
    }

    /// In the order in which they were entered.
    pub fn inputs(&self) -> &[RecordedInput] {
        &self.inputs
    }

    pub fn inputs_of(&self, step: usize) -> &[RecordedInput] {
        &self.inputs[self.indices_of(step)]
    }

    pub fn indices_of(&self, step: usize) -> Range<usize> {
        let start_of = |step| self.inputs.partition_point(|input| input.step < step);
        start_of(step)..start_of(step + 1)
    }

    /// Whether any of the input's bytes are replaced.
    pub fn touches(&self, input: &RecordedInput) -> bool {
        input.new.is_some() || self.replacements.touch(&input.places)
    }

    pub fn replaces_in(&self, event: usize) -> bool {
        self.replacements.are_in(event)
    }

    /// Fails if the text could not have been typed there. No error quotes it.
    pub fn set(
        &mut self,
        script: &Script,
        index: usize,
        text: &str,
        is_secret: bool,
    ) -> Result<(), String> {
        let input = &mut self.inputs[index];
        let value = NewValue {
            text: text.into(),
            bytes: encode(text, input, input.encoding(script))?,
            is_secret,
        };
        input.new = Some(value.clone());
        self.replacements.add(&input.places, value);
        let step = input.step;
        self.make_response_anew(script, step)
    }

    /// Has the input typed with a value of the live server's in place of the recorded one's.
    pub fn carry(
        &mut self,
        script: &Script,
        index: usize,
        old: &str,
        new: &str,
    ) -> Result<(), String> {
        let input = &self.inputs[index];
        let mut carried = input.carried.clone();
        carried.push((old.into(), new.into()));
        let pairs: Vec<_> = carried.iter().map(|(old, new)| (&**old, &**new)).collect();
        let text = replace_values(&input.text, &pairs);
        self.set(script, index, &text, input.is_secret(&script.events))?;
        self.inputs[index].carried = carried;
        Ok(())
    }

    /// Unless it will do to replace the bytes of the values.
    fn make_response_anew(&mut self, script: &Script, step: usize) -> Result<(), String> {
        if let Action::Submit {
            offer: Some(offer), ..
        } = &script.step(step).action
            && (offer.lays_values_out || self.inputs_of(step).iter().any(RecordedInput::is_added))
            && let Some(mut response) = self.response_for(script, step, &Layouts::same(offer))?
        {
            // All of it is sent in place of the first event.
            for index in script.input_events(step) {
                self.responses.insert(index, std::mem::take(&mut response));
            }
        }
        Ok(())
    }

    /// What is sent for the client's event with this index.
    pub fn events_at(&self, script: &Script, index: usize) -> Vec<OwnedEvent> {
        if let Some(events) = self.responses.get(&index) {
            return events.clone();
        }
        let whole = 0..script.events[index].body.len();
        Vec::from_iter(self.replacements.apply(&script.events, index, whole))
    }

    /// What is sent for one input.
    pub fn events_for(&self, script: &Script, input: &RecordedInput) -> Vec<OwnedEvent> {
        input.events(script, &self.replacements)
    }

    /// The response to send for a step on a form. `None` if the planned events will do. Fails with the
    /// reason why the step cannot be taken on the live form.
    pub fn response_for(
        &self,
        script: &Script,
        step: usize,
        layouts: &Layouts<'_>,
    ) -> Result<Option<Vec<OwnedEvent>>, String> {
        place_by_label(
            script,
            step,
            self.inputs_of(step),
            &self.replacements,
            layouts,
        )
    }
}

/// The bytes to send, if the value could have been typed there.
fn encode(value: &str, input: &RecordedInput, encoding: Encoding) -> Result<Vec<u8>, String> {
    let length = value.chars().count();
    if let Some(room) = input.room
        && length > room
    {
        return Err(format!(
            "the value has {length} characters, and the field takes {room}"
        ));
    }
    let takes_only_ascii = !input.is_line() && !encoding.is_ebcdic();
    if value.contains(char::is_control) || (takes_only_ascii && !value.is_ascii()) {
        return Err("the value has a character that cannot be typed there".into());
    }
    if !value.chars().all(|c| input.protection.admits(c)) {
        return Err(match input.protection {
            Protection::Protected => "the field is protected".into(),
            kind => format!("the field is {} only", kind.name()),
        });
    }
    let mut bytes = encoding
        .encode(value)
        .ok_or("the value has a character that the encoding lacks")?;
    if let (InputKind::Cells, Some(room)) = (input.kind, input.room) {
        bytes.resize(room, b' ');
    } else if bytes.is_empty() && !input.is_line() {
        // No bytes at all would leave the field as it was.
        bytes.extend(encoding.encode(" ").unwrap_or_default());
    }
    Ok(bytes)
}
