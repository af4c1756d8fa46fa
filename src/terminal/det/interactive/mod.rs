//! The user's side of DET, for `connect`.
//!
//! It has no rules of its own. Whose turn it is, what a field admits, which keys are enabled and
//! what a response must hold are all asked of the `DetState` that the checks judge a capture by.

mod field_editor;
mod keyboard;
mod replies;
mod transmission;

pub use keyboard::Keyboard;

use super::terminal::DetTerminal;
use crate::base::Side;
use crate::check::Finding;
use crate::event::Event;
use crate::terminal::interactive::{FormStatus, Interactive, Key, Refusal, Setup};

impl DetTerminal {
    fn is_in_last_field(&self) -> bool {
        let screen = &self.state.screen;
        let cursor = self.keyboard.cursor(screen);
        screen
            .input_from(screen.slot_at(cursor).field.end())
            .is_none()
    }
}

impl Interactive for DetTerminal {
    fn press(&mut self, key: Key, setup: &Setup<'_>) -> Result<Vec<u8>, Refusal> {
        let pressed = self.keyboard.press(key, &mut self.state, setup);
        // An onlooker has to guess where the response leaves the cursor, and we know.
        if let Some(cell) = self.keyboard.completed_at.take() {
            self.response.cursor = Some(self.state.screen.size().position(cell));
        }
        pressed
    }

    /// A tab or the end of a line goes on to the next field. Nothing pasted completes the form.
    fn paste(&mut self, text: &str, setup: &Setup<'_>) -> (Vec<u8>, Option<Refusal>) {
        let mut bytes = Vec::new();
        let mut refusal = None;
        for c in text
            .replace("\r\n", "\n")
            .trim_end_matches(['\r', '\n'])
            .chars()
        {
            let pressed = match c {
                '\t' | '\r' | '\n' if self.is_in_last_field() => {
                    return (bytes, Some(Refusal::NoMoreFields));
                }
                '\t' | '\r' | '\n' => self.press(Key::Tab, setup),
                _ => self.keyboard.paste(c, &mut self.state, setup),
            };
            match pressed {
                Ok(sent) => bytes.extend(sent),
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        (bytes, refusal)
    }

    fn reply(&mut self, event: &Event<'_>, findings: &[Finding], setup: &Setup<'_>) -> Vec<u8> {
        self.keyboard.follow(event, &mut self.state);
        let mut bytes = replies::errors(event, findings);
        if let Some(subcommand) = event.subcommand() {
            bytes.extend(self.answer(&subcommand, setup));
        }
        bytes
    }

    fn form_status(&self) -> Option<FormStatus> {
        Some(FormStatus {
            dialect: self.state.dialect,
            is_locked: self.state.is_out_of_turn(Side::Client),
            inserts: self.keyboard.inserts(),
            keys: (0..=u8::MAX)
                .filter(|&key| self.state.may_send_key(key))
                .collect(),
            selected: self.response.selected.clone(),
        })
    }
}
