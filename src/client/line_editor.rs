//! The line being typed for a server that takes whole lines.

use crate::terminal::{Key, Refusal};

const CTRL_C: char = '\x03';
const CTRL_D: char = '\x04';
const CTRL_H: char = '\x08';
const CTRL_U: char = '\x15';
const LINE_BYTES: usize = 64 * 1024;

/// What is to be done about a key.
pub enum KeyResult {
    Kept,
    Line(String),
    Interrupt,
    /// The key is sent as it is.
    Key,
}

#[derive(Default)]
pub struct LineEditor {
    text: String,
}

impl LineEditor {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    pub fn press(&mut self, key: Key) -> Result<KeyResult, Refusal> {
        match key {
            Key::Enter | Key::Character('\n') => return Ok(KeyResult::Line(self.take())),
            Key::Character(CTRL_D) if self.text.is_empty() => return Ok(KeyResult::Key),
            Key::Character(CTRL_C) => {
                self.text.clear();
                return Ok(KeyResult::Interrupt);
            }
            Key::Character(CTRL_U) => self.text.clear(),
            Key::Backspace | Key::Character(CTRL_H) => {
                self.text.pop();
            }
            _ if self.text.len() >= LINE_BYTES => return Err(Refusal::FieldFull),
            Key::Tab => self.text.push('\t'),
            Key::Character(c) => self.text.push(c),
            _ => return Err(Refusal::NoMeaning),
        }
        Ok(KeyResult::Kept)
    }
}
