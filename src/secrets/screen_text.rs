//! Finds secrets by their text in what a block-mode screen shows: passwords that come again,
//! credentials, and the user's patterns. `Scrubber` cannot, as text and orders are mixed in a record.

use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::known::{Confidence, KnownSecrets};
use super::row_search::pattern_matches;
use crate::base::SecretKind;
use crate::credentials::{CredentialSearch, Cues, Extent};
use crate::settings::Settings;

#[derive(Clone)]
pub struct ScreenSearch {
    /// In capitals, which is how hosts give input back.
    known: KnownSecrets,
    patterns: Arc<[Regex]>,
    prompts: Arc<[Regex]>,
    /// Of the text that has come since the screen was erased.
    cues: Cues,
}

impl ScreenSearch {
    pub fn new(settings: &Settings) -> ScreenSearch {
        ScreenSearch {
            known: KnownSecrets::new(settings),
            patterns: settings.secret_patterns.clone(),
            prompts: settings.secret_prompts.clone(),
            cues: Cues::default(),
        }
    }

    /// Takes text that a record has put on the screen.
    pub fn note_text(&mut self, text: impl Iterator<Item = char>) {
        self.cues.add_characters(text);
    }

    pub fn note_erasure(&mut self) {
        self.cues = Cues::default();
    }

    /// Whether a field on the screen may be labelled as a password.
    pub fn may_have_label(&self) -> bool {
        self.cues.may_have_label()
    }

    /// Whether there is nothing to find on the screen.
    pub fn is_idle(&self) -> bool {
        self.known.is_empty() && self.patterns.is_empty() && !self.cues.may_have_credential()
    }

    pub fn passwords(&self) -> impl Iterator<Item = Vec<u8>> {
        self.known.passwords()
    }

    pub fn learn(&mut self, password: &str) {
        self.known.add(
            password.trim().to_ascii_uppercase().as_bytes(),
            Confidence::Sure,
        );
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

    /// For each of the screen's rows, from the top.
    pub fn find_in_rows(&self, rows: &[String]) -> Vec<Vec<(Range<usize>, SecretKind)>> {
        let mut credentials = CredentialSearch::default();
        let find_in_row = |row: &String| {
            let row = row.trim_end();
            let cues = Cues::of(row.as_bytes());
            let found = self.find_with(row, credentials.find(row.as_bytes(), cues, Extent::Whole));
            credentials.end_row(row.as_bytes(), cues);
            found
        };
        rows.iter().map(find_in_row).collect()
    }

    /// In a value by itself.
    pub fn find(&self, value: &str) -> Vec<(Range<usize>, SecretKind)> {
        self.find_with(
            value,
            CredentialSearch::default().find_in_whole(value.as_bytes()),
        )
    }

    fn find_with(
        &self,
        line: &str,
        credentials: Vec<Range<usize>>,
    ) -> Vec<(Range<usize>, SecretKind)> {
        let matches = pattern_matches(&self.patterns, line).into_iter();
        let mut found: Vec<_> = matches.map(|range| (range, SecretKind::Pattern)).collect();
        found.extend(
            credentials
                .into_iter()
                .map(|range| (range, SecretKind::Credential)),
        );
        if !self.known.is_empty() {
            let capitals = line.to_ascii_uppercase();
            let add = |range| found.push((range, SecretKind::Repeated));
            self.known.find(capitals.as_bytes(), add);
        }
        found
    }
}
