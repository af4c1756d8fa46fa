//! Gathers the passwords of all sessions, so that a second reading can mask each one everywhere.

use std::collections::BTreeSet;

use crate::base::limits;
use crate::base::text_set::TextSet;
use crate::line::LineReading;
use crate::login::Login;

/// Both of its sets are in lower case.
#[derive(Default)]
pub struct PasswordList {
    passwords: BTreeSet<Vec<u8>>,
    /// The users' names that are only letters. Any other may be a password, typed too early.
    plain_names: BTreeSet<Vec<u8>>,
    bytes: usize,
}

impl PasswordList {
    /// Whether some were left out.
    pub fn is_full(&self) -> bool {
        self.bytes > limits::SHARED_PASSWORD_BYTES
    }

    /// Someone's name is in all of their prompts, and so its masks would give the password away.
    pub fn into_set(self) -> Option<TextSet> {
        let mut passwords = self.passwords.difference(&self.plain_names).peekable();
        passwords.peek()?;
        Some(TextSet::new(passwords.cloned()))
    }

    pub fn add(&mut self, login: &Login) {
        if self.is_full() {
            return;
        }
        for password in &login.passwords {
            // Such a line was typed at a password prompt by mistake.
            let is_command = LineReading::of(&String::from_utf8_lossy(password)).is_known();
            if !is_command && self.passwords.insert(password.to_ascii_lowercase()) {
                self.bytes += password.len();
            }
        }
        if let Some(name) = &login.user
            && name.bytes().all(|byte| byte.is_ascii_alphabetic())
            && self.plain_names.insert(name.to_ascii_lowercase().into())
        {
            self.bytes += name.len();
        }
    }
}
