//! Finds secrets in a row of a screen that was drawn without marks.

use std::ops::Range;

use regex::Regex;

use super::patterns::pattern_matches;
use crate::credentials::{CredentialSearch, joined};

/// A shorter piece of a secret tells little, and is often in a row by chance.
const SHORTEST_PIECE: usize = 3;

pub struct SecretTexts {
    texts: Vec<String>,
    patterns: Vec<Regex>,
}

impl SecretTexts {
    pub fn new(mut texts: Vec<String>, patterns: &[Regex]) -> SecretTexts {
        texts.retain(|text| !text.is_empty());
        texts
            .iter_mut()
            .for_each(|text| text.make_ascii_lowercase());
        texts.sort();
        texts.dedup();
        let patterns = patterns.into();
        SecretTexts { texts, patterns }
    }

    /// In order, and apart from each other.
    pub fn find(&self, row: &str) -> Vec<Range<usize>> {
        let mut ranges = pattern_matches(&self.patterns, row);
        ranges.extend(CredentialSearch::default().find_in_whole(row.as_bytes()));
        // Many hosts show what was typed in capitals.
        let row = &row.to_ascii_lowercase();
        for text in &self.texts {
            let found = row.match_indices(text);
            ranges.extend(found.map(|(start, _)| start..start + text.len()));
            ranges.extend(pieces_at_edges(row, text));
        }
        joined(ranges)
    }
}

/// A secret that is half typed, or that wraps, ends one row with its start and begins the next
/// with its end.
fn pieces_at_edges(row: &str, secret: &str) -> Vec<Range<usize>> {
    let row = row.trim_end();
    let mut pieces = Vec::new();
    for (cut, _) in secret.char_indices() {
        let (start, end) = secret.split_at(cut);
        if start.len() >= SHORTEST_PIECE && row.ends_with(start) {
            pieces.push(row.len() - start.len()..row.len());
        }
        if end.len() >= SHORTEST_PIECE && row.starts_with(end) {
            pieces.push(0..end.len());
        }
    }
    pieces
}
