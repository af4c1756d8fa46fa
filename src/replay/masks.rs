//! The masks in a recording that was written without `--reveal`.

use super::script::Script;
use crate::base::{MASK, Side};
use crate::secrets::{self};
use crate::step::Step;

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
