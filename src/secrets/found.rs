//! What the marker's parts have turned up, and it has yet to act on.

use std::collections::VecDeque;

use super::known::Confidence;
use super::text::Spot;
use super::tied_keys::TiedKeys;
use crate::base::SecretKind;
use crate::event::Place;
use crate::screen::TypedLine;

const TEXTS_BEHIND_PROMPTS: usize = 64;

#[derive(Clone, Default)]
pub struct Found {
    /// Secret bytes that are yet to be marked in their events.
    pub places: Vec<Place>,
    /// Where the scrubber's finds begin, each to be counted unless it is marked already.
    pub repeats: Vec<(SecretKind, Option<Spot>)>,
    /// Passwords that the store is yet to learn.
    pub passwords: Vec<(Vec<u8>, Confidence)>,
    /// Where text begins that stands behind one of the latest password prompts to take a line. It is
    /// an echo or the next prompt, though it reads as the value in `Password: tulip` does.
    pub behind_prompts: VecDeque<Spot>,
    /// The texts of those that the table has found, if they are wanted.
    pub credentials: Option<Vec<Vec<u8>>>,
    pub tied_keys: TiedKeys,
    /// Lines that are yet to be handed on, oldest first.
    pub lines: VecDeque<TypedLine>,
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
}
