//! The masks in a recording that was written without `--reveal`.

use foldhash::HashSet;

use super::inputs::{RecordedInput, SHORTEST_RUN};
use super::plan::Plan;
use super::script::Script;
use super::setting::labelled;
use crate::base::{MASK, Side};
use crate::decode::screen_copies;
use crate::secrets;
use crate::step::Step;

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
    let with_presets = presets
        .flat_map(|input| &input.places)
        .map(|place| place.event as usize);
    let harmless: HashSet<_> = with_presets.chain(screen_copies(&script.events)).collect();
    for (index, event) in script.events.iter().enumerate() {
        let is_replaced = plan.replaces_in(index) || harmless.contains(&index);
        if event.head.from == Side::Client && secrets::is_masked(event) && !is_replaced {
            return Err(format!(
                "some of the client's input is masked in this recording, and --set-env cannot give it (packet {}); {OR_REVEAL}",
                event.head.at.packet
            ));
        }
    }
    Ok(())
}
