//! What the keys of an xterm, or of a VT52, send.

use super::terminal::VtTerminal;
use crate::base::{Emulation, Side};
use crate::check::Finding;
use crate::emulator::Modes;
use crate::event::Event;
use crate::terminal::interactive::{Interactive, Key, Refusal, Setup};
use crate::wire::telnet::{IAC, TelnetOption};

/// The numbers in the sequences of F5 to F20.
const FUNCTION_KEY_NUMBERS: [u8; 16] = [
    15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34,
];

impl VtTerminal {
    fn modes(&self) -> Modes {
        self.display
            .as_ref()
            .map(|display| display.screen.modes())
            .unwrap_or_default()
    }

    fn text_of(&self, key: Key) -> Option<String> {
        let emulation = match &self.display {
            Some(display) => display.screen.emulation(),
            None => self.model.emulation(),
        };
        let (cursor_prefix, function_prefix) = match emulation {
            Emulation::Vt52 => ("\x1b", "\x1b"),
            _ if self.modes().has_application_cursor_keys => ("\x1bO", "\x1bO"),
            _ => ("\x1b[", "\x1bO"),
        };
        let cursor_key = |letter: char| format!("{cursor_prefix}{letter}");
        let numbered = |number: u8| format!("\x1b[{number}~");
        Some(match key {
            Key::Character(c) => c.into(),
            Key::Enter if self.modes().is_new_line => "\r\n".into(),
            Key::Enter => "\r".into(),
            Key::Tab => "\t".into(),
            Key::BackTab => "\x1b[Z".into(),
            Key::Backspace if emulation == Emulation::AnsiBbs => "\x08".into(),
            Key::Backspace => "\x7f".into(),
            Key::Up => cursor_key('A'),
            Key::Down => cursor_key('B'),
            Key::Right => cursor_key('C'),
            Key::Left => cursor_key('D'),
            Key::End => cursor_key('F'),
            Key::Home => cursor_key('H'),
            Key::Insert => numbered(2),
            Key::Delete => numbered(3),
            Key::PageUp => numbered(5),
            Key::PageDown => numbered(6),
            Key::Function(key @ 1..=4) => {
                format!("{function_prefix}{}", char::from(b'P' + key - 1))
            }
            Key::Function(key) => {
                numbered(*FUNCTION_KEY_NUMBERS.get(usize::from(key).checked_sub(5)?)?)
            }
            Key::Select | Key::Click(_) => return None,
        })
    }
}

impl Interactive for VtTerminal {
    fn press(&mut self, key: Key, setup: &Setup<'_>) -> Result<Vec<u8>, Refusal> {
        to_wire(&self.text_of(key).ok_or(Refusal::NoMeaning)?, setup)
    }

    fn paste(&mut self, text: &str, setup: &Setup<'_>) -> (Vec<u8>, Option<Refusal>) {
        let mut text = text.replace("\r\n", "\r").replace('\n', "\r");
        if self.modes().brackets_paste {
            // Without ESC, the text cannot close the bracket itself.
            text = format!("\x1b[200~{}\x1b[201~", text.replace('\x1b', ""));
        }
        match to_wire(&text, setup) {
            Ok(bytes) => (bytes, None),
            Err(refusal) => (Vec::new(), Some(refusal)),
        }
    }

    fn reply(&mut self, _: &Event<'_>, _: &[Finding], _: &Setup<'_>) -> Vec<u8> {
        match &mut self.display {
            Some(display) => display.screen.take_reports().into(),
            None => Vec::new(),
        }
    }
}

/// IAC is doubled, and outside BINARY a CR alone is followed by NUL (RFC 854).
fn to_wire(text: &str, setup: &Setup<'_>) -> Result<Vec<u8>, Refusal> {
    let is_binary = setup.options.get(TelnetOption::BINARY)[Side::Client].is_on();
    let bytes = setup
        .encoding
        .encode(text)
        .ok_or(Refusal::NotInCharacterSet)?;
    let mut wire = Vec::with_capacity(bytes.len());
    for (index, &byte) in bytes.iter().enumerate() {
        wire.push(byte);
        if byte == IAC {
            wire.push(IAC);
        } else if byte == b'\r' && !is_binary && bytes.get(index + 1) != Some(&b'\n') {
            wire.push(0);
        }
    }
    Ok(wire)
}
