//! What the client of a script enters, by label: the values of forms, and lines typed at prompts.

use std::ops::RangeInclusive;

use super::masks::SHORTEST_RUN;
use super::script::Script;
use crate::base::Side;
use crate::base::encoding::Encoding;
use crate::decode::is_content;
use crate::event::{OwnedEvent, Place};
use crate::screen::{Form, InputField, Protection, TypedLine};
use crate::secrets::mask_for;
use crate::session::Conversation;
use crate::sink::{Frames, Needs, Sink};
use crate::terminal::ResponseEditor;
use crate::wire::telnet::{Command, Kind};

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
    pub field: InputField,
    pub editor: ResponseEditor,
}

pub struct Input {
    pub label: String,
    /// How many characters it takes, if there is a limit.
    pub room: Option<usize>,
    pub protection: Protection,
    pub location: Location,
    /// The index of the event in which its line, or its response, begins.
    pub first_event: usize,
    /// Whether it is the server's own text, for which `Presets` sends the live server's.
    pub is_preset: bool,
}

impl Input {
    fn line(label: &str, places: &[Place]) -> Input {
        Input {
            label: label.into(),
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
        let own = self.label.to_lowercase();
        let label = label.trim().trim_end_matches(':').to_lowercase();
        // A prompt often has more before its last words, such as the host's name.
        own == label || (self.is_line() && own.ends_with(&format!(" {label}")))
    }
}

/// In the order in which they were entered.
pub fn inputs(script: &Script) -> Vec<Input> {
    let mut finder = InputFinder {
        conversation: Conversation::new(
            script.start.opening.handshake,
            &script.settings,
            DrawOnly.needs(),
        ),
        inputs: Vec::new(),
        response_start: None,
    };
    let mut forms = script.forms.iter().peekable();
    let lines = script.lines.iter().filter(|line| !line.places.is_empty());
    let mut lines = lines.peekable();
    for (index, event) in script.events.iter().enumerate() {
        while let Some(line) = lines.next_if(|line| line.places[0].event == event.head.index) {
            finder.line(line, &script.events);
        }
        let is_input = event.head.from == Side::Client && is_content(&event.borrow());
        if is_input && finder.conversation.form().is_some() {
            finder.response_start.get_or_insert(index);
        }
        if let Some(form) = forms.next_if(|form| form.event == event.head.index) {
            finder.form(index, form, &script.events);
        }
        // A record that was no form is no part of the next one.
        if is_input && event.head.framing.is_followed() && event.kind == Kind::Command(Command::EOR)
        {
            finder.response_start = None;
        }
        finder.conversation.apply(&event.borrow(), &mut DrawOnly);
    }
    finder.inputs
}

/// Has the screen kept up to date, and wants nothing handed on.
struct DrawOnly;

impl Sink for DrawOnly {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::Last,
            ..Needs::default()
        }
    }
}

/// Sees each event before the conversation does, while the screen is the one that was typed into.
struct InputFinder {
    conversation: Conversation,
    inputs: Vec<Input>,
    /// The index of the first event of a response that has not ended.
    response_start: Option<usize>,
}

impl InputFinder {
    /// The line's first key comes next.
    fn line(&mut self, line: &TypedLine, events: &[OwnedEvent]) {
        let picture = self.conversation.picture();
        let row = picture.line(picture.cursor.y);
        let is_elsewhere = line.is_ahead || (line.is_password && !row.contains(&line.prompt));
        let prompt = if is_elsewhere { &line.prompt } else { row };
        let label = prompt.trim().trim_end_matches(':').trim_end();
        self.inputs.push(Input::line(label, &line.places));
        if !line.password.is_empty() {
            self.inputs
                .push(Input::line(PASSWORD_IN_COMMAND, &line.password));
            return;
        }
        let secrets = secret_runs(&line.places, events);
        // A line that is secret as a whole has the label of its prompt.
        if secrets.first().is_some_and(|run| *run != line.places) {
            let credentials = secrets
                .iter()
                .map(|run| Input::line(CREDENTIAL_IN_COMMAND, run));
            self.inputs.extend(credentials);
        }
    }

    /// The event at `index` ends the form.
    fn form(&mut self, index: usize, form: &Form, events: &[OwnedEvent]) {
        let response = self.response_start.take().unwrap_or(index)..=index;
        for value in &form.values {
            self.inputs.push(Input {
                first_event: *response.start(),
                is_preset: value.is_preset,
                label: value.label.clone(),
                room: value.room,
                protection: value.protection,
                location: Location::Value {
                    places: value.places.clone(),
                    has_fixed_length: value.has_fixed_length,
                },
            });
            if value.is_secret || !value.has_secret_part {
                continue;
            }
            let password = secret_runs(&value.places, events).concat();
            if !password.is_empty() {
                self.inputs.push(Input {
                    first_event: *response.start(),
                    location: Location::Value {
                        places: password.clone(),
                        has_fixed_length: false,
                    },
                    ..Input::line(PASSWORD_IN_COMMAND, &password)
                });
            }
        }
        let Some(terminal) = self.conversation.form() else {
            return;
        };
        if form
            .attention
            .is_some_and(|attention| attention.cursor.is_none())
        {
            return;
        }
        for field in terminal.input_fields() {
            let is_sent = form
                .values
                .iter()
                .any(|value| value.position == Some(field.position));
            if !is_sent && !field.label.is_empty() {
                self.inputs.push(Input {
                    first_event: *response.start(),
                    is_preset: false,
                    label: field.label.clone(),
                    room: Some(field.length),
                    protection: field.protection,
                    location: Location::Omitted(OmittedField {
                        response: response.clone(),
                        field,
                        editor: terminal.response_editor(),
                    }),
                });
            }
        }
    }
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
