//! What the client of a script enters, by label: the values of forms, and lines typed at prompts.

use super::rewrite::{NewValue, Replacements};
use super::script::Script;
use crate::base::encoding::Encoding;
use crate::base::{Position, Protection};
use crate::event::{OwnedEvent, Place};
use crate::form::{FieldValue, Form, Label, Offer, OfferedField};
use crate::line::editor;
use crate::screen::TypedLine;
use crate::secrets::mask_for;
use crate::step::{Action, Step};

/// Fewer typed stars than this are taken at face value, unless they are marked as secret.
pub const SHORTEST_RUN: usize = 3;
/// The label of the password in a login on one line, which has no prompt of its own.
const PASSWORD_IN_COMMAND: &str = "password";
/// That of any other secret within a line. It differs, so that no setting for a login changes one.
const CREDENTIAL_IN_COMMAND: &str = "credential";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputKind {
    /// Typed at a prompt.
    Line,
    /// For a field, which the recorded response may have left out.
    Value,
    /// A value among the cells around it, so that it must fill its room exactly.
    Cells,
}

#[derive(Clone)]
pub struct RecordedInput {
    /// The number of its step, from 1.
    pub step: usize,
    pub kind: InputKind,
    pub label: Label,
    /// Of its field's start.
    pub position: Option<Position>,
    /// How many characters it takes, if there is a limit.
    pub room: Option<usize>,
    pub protection: Protection,
    /// Of its bytes. Empty for a field that the response left out.
    pub places: Vec<Place>,
    /// As it was recorded, after any keys that erase.
    pub text: String,
    /// The index of the event in which its line, or its response, begins.
    pub first_event: usize,
    /// Whether it is the server's own text, for which the live server's is sent.
    pub is_preset: bool,
    /// Whether it is a secret within the input before it.
    pub is_part: bool,
    /// What is entered in its place.
    pub new: Option<NewValue>,
    /// The values in its text that the live server has made anew, each with the new one.
    pub carried: Vec<(String, String)>,
}

impl RecordedInput {
    fn line(step: usize, label: &str, places: &[Place]) -> RecordedInput {
        RecordedInput {
            step,
            kind: InputKind::Line,
            label: Label::new(label.into()),
            position: None,
            room: None,
            protection: Protection::None,
            places: places.into(),
            first_event: places[0].event as usize,
            is_preset: false,
            text: String::new(),
            is_part: false,
            new: None,
            carried: Vec::new(),
        }
    }

    fn value(step: usize, first_event: usize, value: &FieldValue) -> RecordedInput {
        RecordedInput {
            step,
            kind: if value.has_fixed_length {
                InputKind::Cells
            } else {
                InputKind::Value
            },
            label: value.label.clone(),
            position: value.position,
            room: value.room,
            protection: value.protection,
            places: value.places.clone(),
            first_event,
            is_preset: value.is_preset,
            text: String::new(),
            is_part: false,
            new: None,
            carried: Vec::new(),
        }
    }

    fn part(&self, label: &str, places: &[Place]) -> RecordedInput {
        RecordedInput {
            kind: match self.kind {
                InputKind::Line => InputKind::Line,
                InputKind::Value | InputKind::Cells => InputKind::Value,
            },
            is_part: true,
            ..RecordedInput::line(self.step, label, places)
        }
    }

    pub fn is_line(&self) -> bool {
        self.kind == InputKind::Line
    }

    /// A record has its own, whatever the session's text is in.
    pub fn encoding(&self, script: &Script) -> Encoding {
        let of_record = script.events[self.first_event].record_encoding();
        of_record.unwrap_or(script.encoding)
    }

    /// Whether it is the server's own, in a field that nobody can type into.
    pub fn is_token(&self) -> bool {
        self.is_preset && self.protection == Protection::Protected
    }

    pub fn is_sent(&self) -> bool {
        !self.places.is_empty()
    }

    /// What is sent for it. A secret within it may have been replaced.
    pub fn events(&self, script: &Script, replacements: &Replacements) -> Vec<OwnedEvent> {
        if let Some(new) = &self.new {
            return vec![new.event(&script.events[self.first_event])];
        }
        let sent = |place: &Place| {
            replacements.apply(&script.events, place.event as usize, place.bytes.clone())
        };
        self.places.iter().filter_map(sent).collect()
    }

    pub fn bytes(&self, events: &[OwnedEvent]) -> Vec<u8> {
        bytes_at(&self.places, events)
    }

    /// Each run of its bytes that is secret.
    pub fn secrets(&self, events: &[OwnedEvent]) -> Vec<Vec<u8>> {
        let runs = secret_runs(&self.places, events);
        runs.iter().map(|run| bytes_at(run, events)).collect()
    }

    pub fn is_secret(&self, events: &[OwnedEvent]) -> bool {
        !self.secrets(events).is_empty()
    }

    pub fn is_masked(&self, events: &[OwnedEvent]) -> bool {
        let bytes = self.bytes(events);
        let mask = mask_for(&events[self.first_event]);
        if bytes.is_empty() || bytes.iter().any(|&byte| byte != mask) {
            return false;
        }
        // A capture does not say what was masked, nor for which --secret-prompt.
        self.is_secret(events) || bytes.len() >= SHORTEST_RUN
    }

