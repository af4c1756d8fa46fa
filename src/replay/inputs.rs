//! What the client of a script enters, by label: the values of forms, and lines typed at prompts.

use std::ops::RangeInclusive;

use super::masks::SHORTEST_RUN;
use super::script::Script;
use crate::base::Protection;
use crate::base::encoding::Encoding;
use crate::event::{OwnedEvent, Place, Stretch};
use crate::form::{AddValue, Form, InputField, Label, Offer};
use crate::screen::TypedLine;
use crate::secrets::mask_for;
use crate::step::{Action, Step};

/// The label of the password in a login on one line, which has no prompt of its own.
const PASSWORD_IN_COMMAND: &str = "password";
/// That of any other secret within a line. It differs, so that no setting for a login changes one.
const CREDENTIAL_IN_COMMAND: &str = "credential";

pub enum Location {
    /// Typed at a prompt.
    Line(Vec<Place>),
    /// Part of a recorded response.
    Value {
        places: Vec<Place>,
        has_fixed_length: bool,
    },
    /// A field that a recorded response left out.
    Omitted(OmittedField),
}

#[derive(Clone)]
pub struct OmittedField {
    /// The indices of the response's events.
    pub response: RangeInclusive<usize>,
    pub input: InputField,
    pub add_value: AddValue,
}

pub struct RecordedInput {
    pub label: Label,
    /// How many characters it takes, if there is a limit.
    pub room: Option<usize>,
    pub protection: Protection,
    pub location: Location,
    /// The index of the event in which its line, or its response, begins.
    pub first_event: usize,
    /// Whether it is the server's own text, for which `Presets` sends the live server's.
    pub is_preset: bool,
}

impl RecordedInput {
    fn line(label: &str, places: &[Place]) -> RecordedInput {
        RecordedInput {
            label: Label::new(label.into()),
            room: None,
            protection: Protection::None,
            location: Location::Line(places.into()),
            first_event: places[0].event as usize,
            is_preset: false,
        }
    }

    pub fn is_line(&self) -> bool {
        matches!(self.location, Location::Line(_))
    }

    pub fn places(&self) -> &[Place] {
        match &self.location {
            Location::Line(places) | Location::Value { places, .. } => places,
            Location::Omitted(_) => &[],
        }
    }

    /// A record has its own, whatever the session's text is in.
    pub fn encoding(&self, events: &[OwnedEvent], of_text: Encoding) -> Encoding {
        events[self.first_event]
            .record_encoding()
            .unwrap_or(of_text)
    }

    /// Whether it is the server's own, in a field that nobody can type into.
    pub fn is_token(&self) -> bool {
        self.is_preset && self.protection == Protection::Protected
    }

    pub fn is_sent(&self) -> bool {
        !self.places().is_empty()
    }

    pub fn bytes(&self, events: &[OwnedEvent]) -> Vec<u8> {
        bytes_at(self.places(), events)
    }

    /// Each run of its bytes that is secret.
    pub fn secrets(&self, events: &[OwnedEvent]) -> Vec<Vec<u8>> {
        let runs = secret_runs(self.places(), events);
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
        // A server that echoes stars makes a masked password look echoed, and so not secret.
        self.is_secret(events) || (self.is_line() && bytes.len() >= SHORTEST_RUN)
    }

    pub fn answers_to(&self, label: &str) -> bool {
        if !self.is_line() {
            return self.label.is_named(label);
        }
        let own = self.label.text.to_lowercase();
        let label = without_leaders(label).to_lowercase();
        // A prompt often has more before its last words, such as the host's name.
        own == label || own.ends_with(&format!(" {label}"))
    }
}

/// Unlike a form's label, a prompt keeps signs such as `>`, which tell one shell from another.
fn without_leaders(prompt: &str) -> &str {
    prompt.trim().trim_end_matches([':', '.', ' '])
}

/// In the order in which they were entered.
pub fn inputs(script: &Script) -> Vec<RecordedInput> {
    let of_step = |step| inputs_of(step, &script.events);
    script.steps.iter().flat_map(of_step).collect()
}

pub fn inputs_of(step: &Step, events: &[OwnedEvent]) -> Vec<RecordedInput> {
    match &step.action {
        Action::Type(line) => line_inputs(line, events),
        Action::Submit { offer, form } => {
            let mut inputs = sent_inputs(form, step.input, events);
            if let Some(offer) = offer {
                inputs.extend(omitted_inputs(offer, form, step.input));
            }
            inputs
        }
    }
}

/// The line, and then each secret within it.
fn line_inputs(line: &TypedLine, events: &[OwnedEvent]) -> Vec<RecordedInput> {
    if line.places.is_empty() {
        return Vec::new();
    }
    let label = without_leaders(&line.prompt);
    let mut inputs = vec![RecordedInput::line(label, &line.places)];
    let secrets = secret_runs(&line.places, events);
    if !line.password.is_empty() {
        inputs.push(RecordedInput::line(PASSWORD_IN_COMMAND, &line.password));
    // A line that is secret as a whole has the label of its prompt.
    } else if secrets.first().is_some_and(|run| *run != line.places) {
        inputs.extend(
            secrets
                .iter()
                .map(|run| RecordedInput::line(CREDENTIAL_IN_COMMAND, run)),
        );
    }
    inputs
}

/// Each value, and after it the password within it.
fn sent_inputs(form: &Form, response: Stretch, events: &[OwnedEvent]) -> Vec<RecordedInput> {
    let first_event = response.first_event as usize;
    let mut inputs = Vec::new();
    for value in &form.values {
        inputs.push(RecordedInput {
            first_event,
            is_preset: value.is_preset,
            label: value.label.clone(),
            room: value.room,
            protection: value.protection,
            location: Location::Value {
                places: value.places.clone(),
                has_fixed_length: value.has_fixed_length,
            },
        });
        if value.is_secret() || !value.has_secret_part {
            continue;
        }
        let password = secret_runs(&value.places, events).concat();
        if !password.is_empty() {
            inputs.push(RecordedInput {
                first_event,
                location: Location::Value {
                    places: password.clone(),
                    has_fixed_length: false,
                },
                ..RecordedInput::line(PASSWORD_IN_COMMAND, &password)
            });
        }
    }
    inputs
}

/// The labelled fields that the form's response could have had.
fn omitted_inputs(offer: &Offer, form: &Form, response: Stretch) -> Vec<RecordedInput> {
    let is_key_alone = form
        .attention
        .is_some_and(|attention| attention.cursor.is_none());
    if is_key_alone {
        return Vec::new();
    }
    let first_event = response.first_event as usize;
    let is_omitted = |input: &&InputField| {
        let is_sent = form
            .values
            .iter()
            .any(|value| value.position == Some(input.position));
        !is_sent && !input.label.name().is_empty()
    };
    let as_input = |input: &InputField| RecordedInput {
        first_event,
        is_preset: false,
        label: input.label.clone(),
        room: Some(input.field.cells().len()),
        protection: input.field.protection,
        location: Location::Omitted(OmittedField {
            response: first_event..=response.last_event as usize,
            input: input.clone(),
            add_value: offer.add_value,
        }),
    };
    offer
        .inputs
        .iter()
        .filter(is_omitted)
        .map(as_input)
        .collect()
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

fn bytes_at(places: &[Place], events: &[OwnedEvent]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for place in places {
        bytes.extend(&events[place.event as usize].body[place.bytes.clone()]);
    }
    bytes
}
