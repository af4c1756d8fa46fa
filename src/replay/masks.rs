//! The masks in a recording that was written without `--reveal`.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashSet;
use regex::Regex;

use super::inputs::RecordedInput;
use super::plan::Plan;
use super::script::Script;
use super::setting::labelled;
use crate::base::{MASK, Side};
use crate::event::OwnedEvent;
use crate::secrets;
use crate::step::Step;
use crate::wire::telnet::TokenKind;

/// Fewer typed stars than this are taken at face value, unless they are marked as secret.
pub const SHORTEST_RUN: usize = 3;

/// The second way out, for every message on a mask that cannot be played.
pub const OR_REVEAL: &str = "play a trace that was made with --reveal";

/// A server's stars alone show it only if no secret is in the clear: they may be its own.
fn is_masked(script: &Script) -> bool {
    let with_secrets = || {
        script
            .events
            .iter()
            .filter(|event| !event.secret.is_empty())
    };
    with_secrets().any(|event| event.head.from == Side::Client && secrets::is_masked(event))
        || (with_secrets().next().is_some() && with_secrets().all(secrets::is_masked))
}

pub fn has_secrets_in_clear(script: &Script) -> bool {
    !is_masked(script) && script.events.iter().any(|event| !event.secret.is_empty())
}

pub fn has_masked_output(script: &Script) -> bool {
    let mut output = script
        .events
        .iter()
        .filter(|event| event.head.from == Side::Server);
    is_masked(script) && output.any(|event| !event.secret.is_empty())
}

/// For a capture, which unlike a trace does not say which of its stars are masks.
pub fn guess_typed_masks(script: &mut Script) {
    if !is_masked(script) {
        return;
    }
    for line in script.steps.iter().filter_map(Step::line) {
        let places = line.places.iter();
        let keys: Vec<(usize, usize)> = places
            .flat_map(|place| {
                place
                    .bytes
                    .clone()
                    .map(|offset| (place.event as usize, offset))
            })
            .collect();
        let runs = keys.split(|&(event, offset)| script.events[event].body[offset] != MASK);
        let masks: Vec<_> = runs
            .filter(|run| run.len() >= SHORTEST_RUN)
            .flatten()
            .collect();
        for &(event, offset) in masks {
            script.events[event].add_secret(offset..offset + 1);
        }
    }
}

/// The recorded row, with the live row's characters in place of its masks.
pub fn filled_in(recorded: &str, live: &str) -> String {
    let mut live = live.chars();
    let fill = |own: char| {
        live.next()
            .filter(|_| own == char::from(MASK))
            .unwrap_or(own)
    };
    recorded.chars().map(fill).collect()
}

/// Fails if the plan would send a mask.
pub fn refuse_masks(script: &Script, plan: &Plan) -> Result<(), String> {
    let inputs = plan.inputs();
    // In an input field, masks that were sent back cannot be told from those of a password.
    let stays_masked = |input: &RecordedInput| {
        input.is_masked(&script.events) && !input.is_token() && !plan.touches(input)
    };
    if let Some(index) = inputs.iter().position(stays_masked) {
        let mut label = inputs[index].label.name().to_owned();
        let namesakes = labelled(&label, inputs);
        if let Some(place) = namesakes
            .iter()
            .position(|&other| other == index)
            .filter(|_| namesakes.len() > 1)
        {
            label = format!("{label}#{}", place + 1);
        }
        let packet = script.events[inputs[index].first_event].head.at.packet;
        return Err(format!(
            "the input for {label:?} is masked in this recording (packet {packet}); \
             give it with --set-env '{label}=VARIABLE' or --set-file '{label}=FILE', or {OR_REVEAL}"
        ));
    }
    // There may be others that are in no input, as those in a subnegotiation are.
    let presets = inputs.iter().filter(|input| input.is_preset);
    let with_presets: HashSet<_> = presets
        .flat_map(|input| &input.places)
        .map(|place| place.event as usize)
        .collect();
    for (index, event) in script.events.iter().enumerate() {
        let is_replaced = plan.replaces_in(index) || with_presets.contains(&index);
        if event.head.from == Side::Client && secrets::is_masked(event) && !is_replaced {
            return Err(format!(
                "some of the client's input is masked in this recording, and --set-env cannot give it (packet {}); {OR_REVEAL}",
                event.head.at.packet
            ));
        }
    }
    Ok(())
}

/// What a masked recording has masked, in the terms of `--secret-prompt` and `--secret-pattern`. It
/// may have been made with such options, and what the live server shows there is as secret.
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
