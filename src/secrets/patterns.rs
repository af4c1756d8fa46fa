//! Finds what the user's patterns name as secret.

use std::ops::Range;

use regex::Regex;

use crate::base::encoding::Encoding;

/// Where each pattern matches, or its first group that takes part in the match.
pub fn pattern_matches(patterns: &[Regex], text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    for pattern in patterns {
        for groups in pattern.captures_iter(text) {
            let group = groups.iter().skip(1).flatten().next();
            ranges.push(group.unwrap_or(groups.get_match()).range());
        }
    }
    ranges
}

/// The same, in bytes that are in this encoding.
pub fn pattern_matches_in(patterns: &[Regex], row: &[u8], encoding: Encoding) -> Vec<Range<usize>> {
    if patterns.is_empty() {
        return Vec::new();
    }
    let text = encoding.decode(row);
    // Bytes that are not the UTF-8 they should be have been read as Latin-1.
    let encoding = match encoding {
        Encoding::Utf8 => Encoding::Latin1,
        other => other,
    };
    let is_verbatim = text.as_bytes() == row;
    let offset_of = |index: usize| {
        if is_verbatim {
            index
        } else {
            let count = text[..index].chars().count();
            encoding.characters(row).take(count).map(<[u8]>::len).sum()
        }
    };
    let matches = pattern_matches(patterns, &text).into_iter();
    matches
        .map(|range| offset_of(range.start)..offset_of(range.end))
        .collect()
}
