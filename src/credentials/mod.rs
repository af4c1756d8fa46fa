//! Finds the credentials in rows of text that no prompt asked for: in configurations, command lines
//! and other protocols. It also knows the rarer prompts for one, and the labels of fields that take
//! one. `table` has a rule for each kind.
//!
//! Nearly all rows have none. So `Cues` first looks for a few words, at one step for each byte, and
//! only the rules that those words call for are compiled and tried.

pub mod logon;
mod refusal;
mod request;
mod rule;
mod table;
#[cfg(test)]
mod tests;
mod value;

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use aho_corasick::Anchored;
use aho_corasick::automaton::{Automaton, StateID};
use aho_corasick::dfa::DFA;
use regex::bytes::Regex;

pub use refusal::{is_refusal, may_be_refusal};
pub use request::{
    PROMPT_ENDINGS, asks_for_password, demands_password, has_request, is_plain_request,
};
use rule::{End, Subject, compile};
pub use rule::{PASSWORD_WORDS, RowExtent};
use table::TABLE;

use crate::base::is_pager_prompt;

/// A bit for each row of the table.
type RuleSet = u128;
const _: () = assert!(TABLE.len() <= RuleSet::BITS as usize);

const ROW_RULES: RuleSet = rules_on(Subject::Row);
const PROMPT_RULES: RuleSet = rules_on(Subject::Prompt);
const LABEL_RULES: RuleSet = rules_on(Subject::Label);

const fn rules_on(subject: Subject) -> RuleSet {
    let mut set = 0;
    let mut index = 0;
    while index < TABLE.len() {
        if TABLE[index].subject as u8 == subject as u8 {
            set |= 1 << index;
        }
        index += 1;
    }
    set
}

fn rules_in(mut set: RuleSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(index)
    })
}

struct CueSearch {
    automaton: DFA,
    start: StateID,
    /// For each of the automaton's patterns.
    rules: Vec<RuleSet>,
}

impl CueSearch {
    #[cold]
    fn rules_at(&self, state: StateID) -> RuleSet {
        let matches = 0..self.automaton.match_len(state);
        let patterns = matches.map(|index| self.automaton.match_pattern(state, index));
        patterns.fold(0, |rules, pattern| rules | self.rules[pattern])
    }
}

static CUE_SEARCH: LazyLock<CueSearch> = LazyLock::new(|| {
    let mut rules_by_cue = std::collections::BTreeMap::<&str, RuleSet>::new();
    for (index, rule) in TABLE.iter().enumerate() {
        for cue in rule.cues.split('|') {
            *rules_by_cue.entry(cue).or_default() |= 1 << index;
        }
    }
    let automaton = DFA::builder()
        .ascii_case_insensitive(true)
        .prefilter(false)
        .build(rules_by_cue.keys())
        .expect("a few short words");
    CueSearch {
        start: automaton.start_state(Anchored::No).expect("not anchored"),
        automaton,
        rules: rules_by_cue.into_values().collect(),
    }
});

/// A rule's patterns, each compiled when it is first needed.
#[derive(Default)]
struct Compiled {
    for_whole: OnceLock<Regex>,
    for_unfinished: OnceLock<Regex>,
    section_starts: OnceLock<Regex>,
    section_end: OnceLock<Regex>,
}

static COMPILED: LazyLock<Vec<Compiled>> =
    LazyLock::new(|| TABLE.iter().map(|_| Compiled::default()).collect());

/// The rules that a row's text calls for so far.
#[derive(Clone, Copy, Debug)]
pub struct Cues {
    state: StateID,
    rules: RuleSet,
}

impl Default for Cues {
    fn default() -> Cues {
        Cues {
            state: CUE_SEARCH.start,
            rules: 0,
        }
    }
}

impl Cues {
    pub fn of(row: &[u8]) -> Cues {
        let mut cues = Cues::default();
        cues.add(row);
        cues
    }

    pub fn add(&mut self, text: &[u8]) {
        let search = &*CUE_SEARCH;
        for &byte in text {
            self.step(byte, search);
        }
    }

    /// The end of the row has been erased, and this is left. A cue may yet be finished there.
    pub fn take_back(&mut self, row: &[u8]) {
        let longest = CUE_SEARCH.automaton.max_pattern_len();
        self.state = Cues::of(&row[row.len().saturating_sub(longest)..]).state;
    }

