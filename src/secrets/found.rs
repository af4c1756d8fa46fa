//! What the search for secrets has turned up in a session.

use std::collections::VecDeque;

use super::known::Confidence;
use super::text::Spot;
use super::tied_keys::TiedKeys;
use crate::base::SecretKind;
use crate::event::Place;
use crate::screen::TypedLine;
use crate::sink::{Login, SecretCounts};

const USER_CHARACTERS: usize = 64;
const TEXTS_BEHIND_PROMPTS: usize = 64;

#[derive(Clone, Default)]
pub struct Found {
    /// Secret bytes that are yet to be marked in their events.
    pub places: Vec<Place>,
    /// Where the scrubber's finds begin, each to be counted unless it is marked already.
    pub repeats: Vec<(SecretKind, Option<Spot>)>,
    /// Passwords that the scrubber is yet to learn.
    pub passwords: Vec<(Vec<u8>, Confidence)>,
    /// Where text begins that stands behind one of the latest password prompts to take a line. It is
    /// an echo or the next prompt, though it reads as the value in `Password: tulip` does.
    pub behind_prompts: VecDeque<Spot>,
    /// The texts of those that the table has found, if they are wanted.
    pub credentials: Option<Vec<Vec<u8>>>,
    pub tied_keys: TiedKeys,
    /// Lines that are yet to be handed on, oldest first.
    pub lines: VecDeque<TypedLine>,
    pub counts: SecretCounts,
    pub login: Login,
    /// A name that the client's program gave. It is the user's only if a password went with it.
    pub offered_user: Option<String>,
    is_login_over: bool,
}

impl Found {
    pub fn listing_credentials() -> Found {
        Found {
            credentials: Some(Vec::new()),
            ..Found::default()
        }
    }

    /// For when only the login is wanted.
    pub fn discard_details(&mut self) {
        self.places.clear();
        self.passwords.clear();
        self.tied_keys = TiedKeys::default();
    }

    pub fn add_password(&mut self, password: &[u8], confidence: Confidence) {
        self.passwords
            .push((password.trim_ascii().into(), confidence));
    }

    pub fn add_text_behind_prompt(&mut self, start: Spot) {
        if self.behind_prompts.len() == TEXTS_BEHIND_PROMPTS {
            self.behind_prompts.pop_front();
        }
        self.behind_prompts.push_back(start);
    }

    /// Of several tries the last counts, and a later login from within the session does not.
    pub fn add_user(&mut self, name: &str) {
        if !self.is_login_over && !name.trim().is_empty() {
            self.login.user = Some(shortened(name));
        }
    }

    pub fn offer_user(&mut self, name: &str) {
        self.offered_user.get_or_insert_with(|| shortened(name));
    }

    /// Whether nothing that follows can change `login`.
    pub fn is_login_final(&self) -> bool {
        self.is_login_over && self.login.has_password
    }

    pub fn end_login(&mut self) {
        self.is_login_over = self.login.user.is_some();
    }
}

fn shortened(name: &str) -> String {
    name.trim().chars().take(USER_CHARACTERS).collect()
}
