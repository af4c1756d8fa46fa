//! Divides all that a recorded user did into inputs, each of which the host has answered.

use super::keys::{Keystroke, Point, keys_in};
use crate::event::Stretch;
use crate::form::Form;
use crate::line::KeyReader;
use crate::replay::Script;
use crate::screen::{KeyTaker, TypedLine};

pub enum UserInput<'s> {
    Form(&'s Form, Stretch),
    /// There is at least one. `line` is the one that they are part of, if any.
    Keys {
        keys: Vec<Keystroke>,
        line: Option<&'s TypedLine>,
    },
}

impl UserInput<'_> {
    pub fn first_event(&self) -> usize {
        match self {
            UserInput::Form(_, events) => events.first_event as usize,
            UserInput::Keys { keys, .. } => keys[0].at.event,
        }
    }

    pub fn last_event(&self) -> usize {
        match self {
            UserInput::Form(_, events) => events.last_event as usize,
            UserInput::Keys { keys, .. } => keys[keys.len() - 1].at.event,
        }
    }
}

pub fn takes_single_keys(line: &TypedLine) -> bool {
    matches!(line.taker, KeyTaker::Pager | KeyTaker::Program)
}

/// In order.
pub fn inputs_in(script: &Script) -> Vec<UserInput<'_>> {
    let mut inputs = Vec::new();
    let mut is_of_form = vec![false; script.events.len()];
    for step in &script.steps {
        if let Some(form) = step.form() {
            let input = UserInput::Form(form, step.input);
            is_of_form[input.first_event()..=input.last_event()].fill(true);
            inputs.push(input);
        }
    }
    let mut reader = KeyReader::default();
    let others = script
        .events
        .iter()
        .zip(is_of_form)
        .filter(|(_, is_of_form)| !is_of_form);
    let keys: Vec<_> = others
        .flat_map(|(event, _)| keys_in(event, &mut reader))
        .collect();

    let mut rest = &keys[..];
    for line in script.lines() {
        let (loose, own, later) = split_at_line(rest, line);
        inputs.extend(bursts(loose, None));
        if takes_single_keys(line) {
            inputs.extend(bursts(own, Some(line)));
        } else if !own.is_empty() {
            let (keys, line) = (own.into(), Some(line));
            inputs.push(UserInput::Keys { keys, line });
        }
        rest = later;
    }
    inputs.extend(bursts(rest, None));
    inputs.sort_by_key(UserInput::first_event);
    inputs
}

/// The keys before the line, its own with the one that ended it, and those after it.
fn split_at_line<'k>(
    keys: &'k [Keystroke],
    line: &TypedLine,
) -> (&'k [Keystroke], &'k [Keystroke], &'k [Keystroke]) {
    let last_event = line.input.last_event as usize;
    let point = |event: u64, offset| Point {
        event: event as usize,
        offset,
    };
    let (start, end) = match (line.places.first(), line.places.last()) {
        (Some(first), Some(last)) => (
            point(first.event, first.bytes.start),
            point(last.event, last.bytes.end),
        ),
        _ => (Point::start_of(last_event), Point::start_of(last_event)),
    };
    let (loose, rest) = keys.split_at(keys.partition_point(|key| key.at < start));
    let typed = rest.partition_point(|key| key.at < end);
    let is_ending = |key: &Keystroke| !key.is_text && key.at.event <= last_event;
    let (own, later) = rest.split_at(typed + usize::from(rest.get(typed).is_some_and(is_ending)));
    (loose, own, later)
}

/// A program may answer any key, so those of each event are an input of their own.
fn bursts<'s>(
    keys: &[Keystroke],
    line: Option<&'s TypedLine>,
) -> impl Iterator<Item = UserInput<'s>> {
    let bursts = keys.chunk_by(|one, next| one.at.event == next.at.event);
    bursts.map(move |keys| UserInput::Keys {
        keys: keys.into(),
        line,
    })
}
