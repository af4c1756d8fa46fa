//! Tells what each of the client's characters is as a key.

use super::data::{Data, Provenance};
use super::keys::TypedKey;
use crate::screen::TerminalReport;

pub const INTERRUPT: char = '\x03';
const END_OF_FILE: char = '\x04';
const ESCAPE: char = '\x1b';
const PASTE_START: &str = "\x1b[200~";
const PASTE_END: &str = "\x1b[201~";

#[derive(Clone, Copy, Debug)]
pub enum Press {
    Key(TypedKey),
    Enter,
    /// Within paste brackets. It enters nothing until a real one follows.
    PastedEnter,
    Interrupt,
    EndOfFile(TypedKey),
    Report(TerminalReport),
}

/// Where the characters stand within a key that has several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum KeyState {
    #[default]
    Ground,
    /// After CR, which LF may follow.
    Return,
    /// After a line that has ended by itself, which a whole Enter may follow.
    Ended,
    Escape,
    Sequence,
}

#[derive(Clone, Default)]
pub struct KeyReader {
    state: KeyState,
    is_pasting: bool,
}

impl KeyReader {
    /// The next key from `position` on, which it moves past that.
    pub fn next(&mut self, data: &Data<'_>, position: &mut usize) -> Option<Press> {
        // An Escape that has ended its packet is the key of that name.
        if *position == 0 && self.state == KeyState::Escape {
            self.state = KeyState::Ground;
        }
        loop {
            let rest = &data.text[*position..];
            let mut after_report = rest.as_bytes();
            if let Some(report) = TerminalReport::take(&mut after_report) {
                *position += rest.len() - after_report.len();
                return Some(Press::Report(report));
            }
            if rest.starts_with(PASTE_START) || rest.starts_with(PASTE_END) {
                self.is_pasting = rest.starts_with(PASTE_START);
                self.state = KeyState::Ground;
                *position += PASTE_START.len();
                continue;
            }
            let (character, origin) = data.characters(*position..data.text.len()).next()?;
            *position += character.len_utf8();
            if let Some(press) = self.press(character, origin, &data.bytes[origin.bytes()]) {
                return Some(press);
            }
        }
    }

    /// `None` for padding, and for the second half of Enter.
    pub fn press(&mut self, character: char, origin: Provenance, bytes: &[u8]) -> Option<Press> {
        let before = std::mem::take(&mut self.state);
        self.state = match (before, character) {
            (_, '\r') => KeyState::Return,
            (_, ESCAPE) => KeyState::Escape,
            (KeyState::Escape, '[' | 'O') | (KeyState::Sequence, ' '..='?') => KeyState::Sequence,
            _ => KeyState::Ground,
        };
        let is_in_sequence = self.state != KeyState::Ground || before == KeyState::Sequence;
        let is_text = !is_in_sequence && !character.is_control();
        let key = TypedKey::new(character, is_text, origin, bytes);
        match (before, character) {
            (_, '\0') | (KeyState::Return, '\n') | (KeyState::Ended, '\r' | '\n') => None,
            (_, '\r' | '\n') if self.is_pasting => Some(Press::PastedEnter),
            (_, '\r' | '\n') => Some(Press::Enter),
            (_, INTERRUPT) => Some(Press::Interrupt),
            (_, END_OF_FILE) => Some(Press::EndOfFile(key)),
            _ => Some(Press::Key(key)),
        }
    }

    pub fn note_line_has_ended(&mut self) {
        self.state = KeyState::Ended;
    }
}

#[cfg(test)]
#[test]
fn characters_are_told_as_keys() {
    use crate::base::encoding::Encoding;

    // Text is itself, and each character of another key is a caret.
    let cases: [(&[&str], &str); 7] = [
        (&["a\r\nb\r\0c\n"], "a⏎b⏎c⏎"),
        (&["a\r", "\n", "\r"], "a⏎⏎"),
        (&["\x1b[1;5Da\x1bOAb"], "^^^^^^a^^^b"),
        (&["\x1b", "O"], "^O"),
        (&["a\x1b[24;80Rb"], "a®b"),
        (&["\x1b[200~a\rb", "\x1b[201~\r"], "a¶b⏎"),
        (&["a\x03\x04"], "a!."),
    ];
    for (packets, expected) in cases {
        let mut keyboard = KeyReader::default();
        let mut told = String::new();
        for packet in packets {
            let (data, mut position) = (Data::new(0, packet.as_bytes(), Encoding::Utf8), 0);
            while let Some(press) = keyboard.next(&data, &mut position) {
                told.push(match press {
                    Press::Key(key) if key.is_text => key.character,
                    Press::Key(_) => '^',
                    Press::Enter => '⏎',
                    Press::PastedEnter => '¶',
                    Press::Interrupt => '!',
                    Press::EndOfFile(_) => '.',
                    Press::Report(_) => '®',
                });
            }
        }
        assert_eq!(told, expected, "{packets:?}");
    }
}
