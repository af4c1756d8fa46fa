//! What some recorded keys are as an input.

use super::keys::{ENTER, Keystroke};
use super::state::{Exit, Input, LineInput};
use crate::base::MASK;
use crate::event::OwnedEvent;
use crate::line::editor;
use crate::screen::TypedLine;
use crate::secrets::{PLACEHOLDER, Redactor};
use crate::terminal::{key_of, name_of_key};

pub struct RecordedKeys<'s> {
    /// Those of their script.
    pub events: &'s [OwnedEvent],
    pub keys: &'s [Keystroke],
    /// The one that they are part of, if any.
    pub line: Option<&'s TypedLine>,
    pub reveal: bool,
}

impl RecordedKeys<'_> {
    fn is_secret(&self, key: &Keystroke) -> bool {
        self.events[key.at.event].is_secret_at(key.at.offset)
    }

    pub fn has_secret(&self) -> bool {
        self.keys.iter().any(|key| self.is_secret(key))
    }

    /// The keys of the text, and the one that ended it.
    fn split(&self) -> (&[Keystroke], Option<char>) {
        match self.keys.split_last() {
            Some((last, before)) if !last.is_text => (before, Some(last.character)),
            _ => (self.keys, None),
        }
    }

    /// The text as the host's output has it, in which secrets are masked.
    pub fn as_echoed(&self) -> String {
        let echo_of = |key: &Keystroke| {
            let is_masked = key.is_text && !self.reveal && self.is_secret(key);
            if is_masked {
                char::from(MASK)
            } else {
                key.character
            }
        };
        editor::edited(&self.split().0.iter().map(echo_of).collect::<String>())
    }

    /// What the host made of the keys, where it completed or recalled the line.
    pub fn taken_text(&self) -> Option<String> {
        Redactor::Revealing.line(0, self.line?)?.text
    }

    /// For a pager or a full-screen program.
    pub fn as_single_keys(&self) -> Exit {
        let is_secret = self.has_secret();
        let keys = text_of(self.keys);
        Exit {
            description: if is_secret && !self.reveal {
                PLACEHOLDER.into()
            } else {
                keys.chars().map(name_of_key).collect()
            },
            input: Input::Keys { keys, is_secret },
            redraw: None,
        }
    }

    /// `None` for a line that merely breaks off, and so was never answered.
    pub fn as_line(&self) -> Option<Exit> {
        let (keys, end) = self.split();
        let entered = self.line.filter(|line| line.is_entered);
        if end.is_none() && entered.is_none() && keys.len() > 1 {
            return None;
        }
        let typed = editor::edited(&text_of(keys));
        let mut texts = vec![typed.trim().to_owned()];
        texts.extend(self.taken_text().filter(|taken| taken != typed.trim()));
        let is_secret = self.has_secret();
        let description = match (entered, end) {
            (Some(line), _) if !self.reveal => key_of(line, Redactor::Masking.line(0, line)),
            _ if is_secret && !self.reveal => PLACEHOLDER.into(),
            (_, Some(key)) if key != ENTER || typed.is_empty() => typed + &name_of_key(key),
            _ => typed,
        };
        Some(Exit {
            input: Input::Line(LineInput {
                texts,
                is_secret,
                end,
            }),
            description,
            redraw: None,
        })
    }
}

fn text_of(keys: &[Keystroke]) -> String {
    keys.iter().map(|key| key.character).collect()
}
