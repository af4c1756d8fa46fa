//! Finds secrets in a row of a screen that was drawn without marks.

use std::ops::Range;

use regex::Regex;

use super::scrubber::pattern_matches;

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
        // Many hosts show what was typed in capitals.
        let row = &row.to_ascii_lowercase();
        for text in &self.texts {
            let found = row.match_indices(text);
            ranges.extend(found.map(|(start, _)| start..start + text.len()));
            ranges.extend(pieces_at_edges(row, text));
        }
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| range.start);
        let mut joined: Vec<Range<usize>> = Vec::new();
        for range in ranges {
            match joined.last_mut() {
                Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
                _ => joined.push(range),
            }
        }
        joined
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
