//! Parts a server's output into text and movements, without a screen.
//!
//! An emulator knows what is in each cell, but not which byte of which event put it there, and
//! masking needs that.

use std::ops::Range;

use crate::base::ascii;
use crate::base::ascii::ESC;

const BEL: u8 = 0x07;
const BS: u8 = 0x08;
const DEL: u8 = 0x7f;
/// Far from any real row, so that the first cursor address counts as a change of row.
const UNKNOWN_ROW: i64 = i64::MIN / 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// These bytes are printed.
    Text(Range<usize>),
    /// These bytes are in a string for the terminal itself, such as a window's title.
    String(Range<usize>),
    /// The cursor goes to another row, or the screen is cleared.
    NewRow,
    Return,
    /// The cursor goes to a column of its row.
    Column,
    Back(usize),
    Forward,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    Escape,
    EscapeIntermediate,
    /// In a control sequence. Only its first parameter matters here.
    FirstParameter(u16),
    LaterParameters(u16),
    String,
    /// In the VT52's `ESC Y ROW COLUMN`, which means nothing to later terminals.
    Vt52Row,
    Vt52Column(u8),
}

#[derive(Clone, Debug)]
pub struct Printout {
    state: State,
    /// Only good for telling whether the cursor is on the row that it was on before.
    pub row: i64,
    /// Whether the cursor came to its row by address, as in a full-screen program.
    pub is_addressed: bool,
}

impl Default for Printout {
    fn default() -> Printout {
        Printout {
            state: State::Ground,
            row: UNKNOWN_ROW,
            is_addressed: false,
        }
    }
}

impl Printout {
    pub fn read(&mut self, bytes: &[u8], mut each: impl FnMut(Piece)) {
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            if is_text(byte) && matches!(self.state, State::Ground | State::String) {
                let run = at..at + text_length(&bytes[at..]);
                at = run.end;
                each(match self.state {
                    State::String => Piece::String(run),
                    _ => Piece::Text(run),
                });
                continue;
            }
            if self.state == State::Ground
                && let Some(length) = colour_length(&bytes[at..])
            {
                at += length;
                continue;
            }
            at += 1;
            let piece = if byte.is_ascii_control() {
                self.control(byte)
            } else {
                self.sequence(byte)
            };
            if let Some(piece) = piece {
                each(piece);
            }
        }
    }

    fn control(&mut self, byte: u8) -> Option<Piece> {
        // Ending a string at any control keeps one without an end from swallowing the rest.
        if self.state == State::String || byte == BEL {
            self.state = State::Ground;
        }
        match byte {
            ESC => {
                self.state = State::Escape;
                None
            }
            b'\n' | 0x0b | 0x0c => {
                self.is_addressed = false;
                Some(self.go_down(1))
            }
            b'\r' => Some(Piece::Return),
            BS => Some(Piece::Back(1)),
            _ => None,
        }
    }

    fn sequence(&mut self, byte: u8) -> Option<Piece> {
        let state = std::mem::take(&mut self.state);
        self.state = match (state, byte) {
            (State::Escape, b'[') => State::FirstParameter(0),
            (State::Escape, b']' | b'P' | b'X' | b'^' | b'_') => State::String,
            (State::Escape, b'D' | b'E') => return Some(self.go_down(1)),
            (State::Escape, b'Y') => State::Vt52Row,
            (State::Vt52Row, _) => State::Vt52Column(byte),
            (State::Vt52Column(row), _) => return self.control_sequence(row.into(), b'H'),
            (State::Escape, b'M') => return Some(self.go_down(-1)),
            (State::Escape | State::EscapeIntermediate, b' '..=b'/') => State::EscapeIntermediate,
            (State::FirstParameter(number), b'0'..=b'9') => State::FirstParameter(
                number
                    .saturating_mul(10)
                    .saturating_add((byte - b'0').into()),
            ),
            (State::FirstParameter(number) | State::LaterParameters(number), b' '..=b'?') => {
                State::LaterParameters(number)
            }
            (State::FirstParameter(number) | State::LaterParameters(number), _) => {
                return self.control_sequence(number, byte);
            }
            _ => State::Ground,
        };
        None
    }

    fn control_sequence(&mut self, parameter: u16, last: u8) -> Option<Piece> {
        const ERASE_ALL: u16 = 2;
        let count = parameter.max(1);
        match last {
            b'A' | b'F' => Some(self.go_down(-i64::from(count))),
            b'B' | b'E' => Some(self.go_down(count.into())),
            b'C' => Some(Piece::Forward),
            b'D' => Some(Piece::Back(count.into())),
            b'G' | b'`' => Some(Piece::Column),
            b'H' | b'f' | b'd' => {
                self.is_addressed = true;
                if std::mem::replace(&mut self.row, count.into()) == self.row {
                    Some(Piece::Column)
                } else {
                    Some(Piece::NewRow)
                }
            }
            b'J' if parameter == ERASE_ALL => Some(Piece::NewRow),
            _ => None,
        }
    }

    fn go_down(&mut self, rows: i64) -> Piece {
        self.row = self.row.saturating_add(rows);
        Piece::NewRow
    }
}

/// Of the SGR that `bytes` start with. It is the commonest sequence, and means nothing here.
fn colour_length(bytes: &[u8]) -> Option<usize> {
    let [ESC, b'[', rest @ ..] = bytes else {
        return None;
    };
    let end = rest.iter().position(|byte| !(b'0'..=b';').contains(byte))?;
    (rest[end] == b'm').then_some("\x1b[".len() + end + 1)
}

fn text_length(bytes: &[u8]) -> usize {
    let usual = ascii::printable_length(bytes);
    usual
        + bytes[usual..]
            .iter()
            .take_while(|&&byte| is_text(byte))
            .count()
}

fn is_text(byte: u8) -> bool {
    byte == b'\t' || (byte >= b' ' && byte != DEL)
}
