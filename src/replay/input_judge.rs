//! Judges a live client by what it sends.

use std::collections::VecDeque;

use super::form_reader::FormReader;
use super::judge::{Judge, Judgement};
use super::script::Script;
use super::verdict::{DiffLine, Difference, RowPair};
use crate::base::encoding::Encoding;
use crate::base::{Position, Side};
use crate::decode::is_content;
use crate::event::{Head, OwnedEvent};
use crate::screen::Form;
use crate::secrets::{MASK, PLACEHOLDER, Redactor};
use crate::telnet::{Command, Kind};

const SHOWN_UNITS: usize = 2000;

/// What input is compared by.
#[derive(Clone, Debug, PartialEq)]
enum Unit {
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
    /// The end of a record, by the key that sent it.
    Key(&'static str),
    /// A masked secret, which stands for any text.
    Any,
}

impl Unit {
    fn is_like(&self, other: &Unit) -> bool {
        match (self, other) {
            (Unit::Byte(own) | Unit::Secret(own), Unit::Byte(other) | Unit::Secret(other)) => {
                own == other
            }
            _ => self == other,
        }
    }

    fn ends_turn(&self) -> bool {
        matches!(self, Unit::Enter | Unit::GoAhead | Unit::Key(_))
    }
}

/// The input of one of the two clients.
struct Units {
    /// Not compared yet.
    queue: VecDeque<Unit>,
    /// Compared already, in the present line or response. They are kept for the report.
    compared: Vec<Unit>,
    follows_return: bool,
    /// For a session with records. Emulators differ in their bytes, so those are compared as forms.
    forms: Option<FormReader>,
}

impl Units {
    fn new(script: &Script, is_from_start: bool) -> Units {
        let has_records = script
            .events
            .iter()
            .any(|event| event.head.framing.carries_forms());
        Units {
            queue: VecDeque::new(),
            compared: Vec::new(),
            follows_return: false,
            forms: has_records.then(|| FormReader::new(is_from_start, &script.settings)),
        }
    }

    fn add(&mut self, event: &OwnedEvent) {
        let ended = self.forms.as_mut().map(|forms| forms.read(event));
        if event.head.from != Side::Client || !is_content(&event.borrow()) {
            return;
        }
        let framing = event.head.framing;
        match event.kind {
            Kind::Command(Command::EOR) if framing.carries_forms() => {
                self.add_record(ended.and_then(|ended| ended.form))
            }
            _ if framing.is_followed() && event.borrow().is_of_record() => {}
            Kind::Data(_) => self.add_data(event),
            Kind::Command(Command::GA) => self.queue.push_back(Unit::GoAhead),
            _ => self.queue.push_back(Unit::Other {
                name: event.borrow().name(),
                parameters: event.body.get(1..).unwrap_or_default().into(),
            }),
        }
    }

