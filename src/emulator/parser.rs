//! Cuts text into control functions, by anstyle-parse's table of the DEC parser's states.
//!
//! That crate's own driver takes a byte at a time and keeps strings whole. This one hands on text
//! in runs, and keeps nothing of a string, however long.
//!
//! It also knows the strings that the table does not: the titles of GNU Screen and tmux, and the
//! palette sequences of Linux's console.

use anstyle_parse::state::{Action, State, state_change};

use super::decoding;
use super::function::Function;
use super::parameters::Parameters;
use crate::base::ascii::ESC;
use crate::base::{Emulation, ascii};

const DEL: u8 = 0x7f;
/// The first byte of U+0080 to U+00BF, which begin with the C1 controls.
const C1_LEAD: u8 = 0xc2;
const STRING_TERMINATOR: char = '\u{9c}';
/// In `ESC ] P nrrggbb`.
const PALETTE_DIGITS: u8 = 7;

/// The private marker and the intermediate bytes of a sequence. No function here has more than two.
#[derive(Clone, Copy, Debug, Default)]
struct Intermediates {
    bytes: [u8; 3],
    count: usize,
}

impl Intermediates {
    fn add(&mut self, byte: u8) {
        if self.count < self.bytes.len() {
            self.bytes[self.count] = byte;
            self.count += 1;
        }
    }

    fn get(&self) -> &[u8] {
        &self.bytes[..self.count]
    }
}

/// What a character has completed.
enum Completed {
    Control(u8),
    Escape(u8),
    Sequence(u8),
    Vt52Address { row: u8, column: u8 },
}

/// How much of the VT52's `ESC Y ROW COLUMN` has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Vt52Address {
    #[default]
    None,
    AwaitsRow,
    AwaitsColumn {
        row: u8,
    },
}

/// Whether an OSC string may be `ESC ] R` or `ESC ] P`, which have no terminator (console_codes(4)).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Palette {
    #[default]
    No,
    Undecided,
    DigitsLeft(u8),
}

#[derive(Clone, Debug, Default)]
pub struct Parser {
    state: State,
    palette: Palette,
    address: Vt52Address,
    parameters: Parameters,
    intermediates: Intermediates,
}