    /// Whether the recording has it as a secret, be that in the clear or masked.
    pub fn is_unseen(&self, events: &[OwnedEvent]) -> bool {
        self.is_secret(events) || self.is_masked(events)
    }

    /// Whether it has a new value, and the recorded response left its field out.
    pub fn is_added(&self) -> bool {
        self.new.is_some() && !self.is_sent()
    }

    pub fn answers_to(&self, label: &str) -> bool {
        if self.is_line() {
            is_prompt_named(&self.label.text, label)
        } else {
            self.label.is_named(label)
        }
    }
}

/// Whether a user means the prompt by this label.
pub fn is_prompt_named(prompt: &str, label: &str) -> bool {
    let own = without_leaders(prompt).to_lowercase();
    let label = without_leaders(label).to_lowercase();
    // A prompt often has more before its last words, such as the host's name.
    own == label || own.ends_with(&format!(" {label}"))
}

/// Unlike a form's label, a prompt keeps signs such as `>`, which tell one shell from another.
fn without_leaders(prompt: &str) -> &str {
    prompt.trim().trim_end_matches([':', '.', ' '])
}

/// In the order in which they were entered.
pub fn inputs(script: &Script) -> Vec<RecordedInput> {
    let of_step = |(number, step)| inputs_of(number, step, &script.events);
    let mut inputs: Vec<_> = (1..).zip(&script.steps).flat_map(of_step).collect();
    for input in &mut inputs {
        let bytes = input.bytes(&script.events);
        input.text = editor::edited(&input.encoding(script).decode(&bytes))
            .trim()
            .into();
    }
    inputs
}

fn inputs_of(number: usize, step: &Step, events: &[OwnedEvent]) -> Vec<RecordedInput> {
    let (offer, form) = match &step.action {
        Action::Type(line) => return line_inputs(number, line, events),
        Action::Submit { offer, form } => (offer, form),
    };
    let mut inputs = Vec::new();
    let first_event = step.input.first_event as usize;
    for value in &form.values {
        let input = RecordedInput::value(number, first_event, value);
        let password = secret_runs(&value.places, events).concat();
        let has_password = !value.is_secret() && value.has_secret_part && !password.is_empty();
        let part = has_password.then(|| input.part(PASSWORD_IN_COMMAND, &password));
        inputs.push(input);
        inputs.extend(part);
    }
    for value in offer.iter().flat_map(|offer| omitted_values(offer, form)) {
        inputs.push(RecordedInput::value(number, first_event, &value));
    }
    inputs
}

/// The line, and then each secret within it.
fn line_inputs(step: usize, line: &TypedLine, events: &[OwnedEvent]) -> Vec<RecordedInput> {
    if line.places.is_empty() {
        return Vec::new();
    }
    let whole = RecordedInput::line(step, without_leaders(&line.prompt), &line.places);
    let secrets = secret_runs(&line.places, events);
    let mut inputs = vec![whole.clone()];
    if !line.password.is_empty() {
        inputs.push(whole.part(PASSWORD_IN_COMMAND, &line.password));
    // A line that is secret as a whole has the label of its prompt.
    } else if secrets.first().is_some_and(|run| *run != line.places) {
        let parts = secrets.iter();
        inputs.extend(parts.map(|run| whole.part(CREDENTIAL_IN_COMMAND, run)));
    }
    inputs
}

/// An empty one for each labelled field that the form's response could have had.
fn omitted_values(offer: &Offer, form: &Form) -> Vec<FieldValue> {
    let is_omitted = |input: &&OfferedField| {
        let mut values = form.values.iter();
        let is_sent = values.any(|value| value.position == Some(input.position));
        !form.is_key_alone() && !is_sent && !input.label.name().is_empty()
    };
    let as_value = |input: &OfferedField| {
        let mut value = FieldValue::unlabelled(Some(input.position));
        value.label = input.label.clone();
        value.room = Some(input.field.cells().len());
        value.protection = input.field.protection;
        value
    };
    offer.inputs().filter(is_omitted).map(as_value).collect()
}

/// Each run of the bytes that is secret.
fn secret_runs(places: &[Place], events: &[OwnedEvent]) -> Vec<Vec<Place>> {
    let mut runs = vec![Vec::new()];
    for place in places {
        let event = &events[place.event as usize];
        for offset in place.bytes.clone() {
            let run = runs.last_mut().expect("there is a run");
            if event.is_secret_at(offset) {
                let bytes = offset..offset + 1;
                Place { bytes, ..*place }.add_to(run);
            } else if !run.is_empty() {
                runs.push(Vec::new());
            }
        }
    }
    runs.pop_if(|run| run.is_empty());
    runs
}

pub fn bytes_at(places: &[Place], events: &[OwnedEvent]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for place in places {
        bytes.extend(&events[place.event as usize].body[place.bytes.clone()]);
    }
    bytes
}