    pub fn add_characters(&mut self, text: impl Iterator<Item = char>) {
        let search = &*CUE_SEARCH;
        for c in text {
            if c.is_ascii() {
                self.step(c as u8, search);
            } else {
                self.add(c.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }

    fn step(&mut self, byte: u8, search: &CueSearch) {
        self.state = search.automaton.next_state(Anchored::No, self.state, byte);
        if search.automaton.is_special(self.state) {
            self.rules |= search.rules_at(self.state);
        }
    }

    pub fn may_have_credential(self) -> bool {
        self.rules & ROW_RULES != 0
    }

    pub fn may_have_label(self) -> bool {
        self.rules & LABEL_RULES != 0
    }
}

/// Whether the line that is typed at this prompt is secret.
pub fn is_secret_prompt(prompt: &str) -> bool {
    is_matched_by(PROMPT_RULES, prompt)
}

/// For a pattern of the user's. It may or may not count on the blank that most prompts end with.
pub fn matches_prompt(pattern: &regex::Regex, prompt: &str) -> bool {
    pattern.is_match(prompt) || pattern.is_match(&format!("{prompt} "))
}

pub fn is_secret_label(label: &str) -> bool {
    is_matched_by(LABEL_RULES, label)
}

fn is_matched_by(rules: RuleSet, text: &str) -> bool {
    let mut cues = Cues::of(text.as_bytes());
    cues.add(b" ");
    rules_in(cues.rules & rules).any(|index| {
        let text = text.trim().to_lowercase();
        let groups = regex_of(index, RowExtent::Whole).captures(text.as_bytes());
        groups.is_some_and(|groups| groups.get(1).is_some())
    })
}

/// A value that a rule has matched.
struct MatchedValue {
    start: usize,
    /// `None` if it is none, as it stands.
    secret: Option<Range<usize>>,
    /// Whether the match runs to the end of the row, so that more text may change it.
    is_open: bool,
}

/// Reads the rows of one side in order, since some are secret by the rows before them.
#[derive(Clone, Copy, Default)]
pub struct CredentialSearch {
    open_sections: RuleSet,
}

impl CredentialSearch {
    /// A quick test that rules out most rows.
    pub fn may_find(self, cues: Cues) -> bool {
        self.open_sections != 0 || cues.may_have_credential()
    }

    /// In order, and apart from each other. `cues` are the row's.
    pub fn find(self, row: &[u8], cues: Cues, extent: RowExtent) -> Vec<Range<usize>> {
        if !self.may_find(cues) {
            return Vec::new();
        }
        let candidates = self.candidates(row, cues, extent).into_iter();
        joined(candidates.filter_map(|found| found.secret).collect())
    }

    pub fn find_in_whole(self, row: &[u8]) -> Vec<Range<usize>> {
        self.find(row, Cues::of(row), RowExtent::Whole)
    }

    /// Where the first text of an unfinished row is that is secret, or may turn out to be.
    pub fn undecided_from(self, row: &[u8], cues: Cues) -> Option<usize> {
        let candidates = self
            .candidates(row, cues, RowExtent::Unfinished)
            .into_iter();
        candidates
            .filter(|found| found.is_open || found.secret.is_some())
            .map(|found| found.start)
            .min()
    }

    /// Opens and closes sections.
    pub fn end_row(&mut self, row: &[u8], cues: Cues) {
        if !self.may_find(cues) {
            return;
        }
        let text = row.trim_ascii_end();
        if text.is_empty() || is_pager_prompt(&String::from_utf8_lossy(text)) {
            return;
        }
        let matches = |compiled: &OnceLock<Regex>, pattern| {
            let regex = compiled.get_or_init(|| compile(pattern, RowExtent::Whole));
            regex.is_match(text)
        };
        let was_open = std::mem::take(&mut self.open_sections);
        for index in rules_in(was_open | cues.rules) {
            let (Some(section), compiled) = (TABLE[index].section, &COMPILED[index]) else {
                continue;
            };
            let bit = 1 << index;
            let goes_on = || match section.end {
                End::At(pattern) => !matches(&compiled.section_end, pattern),
                End::Unless(pattern) => matches(&compiled.section_end, pattern),
            };
            if (was_open & bit != 0 && goes_on())
                || matches(&compiled.section_starts, section.starts)
            {
                self.open_sections |= bit;
            }
        }
    }

    fn candidates(self, row: &[u8], cues: Cues, extent: RowExtent) -> Vec<MatchedValue> {
        let mut candidates = Vec::new();
        // A value follows its cue. So `Password:`, which most sessions have, compiles no pattern.
        if self.open_sections == 0 && !Cues::of(before_last_word(row)).may_have_credential() {
            return candidates;
        }
        let by_cues =
            rules_in(cues.rules & ROW_RULES).filter(|&index| TABLE[index].section.is_none());
        for index in by_cues.chain(rules_in(self.open_sections)) {
            add_candidates(index, row, extent, &mut candidates);
        }
        candidates
    }
}

fn before_last_word(row: &[u8]) -> &[u8] {
    let row = row.trim_ascii_end();
    let row = row.strip_suffix(b":").unwrap_or(row);
    let letters = row
        .iter()
        .rev()
        .take_while(|byte| byte.is_ascii_alphabetic());
    &row[..row.len() - letters.count()]
}

fn regex_of(index: usize, extent: RowExtent) -> &'static Regex {
    let rule = &TABLE[index];
    let compiled = if extent == RowExtent::Unfinished && rule.pattern.contains("{MORE}") {
        &COMPILED[index].for_unfinished
    } else {
        &COMPILED[index].for_whole
    };
    compiled.get_or_init(|| compile(rule.pattern, extent))
}

fn add_candidates(index: usize, row: &[u8], extent: RowExtent, candidates: &mut Vec<MatchedValue>) {
    let (rule, regex) = (&TABLE[index], regex_of(index, extent));
    let mut from = 0;
    while from < row.len()
        && let Some(groups) = regex.captures_at(row, from)
    {
        let whole = groups.get_match();
        let mut next = whole.end();
        for value in groups.iter().skip(1).flatten() {
            let secret = value::secret_in(row, value.range(), rule.needs_unusual_value);
            // The start of a secret may read as a word, as "or" does in "orchid".
            let may_grow = extent == RowExtent::Unfinished && value.end() == row.len();
            let in_doubt = (may_grow && !rule.needs_unusual_value)
                .then(|| value::without_help_key(row, value.range()));
            candidates.push(MatchedValue {
                start: value.start(),
                secret: secret.or(in_doubt),
                is_open: whole.end() == row.len(),
            });
            // What has shown the value's end may begin the next match.
            next = value.end();
        }
        from = next.max(from + 1);
    }
}

/// Sorts the ranges, and joins those that touch.
pub fn joined(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
    ranges
}
