//! Judges a live client by what it sends.

use std::collections::VecDeque;

use super::engine::{Judge, Judgement};
use super::negotiator::is_content;
use super::script::Script;
use super::verdict::{Difference, RowPair};
use crate::base::Side;
use crate::base::encoding::Encoding;
use crate::event::{Head, OwnedEvent};
use crate::secrets::{MASK, PLACEHOLDER, Redactor};
use crate::telnet::{Command, Kind};

const SHOWN_UNITS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
enum Unit {
    Byte(u8),
    /// CR LF, CR NUL, or either alone: clients differ.
    Enter,
    GoAhead,
    Other(&'static str, Vec<u8>),
    /// A masked secret, which stands for any text.
    Any,
}

impl Unit {
    fn ends_turn(&self) -> bool {
        matches!(self, Unit::Enter | Unit::GoAhead)
    }
}

#[derive(Default)]
struct Units {
    queue: VecDeque<Unit>,
    follows_return: bool,
}

impl Units {
    fn add(&mut self, event: &OwnedEvent) {
        match event.kind {
            _ if event.head.from != Side::Client || !is_content(&event.borrow()) => {}
            Kind::Data(_) => {
                for (at, &byte) in event.body.iter().enumerate() {
                    match (
                        std::mem::replace(&mut self.follows_return, byte == b'\r'),
                        byte,
                    ) {
                        (true, b'\n' | 0) => {}
                        (_, b'\r' | b'\n') => self.queue.push_back(Unit::Enter),
                        (_, MASK) if event.secret.iter().any(|secret| secret.contains(&at)) => {
                            self.queue.push_back(Unit::Any)
                        }
                        _ => self.queue.push_back(Unit::Byte(byte)),
                    }
                }
            }
            Kind::Command(Command::GA) => self.queue.push_back(Unit::GoAhead),
            _ => self.queue.push_back(Unit::Other(
                event.borrow().name(),
                event.body.get(1..).unwrap_or_default().into(),
            )),
        }
    }
}

pub struct InputJudge<'s> {
    script: &'s Script,
    expected: Units,
    received: Units,
    /// Both sides of the line or response so far, for the report.
    shown: [Vec<Unit>; 2],
    has_secret: bool,
    /// Whether this line or response has differed already. It is then followed by its length alone.
    has_differed: bool,
    is_unreported: bool,
    last_expected: Option<Head>,
}

impl<'s> InputJudge<'s> {
    pub fn new(script: &'s Script) -> Self {
        let (expected, received, shown) = Default::default();
        InputJudge {
            script,
            expected,
            received,
            shown,
            has_secret: false,
            has_differed: false,
            is_unreported: false,
            last_expected: None,
        }
    }

    /// Takes a unit from either queue, or from both.
    fn step(&mut self, takes: [bool; 2]) {
        let taken = [
            (&mut self.expected, takes[0]),
            (&mut self.received, takes[1]),
        ]
        .map(|(units, takes)| units.queue.pop_front_if(|_| takes));
        for (shown, unit) in self.shown.iter_mut().zip(taken) {
            shown.extend(unit.filter(|_| shown.len() < SHOWN_UNITS));
        }
    }
}

impl Judge for InputJudge<'_> {
    fn recorded(&mut self, event: &OwnedEvent) {
        self.expected.add(event);
        if event.head.from == Side::Client {
            self.has_secret |= !event.secret.is_empty();
            self.last_expected = Some(event.head);
        }
    }

    fn is_exact(&self) -> bool {
        !self.has_differed
    }

    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, _: &[OwnedEvent]) -> Judgement {
        let mut judgement = Judgement::Waiting;
        while let Some(expected) = self.expected.queue.front() {
            let Some(received) = self.received.queue.front() else {
                let Some(event) = inbox.pop_front() else {
                    return judgement;
                };
                self.received.add(&event);
                continue;
            };
            let (is_text, next) = (
                matches!(received, Unit::Byte(_)),
                self.expected.queue.get(1),
            );
            let (expected_ends, received_ends) = (expected.ends_turn(), received.ends_turn());
            let takes = match expected {
                Unit::Any => [
                    !is_text || next.is_none_or(|next| *next == Unit::Any),
                    is_text,
                ],
                _ if expected == received => [true, true],
                _ => {
                    self.is_unreported |= !std::mem::replace(&mut self.has_differed, true);
                    [
                        !expected_ends || received_ends,
                        !received_ends || expected_ends,
                    ]
                }
            };
            self.step(takes);
            if self.shown[1].len() < SHOWN_UNITS {
                judgement = Judgement::Progressing;
            }
            if expected_ends && received_ends {
                let difference = std::mem::take(&mut self.is_unreported)
                    .then(|| self.difference("the client's input differs"));
                (self.shown, self.has_differed) = Default::default();
                self.has_secret &= !self.expected.queue.is_empty();
                if let Some(difference) = difference {
                    return Judgement::Differs(difference);
                }
            }
        }
        if std::mem::take(&mut self.is_unreported) {
            Judgement::Differs(self.difference("the client's input differs"))
        } else {
            Judgement::Reached
        }
    }

    fn leftovers(&mut self, inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference> {
        inbox.drain(..).for_each(|event| self.received.add(&event));
        // Nothing says what this input is for, so it may be a password.
        (self.shown, self.has_secret) = (
            [
                Vec::new(),
                self.received.queue.drain(..).take(SHOWN_UNITS).collect(),
            ],
            true,
        );
        self.shown[1]
            .iter()
            .any(|unit| *unit != Unit::Enter)
            .then(|| self.difference("the client goes on after the recording's end"))
    }

    fn difference(&mut self, message: &str) -> Difference {
        let pending =
            [&self.expected, &self.received].map(|units| units.queue.iter().take(SHOWN_UNITS));
        let is_withheld = self.has_secret && !self.script.settings.reveal;
        // What the client has sent ahead may be a password, so only the recorded side is shown in full.
        let [recorded, live] = [
            spell(
                self.shown[0].iter().chain(pending[0].clone()),
                Redactor::new(!is_withheld),
            ),
            spell(self.shown[1].iter(), Redactor::new(!is_withheld)),
        ];
        let hint = if is_withheld {
            "; --reveal shows the text"
        } else {
            ""
        };
        let (frame, packet) = self.last_expected.map_or((None, 0), |head| {
            (self.script.frame_of(head.index), head.at.packet)
        });
        Difference {
            frame,
            packet,
            message: format!("{message}{hint}"),
            rows: vec![RowPair {
                y: None,
                recorded,
                live,
            }],
        }
    }

    fn pass_checkpoint(&mut self) {
        self.expected.queue.clear();
    }
}

/// `redactor` is given for input that may hold a secret.
fn spell<'a>(units: impl Iterator<Item = &'a Unit>, redactor: Redactor) -> String {
    let mut text = Vec::new();
    for unit in units {
        match unit {
            Unit::Byte(byte) => match redactor.standalone(*byte) {
                Some(byte) => text.push(byte),
                None => add_placeholder(&mut text),
            },
            Unit::Any => add_placeholder(&mut text),
            Unit::Enter => text.extend(b"<Enter>"),
            Unit::GoAhead => text.extend(b"<GA>"),
            Unit::Other(name, parameters) => {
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
