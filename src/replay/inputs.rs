//! What the client of a script enters, by label: the values of forms, and lines typed at prompts.

use std::ops::RangeInclusive;

use super::script::Script;
use crate::base::Side;
use crate::decode::is_content;
use crate::event::{OwnedEvent, Place};
use crate::screen::{Form, InputField, Protection};
use crate::secrets::MASK;
use crate::session::Conversation;
use crate::sink::{Frames, Needs, Sink};
use crate::telnet::Kind;
use crate::terminal::ResponseEditor;

/// A typed line of fewer stars than this is taken at face value.
const SHORTEST_MASKED_LINE: usize = 3;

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
}

impl Input {
    pub fn is_line(&self) -> bool {
        matches!(self.location, Location::Line(_))
    }

    pub fn places(&self) -> &[Place] {
        match &self.location {
            Location::Line(places) | Location::Value { places, .. } => places,
            Location::Omitted(_) => &[],
        }
    }

    pub fn is_sent(&self) -> bool {
        !self.places().is_empty()
    }

    pub fn bytes(&self, events: &[OwnedEvent]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for place in self.places() {
            bytes.extend(&events[place.event as usize].body[place.bytes.clone()]);
        }
        bytes
    }

    pub fn is_secret(&self, events: &[OwnedEvent]) -> bool {
        self.places().iter().any(|place| {
            let mut secrets = events[place.event as usize].secret.iter();
            secrets.any(|secret| secret.start < place.bytes.end && place.bytes.start < secret.end)
        })
    }

    pub fn is_masked(&self, events: &[OwnedEvent]) -> bool {
        let bytes = self.bytes(events);
        if bytes.is_empty() || bytes.iter().any(|&byte| byte != MASK) {
            return false;
        }
        // A server that echoes stars makes a masked password look echoed, and so not secret.
        self.is_secret(events) || (self.is_line() && bytes.len() >= SHORTEST_MASKED_LINE)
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
        line: None,
        response_start: None,
    };
    let mut forms = script.forms.iter().peekable();
    for (index, event) in script.events.iter().enumerate() {
        if event.head.from == Side::Client && is_content(&event.borrow()) {
            finder.client_event(index, event);
        }
        if let Some(form) = forms.next_if(|form| form.event == event.head.index) {
            finder.form(index, form);
        }
        finder.conversation.apply(&event.borrow(), &mut DrawOnly);
    }
    finder.end_line();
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

struct OpenLine {
    prompt: String,
    places: Vec<Place>,
}

/// Sees each event before the conversation does, while the screen is the one that was typed into.
struct InputFinder {
    conversation: Conversation,
    inputs: Vec<Input>,
    line: Option<OpenLine>,
    /// The index of the first event of a response that has not ended.
    response_start: Option<usize>,
}

impl InputFinder {
    fn client_event(&mut self, index: usize, event: &OwnedEvent) {
        if self.conversation.form().is_some() {
            self.response_start.get_or_insert(index);
        } else if let Kind::Data(_) = event.kind {
            self.keys(event);
        }
    }

    fn keys(&mut self, event: &OwnedEvent) {
        let ends_line = |byte: &u8| matches!(byte, b'\r' | b'\n' | 0);
        let mut start = 0;
        for piece in event.body.split_inclusive(ends_line) {
            let is_entered = piece.last().is_some_and(ends_line);
            let length = if is_entered {
                piece.len() - 1
            } else {
                piece.len()
            };
            if length > 0 {
                let line = self.line.get_or_insert_with(|| OpenLine {
                    prompt: prompt_of(&mut self.conversation),
                    places: Vec::new(),
                });
                line.places.push(Place {
                    event: event.head.index,
                    bytes: start..start + length,
                });
            }
            if is_entered {
                self.end_line();
            }
            start += piece.len();
        }
    }

    fn end_line(&mut self) {
        if let Some(line) = self.line.take() {
            self.inputs.push(Input {
                label: line.prompt,
                room: None,
                protection: Protection::None,
                location: Location::Line(line.places),
            });
        }
    }

    /// The event at `index` ends the form.
    fn form(&mut self, index: usize, form: &Form) {
        for value in &form.values {
            self.inputs.push(Input {
                label: value.label.clone(),
                room: value.room,
                protection: value.protection,
                location: Location::Value {
                    places: value.places.clone(),
                    has_fixed_length: value.has_fixed_length,
                },
            });
        }
        let response = self.response_start.take().unwrap_or(index)..=index;
        let Some(terminal) = self.conversation.form() else {
            return;
        };
        for field in terminal.input_fields() {
            let is_sent = form
                .values
                .iter()
                .any(|value| value.position == Some(field.position));
            if !is_sent && !field.label.is_empty() {
                self.inputs.push(Input {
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

/// The cursor's row, without a final colon.
fn prompt_of(conversation: &mut Conversation) -> String {
    let picture = conversation.picture();
    picture
        .line(picture.cursor.y)
        .trim()
        .trim_end_matches(':')
        .trim_end()
        .into()
}
