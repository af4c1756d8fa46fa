//! What a masked recording has masked, so that the live server's secrets there are masked too.

use std::collections::BTreeSet;
use std::ops::Range;

use regex::Regex;

use super::inputs::RecordedInput;
use super::masks::has_masked_output;
use super::plan::Plan;
use super::script::Script;
use super::setting::labelled;
use crate::base::{MASK, Side};
use crate::event::OwnedEvent;
use crate::wire::telnet::TokenKind;

/// In the terms of `--secret-prompt` and `--secret-pattern`, since the recording may have been made
/// with options that are not given now.
#[derive(Clone, Default)]
pub struct MaskedPlaces {
    pub prompts: Vec<Regex>,
    pub patterns: Vec<Regex>,
}

impl MaskedPlaces {
    pub fn of(script: &Script, plan: &Plan) -> MaskedPlaces {
        let (mut prompts, mut patterns) = (BTreeSet::new(), BTreeSet::new());
        let inputs = plan.inputs();
        let is_masked = |input: &RecordedInput| {
            input.is_masked(&script.events) || input.new.as_ref().is_some_and(|new| new.is_secret)
        };
        for input in inputs.iter().filter(|input| is_masked(input)) {
            let label = input.label.name();
            let is_always_masked = labelled(label, inputs)
                .iter()
                .all(|&other| is_masked(&inputs[other]));
            if is_always_masked && !input.is_part && !label.is_empty() {
                prompts.insert(format!(r"(?i){}\W*$", regex::escape(label)));
            } else if let Some(new) = input.new.as_ref().filter(|new| !new.text.is_empty()) {
                patterns.insert(format!("(?i){}", regex::escape(&new.text)));
            }
        }
        if has_masked_output(script) {
            patterns.extend(script.events.iter().flat_map(patterns_for_output));
        }
        let compiled = |texts: BTreeSet<String>| {
            texts
                .iter()
                .filter_map(|text| Regex::new(text).ok())
                .collect()
        };
        MaskedPlaces {
            prompts: compiled(prompts),
            patterns: compiled(patterns),
        }
    }
}

/// For each mask in the server's text, a pattern for what follows the same words in a row.
fn patterns_for_output(event: &OwnedEvent) -> Vec<String> {
    const LEADING_WORDS: usize = 3;
    let (Side::Server, TokenKind::Data(encoding)) = (event.head.from, event.kind) else {
        return Vec::new();
    };
    let pattern_for = |mask: &Range<usize>| {
        let before = encoding.decode(&event.body[..mask.start]);
        let row = before
            .rsplit(|c: char| c.is_control() || c == char::from(MASK))
            .next()?;
        let words: Vec<_> = row.split_whitespace().map(regex::escape).collect();
        let lead = words[words.len().saturating_sub(LEADING_WORDS)..].join(r"\s+");
        let length = mask.len();
        match row.trim_end().chars().next_back() {
            None if before.ends_with('\n') => Some(format!(r"^(\S{{{length}}})$")),
            // That is the echo of a secret input, and other commands follow the same prompt.
            None | Some('#' | '$' | '%' | '>') => None,
            Some(_) => Some(format!(r"{lead}\s*(\S.{{{}}}\S*|\S+)", length - 1)),
        }
    };
    event.secret.iter().filter_map(pattern_for).collect()
}
