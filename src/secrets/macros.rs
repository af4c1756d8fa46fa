//! Secrets in the definitions of macros (RFC 735). Only a macro's use shows whether its text is one.

use std::ops::Range;

use crate::base::{Both, Side};
use crate::event::{Event, Place};
use crate::wire::telnet::parameters::{ByteMacro, Layout};
use crate::wire::telnet::{IAC, Origin, SB, SE, TelnetOption, TokenKind};

/// DEFINE, the macro's byte and the count come before the replacement.
const HEAD_BYTES: usize = 3;

#[derive(Clone)]
struct Definition {
    from: Side,
    byte: u8,
    /// The index of its event.
    event: u64,
    replacement: Vec<u8>,
    is_used: bool,
}

impl Definition {
    fn place(&self, bytes: Range<usize>) -> Place {
        Place {
            event: self.event,
            bytes: HEAD_BYTES + bytes.start..HEAD_BYTES + bytes.end,
        }
    }

    fn text_places(&self) -> impl Iterator<Item = Place> {
        let runs = text_runs(&self.replacement).into_iter();
        runs.map(|run| self.place(run))
    }
}

#[derive(Clone, Default)]
pub struct MacroWatch {
    /// Those with text that has not been seen in use, oldest first.
    undecided: Vec<Definition>,
    /// Macros whose text was masked without being seen in use. Their uses must be masked to match.
    masked: Both<Vec<u8>>,
}

impl MacroWatch {
    pub fn undecided_from(&self) -> Option<u64> {
        self.undecided.first().map(|definition| definition.event)
    }

    /// `found` has what a terminal has found secret in the event. Adds what that, and the event's
    /// own marks, make secret.
    pub fn follow(&mut self, event: &Event<'_>, found: &mut Vec<Place>) {
        let from = event.head.from;
        // The later events of one expansion have no bytes of their own.
        if !event.token.raw.is_empty() {
            self.undecided.retain(|definition| !definition.is_used);
        }
        if let Origin::Macro(byte) = event.token.origin {
            self.note_use(byte, event, found);
        } else if let TokenKind::Subnegotiation(TelnetOption::BYTE_MACRO, _) = event.token.kind
            && let Some(ByteMacro::Define {
                byte, replacement, ..
            }) = ByteMacro::parse(event.token.body)
        {
            self.masked[from].retain(|&masked| masked != byte);
            if !text_runs(&replacement.0).is_empty() {
                self.undecided.push(Definition {
                    from,
                    byte,
                    event: event.head.index,
                    replacement: replacement.0,
                    is_used: false,
                });
            }
        }
    }

    fn note_use(&mut self, byte: u8, event: &Event<'_>, found: &mut Vec<Place>) {
        let mut secret = event.secret.to_vec();
        secret.extend(found.iter().map(|place| place.bytes.clone()));
        let from = event.head.from;
        let body = event.token.body;
        if self.masked[from].contains(&byte) && matches!(event.token.kind, TokenKind::Data(_)) {
            let event = event.head.index;
            found.extend(
                text_runs(body)
                    .into_iter()
                    .map(|bytes| Place { event, bytes }),
            );
        }
        let is_used =
            |definition: &&mut Definition| definition.from == from && definition.byte == byte;
        let Some(definition) = self.undecided.iter_mut().rfind(is_used) else {
            return;
        };
        definition.is_used = true;
        for bytes in secret {
            let text = &body[bytes];
            let count = found.len();
            for start in memchr::memmem::find_iter(&definition.replacement, text) {
                found.push(definition.place(start..start + text.len()));
            }
            // The secret goes on past the macro, or the macro has it in another form.
            if found.len() == count {
                found.extend(definition.text_places());
            }
        }
    }

    /// Masks the text of the oldest definition that has not been used.
    pub fn settle_first(&mut self, found: &mut Vec<Place>) {
        if self.undecided.is_empty() {
            return;
        }
        let definition = self.undecided.remove(0);
        if !definition.is_used {
            found.extend(definition.text_places());
            self.masked[definition.from].push(definition.byte);
        }
    }

    /// What a server has defined and never used was typed by nobody.
    pub fn finish(&mut self, found: &mut Vec<Place>) {
        self.undecided
            .retain(|definition| definition.from == Side::Client);
        while !self.undecided.is_empty() {
            self.settle_first(found);
        }
    }
}

/// The runs of printable bytes outside Telnet's commands.
fn text_runs(bytes: &[u8]) -> Vec<Range<usize>> {
    const FIRST_VERB: u8 = SB + 1;
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut is_in_subnegotiation = false;
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        if byte == IAC {
            let command = bytes.get(at + 1).copied().unwrap_or(IAC);
            match command {
                SB => is_in_subnegotiation = true,
                SE => is_in_subnegotiation = false,
                _ => {}
            }
            at += if (FIRST_VERB..IAC).contains(&command) {
                3
            } else {
                2
            };
            continue;
        }
        if !is_in_subnegotiation && !byte.is_ascii_control() {
            match runs.last_mut() {
                Some(run) if run.end == at => run.end += 1,
                _ => runs.push(at..at + 1),
            }
        }
        at += 1;
    }
    runs
}
