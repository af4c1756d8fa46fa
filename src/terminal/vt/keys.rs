//! What the terminal remembers of the line being typed.

use std::borrow::Cow;
use std::ops::Range;

use crate::secrets::Redactor;

const UNANSWERED_BYTES: usize = 4096;

#[derive(Clone, Default)]
pub struct Keys {
    /// Those since the last Enter or output. They may turn out to be the start of a form.
    unanswered: Vec<u8>,
    /// Whether the line has text so far that is no secret.
    has_open_text: bool,
}

impl Keys {
    /// Returns the keys that a client which echoes would show. It shows nothing of a line that is
    /// a password, but it does show one within a command, which is then masked.
    pub fn take<'a>(
        &mut self,
        keys: &'a [u8],
        secret: &[Range<usize>],
        redactor: Redactor,
    ) -> Cow<'a, [u8]> {
        let masked = redactor.bytes(keys, secret);
        let mut shown = Vec::new();
        for (index, &key) in keys.iter().enumerate() {
            let is_secret = secret.iter().any(|range| range.contains(&index));
            if matches!(key, b'\r' | b'\n') {
                self.has_open_text = false;
                self.unanswered.clear();
            } else if key != 0 && self.unanswered.len() < UNANSWERED_BYTES {
                self.unanswered.push(key);
            }
            if !is_secret && !key.is_ascii_control() {
                self.has_open_text = true;
            }
            if !secret.is_empty() && (!is_secret || self.has_open_text) {
                shown.push(masked[index]);
            }
        }
        if secret.is_empty() {
            keys.into()
        } else {
            shown.into()
        }
    }

    pub fn note_output(&mut self, output: &[u8]) {
        self.unanswered.clear();
        if self.has_open_text && output.contains(&b'\n') {
            self.has_open_text = false;
        }
    }

    pub fn note_interrupt(&mut self) {
        *self = Keys::default();
    }

    pub fn take_unanswered(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.unanswered)
    }
}