impl Parser {
    /// Takes the next function off the front of `text`. `None` once that is used up.
    #[inline(always)]
    pub fn next<'a, 'text: 'a>(
        &'a mut self,
        text: &mut &'text str,
        emulation: Emulation,
    ) -> Option<Function<'a>> {
        if self.state == State::Ground {
            // The ends of lines, and sequences that have only numbers, need no table. With the
            // table alone, `screens` runs 14% more instructions on shell traffic.
            match *text.as_bytes() {
                [b'\r', ..] => {
                    *text = &text[1..];
                    return Some(Function::CarriageReturn);
                }
                [b'\n', ..] => {
                    *text = &text[1..];
                    return Some(Function::LineFeed);
                }
                [ESC, b'[', ..] if emulation != Emulation::Vt52 => {
                    if let Some(last) = self.parameters.take_numbers(text) {
                        return Some(decoding::sequence(&[], &self.parameters, last, emulation));
                    }
                }
                [b' '..=b'~', ..] => {
                    let ascii;
                    (ascii, *text) = text.split_at(ascii::printable_length(text.as_bytes()));
                    return Some(Function::PrintAscii(ascii));
                }
                _ => {
                    let (printable, rest) = text.split_at(printable_length(text));
                    if !printable.is_empty() {
                        *text = rest;
                        return Some(Function::Print(printable));
                    }
                }
            }
        }
        self.next_by_table(text, emulation)
    }

    #[inline(never)]
    fn next_by_table<'a, 'text: 'a>(
        &'a mut self,
        text: &mut &'text str,
        emulation: Emulation,
    ) -> Option<Function<'a>> {
        if self.is_in_string() && self.palette == Palette::No {
            let (printable, rest) = text.split_at(printable_length(text));
            if !printable.is_empty() {
                *text = rest;
                return Some(Function::StringText);
            }
        }
        let mut characters = text.chars();
        let completed = characters.find_map(|character| self.take(character, emulation));
        *text = characters.as_str();
        let intermediates = self.intermediates.get();
        Some(match completed? {
            Completed::Control(byte) => decoding::control(byte, emulation),
            Completed::Escape(last) if emulation == Emulation::Vt52 => decoding::vt52_escape(last),
            Completed::Escape(last) => decoding::escape(intermediates, last),
            Completed::Sequence(last) => {
                decoding::sequence(intermediates, &self.parameters, last, emulation)
            }
            Completed::Vt52Address { row, column } => Function::ToPosition {
                row: (row - b' ').into(),
                column: (column - b' ').into(),
            },
        })
    }

    fn is_in_string(&self) -> bool {
        matches!(
            self.state,
            State::OscString | State::SosPmApcString | State::DcsPassthrough | State::DcsIgnore
        )
    }

    fn begin_sequence(&mut self) {
        self.palette = Palette::No;
        self.address = Vt52Address::None;
        self.parameters.clear();
        self.intermediates = Intermediates::default();
    }

    /// Whatever leads to the ground state or into a string completes something, if only a NUL.
    fn take(&mut self, character: char, emulation: Emulation) -> Option<Completed> {
        if !character.is_ascii() {
            return self.take_beyond_ascii(character, emulation);
        }
        let byte = character as u8;
        if emulation == Emulation::Vt52 && self.state == State::Escape && !byte.is_ascii_control() {
            return self.take_vt52(byte);
        }
        if byte == ESC {
            self.begin_sequence();
        }
        if self.take_rare_string(byte) {
            return Some(Completed::Control(0));
        }
        let (state, action) = state_change(self.state, byte);
        if state != State::Anywhere {
            self.state = state;
        }
        match action {
            Action::Execute | Action::Print => return Some(Completed::Control(byte)),
            Action::EscDispatch => return Some(Completed::Escape(byte)),
            Action::CsiDispatch => return Some(Completed::Sequence(byte)),
            Action::Param => self.parameters.add(byte),
            Action::Collect => self.intermediates.add(byte),
            _ => {}
        }
        (self.state == State::Ground || self.is_in_string()).then_some(Completed::Control(0))
    }

    /// Returns whether the byte needs no table.
    fn take_rare_string(&mut self, byte: u8) -> bool {
        match (self.state, std::mem::take(&mut self.palette), byte) {
            (State::Escape, _, b'k') => self.state = State::OscString,
            (State::Escape, _, b']') => {
                self.state = State::OscString;
                self.palette = Palette::Undecided;
            }
            (_, Palette::Undecided, b'P') => self.palette = Palette::DigitsLeft(PALETTE_DIGITS),
            (_, Palette::Undecided, b'R') | (_, Palette::DigitsLeft(1), _) => {
                self.state = State::Ground;
            }
            (_, Palette::DigitsLeft(left), _) => self.palette = Palette::DigitsLeft(left - 1),
            _ => return false,
        }
        true
    }

    fn take_beyond_ascii(&mut self, character: char, emulation: Emulation) -> Option<Completed> {
        if self.is_in_string() && character != STRING_TERMINATOR {
            return Some(Completed::Control(0));
        }
        if character.is_control() && emulation != Emulation::Vt52 {
            // A C1 control is short for ESC and a letter.
            self.take(ESC.into(), emulation);
            return self.take((character as u8 - 0x40).into(), emulation);
        }
        self.state = State::Ground;
        Some(Completed::Control(0))
    }

    fn take_vt52(&mut self, byte: u8) -> Option<Completed> {
        let completed = match self.address {
            Vt52Address::None if byte == b'Y' => {
                self.address = Vt52Address::AwaitsRow;
                return None;
            }
            Vt52Address::AwaitsRow => {
                self.address = Vt52Address::AwaitsColumn { row: byte };
                return None;
            }
            Vt52Address::AwaitsColumn { row } => Completed::Vt52Address { row, column: byte },
            Vt52Address::None => Completed::Escape(byte),
        };
        self.state = State::Ground;
        Some(completed)
    }
}

fn printable_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_control = |index: usize| match bytes[index] {
        ..b' ' | DEL => true,
        C1_LEAD => bytes[index + 1] < 0xa0,
        _ => false,
    };
    (0..bytes.len())
        .find(|&index| is_control(index))
        .unwrap_or(bytes.len())
}
