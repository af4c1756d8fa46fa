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
const PARAMETER_BYTES: usize = 64;
/// Far from any real row, so that the first cursor address counts as a change of row.
const UNKNOWN_ROW: i64 = i64::MIN / 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OutputPiece {
    /// These bytes are printed.
    Text(Range<usize>),
    /// These bytes are printed so that they cannot be seen (SGR 8).
    Concealed(Range<usize>),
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
pub struct OutputScanner {
    state: State,
    /// Only good for telling whether the cursor is on the row that it was on before.
    pub row: i64,
    /// Whether the cursor came to its row by address, as in a full-screen program.
    pub is_addressed: bool,
    pub is_concealing: bool,
    was_concealing_when_saved: bool,
    /// Those of the control sequence so far, as far as there is room.
    parameters: Vec<u8>,
}

impl Default for OutputScanner {
    fn default() -> OutputScanner {
        OutputScanner {
            state: State::Ground,
            row: UNKNOWN_ROW,
            is_addressed: false,
            is_concealing: false,
            was_concealing_when_saved: false,
            parameters: Vec::new(),
        }
    }
}

impl OutputScanner {
    pub fn read(&mut self, bytes: &[u8], mut each: impl FnMut(OutputPiece)) {
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            if is_text(byte) && matches!(self.state, State::Ground | State::String) {
                let run = at..at + text_length(&bytes[at..]);
                at = run.end;
                each(match self.state {
                    State::String => OutputPiece::String(run),
                    _ if self.is_concealing => OutputPiece::Concealed(run),
                    _ => OutputPiece::Text(run),
                });
                continue;
            }
            if self.state == State::Ground
                && let Some(parameters) = sgr_parameters(&bytes[at..])
            {
                self.is_concealing = conceals_after(parameters, self.is_concealing);
                at += "\x1b[m".len() + parameters.len();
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

    fn control(&mut self, byte: u8) -> Option<OutputPiece> {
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
            b'\r' => Some(OutputPiece::Return),
            BS => Some(OutputPiece::Back(1)),
            _ => None,
        }
    }

    fn sequence(&mut self, byte: u8) -> Option<OutputPiece> {
        let state = std::mem::take(&mut self.state);
        self.follow_concealing(state, byte);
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

    fn follow_concealing(&mut self, state: State, byte: u8) {
        let is_in_sequence = matches!(state, State::FirstParameter(_) | State::LaterParameters(_));
        match (state, byte) {
            (State::Escape, b'[') => self.parameters.clear(),
            (State::Escape, b'7') => self.was_concealing_when_saved = self.is_concealing,
            (State::Escape, b'8') => self.is_concealing = self.was_concealing_when_saved,
            (State::Escape, b'c') => self.is_concealing = false,
            _ if !is_in_sequence => {}
            // A soft reset.
            (_, b'p') if self.parameters == b"!" => self.is_concealing = false,
            (_, b'm') if self.parameters.iter().all(is_sgr_parameter) => {
                self.is_concealing = conceals_after(&self.parameters, self.is_concealing);
            }
            _ if self.parameters.len() < PARAMETER_BYTES => self.parameters.push(byte),
            _ => {}
        }
    }

    fn control_sequence(&mut self, parameter: u16, last: u8) -> Option<OutputPiece> {
        const ERASE_ALL: u16 = 2;
        let count = parameter.max(1);
        match last {
            b'A' | b'F' => Some(self.go_down(-i64::from(count))),
            b'B' | b'E' => Some(self.go_down(count.into())),
            b'C' => Some(OutputPiece::Forward),
            b'D' => Some(OutputPiece::Back(count.into())),
            b'G' | b'`' => Some(OutputPiece::Column),
            b'H' | b'f' | b'd' => {
                self.is_addressed = true;
                if std::mem::replace(&mut self.row, count.into()) == self.row {
                    Some(OutputPiece::Column)
                } else {
                    Some(OutputPiece::NewRow)
                }
            }
            b'J' if parameter == ERASE_ALL => Some(OutputPiece::NewRow),
            _ => None,
        }
    }

    fn go_down(&mut self, rows: i64) -> OutputPiece {
        self.row = self.row.saturating_add(rows);
        OutputPiece::NewRow
    }
}

/// Of the SGR that `bytes` start with. It is the commonest sequence.
fn sgr_parameters(bytes: &[u8]) -> Option<&[u8]> {
    let [ESC, b'[', rest @ ..] = bytes else {
        return None;
    };
    let end = rest.iter().position(|byte| !is_sgr_parameter(byte))?;
    (rest[end] == b'm').then_some(&rest[..end])
}

fn is_sgr_parameter(byte: &u8) -> bool {
    (b'0'..=b';').contains(byte)
}

/// Whether text is concealed after an SGR with these parameters.
fn conceals_after(parameters: &[u8], mut is_concealing: bool) -> bool {
    if !is_concealing && !parameters.contains(&b'8') {
        return false;
    }
    let mut numbers = parameters.split(|&byte| byte == b';').map(|digits| {
        let zeroes = digits.iter().take_while(|&&digit| digit == b'0').count();
        &digits[zeroes..]
    });
    while let Some(number) = numbers.next() {
        match number {
            b"8" => is_concealing = true,
            b"" | b"28" => is_concealing = false,
            // A colour follows: an index after 5, and red, green and blue after 2.
            b"38" | b"48" | b"58" => {
                let count = if numbers.next() == Some(b"2") { 3 } else { 1 };
                numbers.nth(count - 1);
            }
            _ => {}
        }
    }
    is_concealing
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
