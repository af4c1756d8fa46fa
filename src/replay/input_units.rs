//! A client's input, in the units that `serve` compares and reports.

use std::collections::VecDeque;

use super::form_reader::FormReader;
use super::script::{Script, is_content_from};
use crate::base::encoding::Encoding;
use crate::base::{MASK, Position, Side};
use crate::event::OwnedEvent;
use crate::form::Form;
use crate::secrets::{PLACEHOLDER, Redactor};
use crate::wire::telnet::{Command, TokenKind};

pub const SHOWN_UNITS: usize = 2000;

/// What input is compared by.
#[derive(Clone, Debug, PartialEq)]
pub enum Unit {
    Byte(u8),
    /// Of a form's value that has a secret.
    Secret(u8),
    /// CR LF, CR NUL, or either alone: clients differ.
    Enter,
    GoAhead,
    /// Another command, or a subcommand.
    Other {
        name: &'static str,
        parameters: Vec<u8>,
    },
    /// Of the form's value that follows.
    Label {
        text: String,
        position: Option<Position>,
    },
    Selected(Position),
    /// The end of a form or a record, by the key that sent it.
    Key(String),
    /// A masked secret, which stands for any text.
    Any,
}

impl Unit {
    pub fn is_like(&self, other: &Unit) -> bool {
        match (self, other) {
            (Unit::Byte(own) | Unit::Secret(own), Unit::Byte(other) | Unit::Secret(other)) => {
                own == other
            }
            _ => self == other,
        }
    }

    pub fn ends_turn(&self) -> bool {
        matches!(self, Unit::Enter | Unit::GoAhead | Unit::Key(_))
    }
}

/// The input of one of the two clients.
pub struct Units {
    /// Not compared yet.
    pub queue: VecDeque<Unit>,
    /// Compared already, in the present line or response. They are kept for the report.
    pub compared: Vec<Unit>,
    follows_return: bool,
    /// For a session whose responses are compared as forms, since terminals differ in their bytes.
    forms: Option<FormReader>,
}

impl Units {
    pub fn new(script: &Script, is_from_start: bool) -> Units {
        Units {
            queue: VecDeque::new(),
            compared: Vec::new(),
            follows_return: false,
            forms: has_whole_forms(script)
                .then(|| FormReader::new(is_from_start, &script.settings)),
        }
    }

    pub fn add(&mut self, event: &OwnedEvent) {
        let ended = self.forms.as_mut().map(|forms| forms.read(event));
        if !is_content_from(Side::Client, event) {
            return;
        }
        let framing = event.head.framing;
        if let Some(form) = ended.and_then(|ended| ended.form) {
            return self.add_form(form);
        }
        match event.kind {
            // A record that is no form is the terminal's own reply, and any will do.
            TokenKind::Command(Command::EOR) if framing.carries_forms() => {
                self.queue.push_back(Unit::Key("reply".into()))
            }
            _ if framing.has_records() && event.borrow().is_of_record() => {}
            _ if self
                .forms
                .as_ref()
                .is_some_and(FormReader::is_within_response) => {}
            TokenKind::Data(_) => self.add_data(event),
            TokenKind::Command(Command::GA) => self.queue.push_back(Unit::GoAhead),
            _ => self.queue.push_back(Unit::Other {
                name: event.borrow().name(),
                parameters: event.body.get(1..).unwrap_or_default().into(),
            }),
        }
    }

    fn add_form(&mut self, mut form: Form) {
        let key = form.key();
        // A terminal without records may send a field that nobody has typed into, or leave it out.
        if form.attention.is_none() {
            form.values.retain(|value| value.entered().is_some());
            form.values
                .sort_by_key(|value| value.position.map(|position| (position.y, position.x)));
        }
        for value in form.values {
            let has_secret = value.is_secret() || value.has_secret_part;
            self.queue.push_back(Unit::Label {
                text: value.label.text,
                position: value.position,
            });
            let unit = |byte| match byte {
                MASK if has_secret => Unit::Any,
                _ if has_secret => Unit::Secret(byte),
                _ => Unit::Byte(byte),
            };
            self.queue
                .extend(value.text.unwrap_or_default().bytes().map(unit));
        }
        self.queue
            .extend(form.selected.into_iter().map(Unit::Selected));
        self.queue.push_back(Unit::Key(key));
    }

    fn add_data(&mut self, event: &OwnedEvent) {
        for (at, &byte) in event.body.iter().enumerate() {
            match byte {
                b'\n' | 0 if self.follows_return => {}
                b'\r' | b'\n' => self.queue.push_back(Unit::Enter),
                MASK if event.secret.iter().any(|secret| secret.contains(&at)) => {
                    self.queue.push_back(Unit::Any)
                }
                _ => self.queue.push_back(Unit::Byte(byte)),
            }
            self.follows_return = byte == b'\r';
        }
    }

    pub fn advance(&mut self) {
        if let Some(unit) = self.queue.pop_front()
            && self.compared.len() < SHOWN_UNITS
        {
            self.compared.push(unit);
        }
    }
}

/// Whether the client says where each of its responses ends, and waits for no echo on the way.
fn has_whole_forms(script: &Script) -> bool {
    if script
        .events
        .iter()
        .any(|event| event.head.framing.carries_forms())
    {
        return true;
    }
    let mut reader = FormReader::new(script.start.opening.handshake, &script.settings);
    let mut has_forms = false;
    for event in &script.events {
        if is_content_from(Side::Server, event) && reader.is_within_response() {
            return false;
        }
        has_forms |= reader.read(event).form.is_some();
    }
    has_forms && !reader.is_within_response()
}

/// The input as a report shows it. To `redactor`, all of its text is secret, and to
/// `of_values` only a form's secret values are.
pub fn spell<'a>(
    units: impl Iterator<Item = &'a Unit>,
    redactor: Redactor,
    of_values: Redactor,
) -> String {
    let mut text = Vec::new();
    for unit in units {
        match unit {
            Unit::Byte(byte) => match redactor.standalone(*byte) {
                Some(byte) => text.push(byte),
                None => add_placeholder(&mut text),
            },
            Unit::Secret(byte) => match of_values.standalone(*byte) {
                Some(byte) => text.push(byte),
                None => add_placeholder(&mut text),
            },
            Unit::Any => add_placeholder(&mut text),
            Unit::Label {
                text: label,
                position,
            } => {
                let name = match position {
                    Some(position) if label.is_empty() => position.to_string(),
                    _ => label.clone(),
                };
                text.extend(format!("<{name}>").bytes());
            }
            Unit::Selected(position) => text.extend(format!("<selected {position}>").bytes()),
            Unit::Key(key) => text.extend(format!("<{key}>").bytes()),
            Unit::Enter => text.extend(b"<Enter>"),
            Unit::GoAhead => text.extend(b"<GA>"),
            Unit::Other { name, parameters } => {
                text.extend(format!("<{name}").bytes());
                for byte in redactor.standalone(&parameters[..]).unwrap_or_default() {
                    text.extend(format!(" {byte}").bytes());
                }
                text.push(b'>');
            }
        }
    }
    Encoding::Utf8.decode(&text).into()
}

/// One stands for a whole run of secret bytes.
fn add_placeholder(text: &mut Vec<u8>) {
    if !text.ends_with(PLACEHOLDER.as_bytes()) {
        text.extend(PLACEHOLDER.bytes());
    }
}
