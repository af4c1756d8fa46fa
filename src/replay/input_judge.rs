//! Judges a live client by what it sends.

use std::collections::VecDeque;

use super::input_units::{SHOWN_UNITS, Unit, Units, spell};
use super::judge::{Judge, Judgement};
use super::script::Script;
use super::verdict::{DiffLine, Difference, RowPair};
use crate::base::Side;
use crate::event::{Head, OwnedEvent};
use crate::secrets::Redactor;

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
            packet: self
                .last_expected
                .map(|head| head.at.packet)
                .unwrap_or_default(),
            message: format!("{message}{hint}"),
            lines: vec![DiffLine::Changed(row)],
        }
    }

    fn pass_checkpoint(&mut self) {
        self.expected.queue.clear();
    }
}
