//! Many texts that are searched for at once, whatever the case of their ASCII letters.

use std::fmt;
use std::ops::Range;

use aho_corasick::AhoCorasick;

pub struct TextSet {
    automaton: AhoCorasick,
    /// In lower case, and in order.
    texts: Vec<Vec<u8>>,
}

impl TextSet {
    pub fn new(texts: impl IntoIterator<Item = Vec<u8>>) -> TextSet {
        let mut texts: Vec<_> = texts
            .into_iter()
            .map(|text| text.to_ascii_lowercase())
            .collect();
        texts.sort();
        let automaton = AhoCorasick::builder()
            .ascii_case_insensitive(true)
            .build(&texts)
            .expect("the caller limits the texts");
        TextSet { automaton, texts }
    }

    pub fn contains(&self, text: &[u8]) -> bool {
        self.texts.binary_search(&text.to_ascii_lowercase()).is_ok()
    }

    pub fn find<'a>(&'a self, row: &'a [u8]) -> impl Iterator<Item = Range<usize>> + 'a {
        let matches = self.automaton.find_overlapping_iter(row);
        matches.map(|found| found.range())
    }

    /// The length of the row's longest end that is the start of a text, or a whole one.
    pub fn longest_start(&self, row: &[u8]) -> usize {
        let tail_start = row.len().saturating_sub(self.automaton.max_pattern_len());
        let tail = row[tail_start..].to_ascii_lowercase();
        let begins_text = |end: &&[u8]| {
            let next = self.texts.partition_point(|text| text[..] < **end);
            self.texts
                .get(next)
                .is_some_and(|text| text.starts_with(end))
        };
        let mut ends = (0..tail.len()).map(|start| &tail[start..]);
        ends.find(begins_text).map_or(0, <[u8]>::len)
    }
}

/// The texts may be passwords.
impl fmt::Debug for TextSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextSet").finish_non_exhaustive()
    }
}