    /// A record that is no form is the terminal's own reply, and any will do.
    fn add_record(&mut self, form: Option<Form>) {
        let attention = form.as_ref().and_then(|form| form.attention);
        for value in form.into_iter().flat_map(|form| form.values) {
            let has_secret = value.is_secret || value.has_secret_part;
            self.queue.push_back(Unit::Label {
                text: value.label,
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
        self.queue.push_back(Unit::Key(
            attention.map_or("reply", |attention| attention.key),
        ));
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

    fn advance(&mut self) {
        if let Some(unit) = self.queue.pop_front()
            && self.compared.len() < SHOWN_UNITS
        {
            self.compared.push(unit);
        }
    }
}

/// How the present line or response compares so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Comparison {
    Same,
    /// From here on it is followed by its length alone.
    Differs,
    Reported,
}

pub struct InputJudge<'s> {
    script: &'s Script,
    expected: Units,
    received: Units,
    comparison: Comparison,
    /// Whether what a report would show may hold a secret.
    has_secret: bool,
    last_expected: Option<Head>,
}

impl<'s> InputJudge<'s> {
    pub fn new(script: &'s Script) -> Self {
        let is_live_from_start = true;
        InputJudge {
            script,
            expected: Units::new(script, script.start.opening.handshake),
            received: Units::new(script, is_live_from_start),
            comparison: Comparison::Same,
            has_secret: false,
            last_expected: None,
        }
    }

    /// Compares the next unit of each side, and goes past one or both.
    fn compare(&mut self, expected: &Unit, received: &Unit) {
        if *expected == Unit::Any {
            let is_text = matches!(received, Unit::Byte(_) | Unit::Secret(_) | Unit::Any);
            // The last mask of a secret stays for as long as text comes.
            let is_last_mask = self
                .expected
                .queue
                .get(1)
                .is_some_and(|next| *next != Unit::Any);
            if !(is_text && is_last_mask) {
                self.expected.advance();
            }
            if is_text {
                self.received.advance();
            }
            return;
        }
        if !expected.is_like(received) && self.comparison == Comparison::Same {
            self.comparison = Comparison::Differs;
        }
        // The side that has come to the end of its turn waits for the other.
        if !expected.ends_turn() || received.ends_turn() {
            self.expected.advance();
        }
        if !received.ends_turn() || expected.ends_turn() {
            self.received.advance();
        }
    }

    fn take_difference(&mut self) -> Option<Difference> {
        if self.comparison != Comparison::Differs {
            return None;
        }
        self.comparison = Comparison::Reported;
        Some(self.difference("the client's input differs"))
    }

    fn end_turn(&mut self) -> Option<Difference> {
        let difference = self.take_difference();
        self.comparison = Comparison::Same;
        self.expected.compared.clear();
        self.received.compared.clear();
        if self.expected.queue.is_empty() {
            self.has_secret = false;
        }
        difference
    }
}

impl Judge for InputJudge<'_> {
    fn recorded(&mut self, event: &OwnedEvent) {
        self.expected.add(event);
        if event.head.from == Side::Client {
            if !event.secret.is_empty() && !event.head.framing.carries_forms() {
                self.has_secret = true;
            }
            self.last_expected = Some(event.head);
        }
    }

    fn sent(&mut self, event: &OwnedEvent) {
        self.received.add(event);
    }

    fn is_exact(&self) -> bool {
        self.comparison == Comparison::Same
    }

    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, _: &[OwnedEvent]) -> Judgement {
        let mut judgement = Judgement::Waiting;
        while let Some(expected) = self.expected.queue.front().cloned() {
            let Some(received) = self.received.queue.front().cloned() else {
                match inbox.pop_front() {
                    Some(event) => self.received.add(&event),
                    None => return judgement,
                }
                continue;
            };
            self.compare(&expected, &received);
            if self.received.compared.len() < SHOWN_UNITS {
                judgement = Judgement::Progressing;
            }
            if expected.ends_turn()
                && received.ends_turn()
                && let Some(difference) = self.end_turn()
            {
                return Judgement::Differs(difference);
            }
        }
        match self.take_difference() {
            Some(difference) => Judgement::Differs(difference),
            None => Judgement::Reached,
        }
    }

    fn leftovers(&mut self, inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference> {
        for event in inbox.drain(..) {
            self.received.add(&event);
        }
        self.expected.compared.clear();
        self.received.compared = self.received.queue.drain(..).take(SHOWN_UNITS).collect();
        if self
            .received
            .compared
            .iter()
            .all(|unit| *unit == Unit::Enter)
        {
            return None;
        }
        // Nothing says what this input is for, so it may be a password.
        self.has_secret = true;
        Some(self.difference("the client goes on after the recording's end"))
    }

    fn difference(&mut self, message: &str) -> Difference {
        let reveal = self.script.settings.reveal;
        let redactor = Redactor::new(reveal || !self.has_secret);
        let is_secret = |unit: &Unit| matches!(unit, Unit::Secret(_));
        let hides_value = !reveal && self.received.compared.iter().any(is_secret);
        let hint = if redactor == Redactor::Masking || hides_value {
            "; --reveal shows the text"
        } else {
            ""
        };
        // What the client has sent ahead may be a password, so only the recorded side is shown in
        // full.
        let recorded = self
            .expected
            .compared
            .iter()
            .chain(self.expected.queue.iter().take(SHOWN_UNITS));
        let row = RowPair {
            y: None,
            recorded: Some(spell(recorded, redactor, Redactor::new(reveal))),
            live: Some(spell(
                self.received.compared.iter(),
                redactor,
                Redactor::new(reveal),
            )),
        };
        Difference {
            frame: self
                .last_expected
                .and_then(|head| self.script.frame_of(head.index)),
            packet: self.last_expected.map_or(0, |head| head.at.packet),
            message: format!("{message}{hint}"),
            lines: vec![DiffLine::Changed(row)],
        }
    }

    fn pass_checkpoint(&mut self) {
        self.expected.queue.clear();
    }
}

/// The input as a report shows it. To `redactor`, all of its text is secret, and to
/// `of_values` only a form's secret values are.
fn spell<'a>(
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
