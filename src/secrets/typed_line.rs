//! One line that the user types, and what the server's answers say about it.

use super::prompts::{asks_for_password, visible};
use crate::event::Place;

/// How much of a line, and how much output after it, is looked at.
pub const WINDOW_BYTES: usize = 4096;
/// Fewer unechoed keys than this in mid-line are commands to a full-screen program.
const SHORTEST_RUN: usize = 3;
const ESC: u8 = 0x1b;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Secrecy {
    Clear,
    Secret,
    /// It depends on whether an echo comes.
    Undecided,
    /// Undecided, and kept off the screen until it is entered or the server is heard.
    Withheld,
}

#[derive(Clone, Debug)]
pub struct TypedLine {
    pub secrecy: Secrecy,
    /// While undecided, only the keys since the last echo.
    pub keys: Vec<u8>,
    /// While undecided, where those keys are.
    pub places: Vec<Place>,
    /// Whether the server has reacted to some of the line.
    was_answered: bool,
}

/// Enter, Ctrl-C or Ctrl-D.
pub fn ends_line(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0x03 | 0x04)
}

impl TypedLine {
    pub fn new(secrecy: Secrecy) -> TypedLine {
        TypedLine {
            secrecy,
            keys: Vec::new(),
            places: Vec::new(),
            was_answered: false,
        }
    }

    pub fn is_undecided(&self) -> bool {
        matches!(self.secrecy, Secrecy::Undecided | Secrecy::Withheld)
    }

    /// `place` is where the keys are.
    pub fn add(&mut self, mut keys: &[u8], mut place: Place) {
        if self.is_undecided() {
            // Cursor and function keys are no part of a password.
            if keys.contains(&ESC) || self.keys.len() >= WINDOW_BYTES {
                self.clear_so_far();
                return;
            }
            // Nor does a password start with a control key.
            if self.keys.is_empty() {
                let controls = keys.iter().take_while(|key| key.is_ascii_control()).count();
                keys = &keys[controls..];
                place.bytes.start += controls;
            }
            if !keys.is_empty() {
                place.add_to(&mut self.places);
            }
        }
        let room = WINDOW_BYTES - self.keys.len();
        self.keys.extend(keys.iter().take(room));
    }

    /// The keys so far are no secret, though later ones may be.
    fn clear_so_far(&mut self) {
        self.keys.clear();
        self.places.clear();
        self.was_answered = true;
    }

    /// Weighs output that comes while the line is undecided and still being typed.
    pub fn weigh_answer(&mut self, output: &[u8]) {
        self.secrecy = Secrecy::Undecided;
        if output == self.keys {
            self.clear_so_far();
            return;
        }
        // The user was ahead of the prompt.
        if asks_for_password(output) && !self.keys.ends_with(b":") {
            self.secrecy = Secrecy::Secret;
            return;
        }
        let shown = visible(output);
        if shown.is_empty() || self.keys.is_empty() {
            self.was_answered = true;
            return;
        }
        let is_echo = shown.first() == self.keys.first()
            || shown.last() == self.keys.last()
            || memchr::memmem::find(&shown, &self.keys).is_some();
        if !is_echo && is_stars(&shown) {
            self.secrecy = Secrecy::Secret;
        } else if is_echo || self.keys.len() < SHORTEST_RUN {
            self.clear_so_far();
        }
    }

    /// Whether enough keys have had no echo that they may be a password.
    pub fn lacks_echo(&self) -> bool {
        let least = if self.was_answered { SHORTEST_RUN } else { 1 };
        self.keys.len() >= least
    }

    /// Whether the line is in the visible output that came after it was entered.
    pub fn is_echoed_in(&self, output: &[u8]) -> bool {
        // Past an editing key, the echo no longer reads as what was typed.
        let unedited = self
            .keys
            .split(u8::is_ascii_control)
            .next()
            .unwrap_or_default();
        if unedited.len() < self.keys.len() {
            return output.starts_with(unedited);
        }
        let is_at_line_end = |at: usize| output.get(at + unedited.len()).is_some_and(ends_line);
        memchr::memmem::find_iter(output, unedited).any(is_at_line_end)
    }

    /// The line as the server takes it, with Backspace, Delete and Ctrl-U applied.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for c in String::from_utf8_lossy(&self.keys).chars() {
            match c {
                '\x08' | '\x7f' => {
                    text.pop();
                }
                '\x15' => text.clear(),
                c => text.push(c),
            }
        }
        text
    }
}

fn is_stars(output: &[u8]) -> bool {
    String::from_utf8_lossy(output)
        .chars()
        .all(|c| matches!(c, '*' | '•' | '●' | '·'))
}
