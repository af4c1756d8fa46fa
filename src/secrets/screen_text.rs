//! Finds secrets by their text in what a block-mode screen shows: passwords that come again, and
//! the user's patterns. `Scrubber` cannot, as text and orders are mixed in a record.

use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::known::KnownSecrets;
use super::scrubber::pattern_matches;
use crate::settings::Settings;
use crate::sink::SecretKind;

#[derive(Clone)]
pub struct ScreenSearch {
    /// In capitals, which is how hosts give input back.
    known: KnownSecrets,
    patterns: Arc<[Regex]>,
    prompts: Arc<[Regex]>,
}

impl ScreenSearch {
    pub fn new(settings: &Settings) -> ScreenSearch {
        ScreenSearch {
            known: KnownSecrets::default(),
            patterns: settings.secret_patterns.clone(),
            prompts: settings.secret_prompts.clone(),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.known.is_empty() && self.patterns.is_empty()
    }

    pub fn learn(&mut self, password: &str) {
        self.known
            .add(password.trim().to_ascii_uppercase().as_bytes());
    }

    pub fn has_prompts(&self) -> bool {
        !self.prompts.is_empty()
    }

    /// A label has lost its colon, which a pattern for a prompt may well have.
    pub fn is_secret_prompt(&self, label: &str) -> bool {
        let is_match =
            |prompt: &Regex| prompt.is_match(label) || prompt.is_match(&format!("{label}:"));
        self.prompts.iter().any(is_match)
    }

    pub fn find(&self, line: &str) -> Vec<(Range<usize>, SecretKind)> {
        let matches = pattern_matches(&self.patterns, line).into_iter();
        let mut found: Vec<_> = matches.map(|range| (range, SecretKind::Pattern)).collect();
        if !self.known.is_empty() {
            let capitals = line.to_ascii_uppercase();
            let add = |range| found.push((range, SecretKind::Repeated));
            self.known.find(capitals.as_bytes(), add);
        }
        found
    }
}
