//! Ends a script early: before an input, or at a time.

use regex::Regex;

use super::inputs::{Input, inputs};
use super::script::Script;
use crate::base::{Side, Time};
use crate::decode::is_content;
use crate::event::OwnedEvent;
use crate::telnet::Kind;

/// Returns whether an input matched. A line is matched without its ending, and after its erasures.
pub fn stop_before(script: &mut Script, pattern: &Regex) -> bool {
    let encoding = script.encoding();
    let text_of = |input: &Input| as_entered(&encoding.decode(&input.bytes(&script.events)));
    let inputs = inputs(script);
    let Some(input) = inputs
        .iter()
        .find(|input| input.is_sent() && pattern.is_match(text_of(input).trim()))
    else {
        return false;
    };
    let keys = input.bytes(&script.events);
    let mut rest = script.events.split_off(input.first_event);
    // A packet may hold several lines, or a line and the Enter of the one before.
    let offset = if input.is_line() {
        input.places()[0].bytes.start
    } else {
        0
    };
    script.events.extend(beginning(&rest[0], offset));
    let last_content = script
        .events
        .iter()
        .rfind(|event| is_content(&event.borrow()));
    let is_ahead =
        input.is_line() && last_content.is_some_and(|event| event.head.from == Side::Client);
    let first_left_out = (input.first_event as u64, offset);
    script.lines.retain(|line| {
        line.places
            .iter()
            .all(|place| (place.event, place.bytes.start) < first_left_out)
    });
    script.forms.retain(|form| form.event < first_left_out.0);
    if is_ahead {
        rest.retain(|event| event.head.from == Side::Server);
        script.events.extend(output_before_echo(rest, &keys));
    }
    script.close = None;
    true
}

/// The answers to earlier lines come after a line that was sent ahead, up to its echo.
fn output_before_echo(mut output: Vec<OwnedEvent>, keys: &[u8]) -> Vec<OwnedEvent> {
    let data_of = |event: &OwnedEvent| match event.kind {
        Kind::Data(_) => event.body.clone(),
        _ => Vec::new(),
    };
    let data: Vec<u8> = output.iter().flat_map(data_of).collect();
    let mut left = memchr::memmem::find(&data, keys).unwrap_or(0);
    for index in 0..output.len() {
        let length = data_of(&output[index]).len();
        if left <= length {
            let last = beginning(&output[index], left);
            output.truncate(index);
            output.extend(last);
            break;
        }
        left -= length;
    }
    output
}

/// The first bytes of a data event, unless they are none.
fn beginning(event: &OwnedEvent, length: usize) -> Option<OwnedEvent> {
    let mut event = (length > 0).then(|| event.clone())?;
    event.body.truncate(length);
    event.secret.retain_mut(|range| {
        range.end = range.end.min(length);
        range.start < length
    });
    event.encode_raw();
    Some(event)
}

fn as_entered(keys: &str) -> String {
    let mut text = String::new();
    for key in keys.chars() {
        match key {
            '\x08' | '\x7f' => {
                text.pop();
            }
            '\x15' => text.clear(),
            _ => text.push(key),
        }
    }
    text
}

/// Leaves out what came after `time`.
pub fn stop_at(script: &mut Script, time: Time) {
    let count = script
        .events
        .iter()
        .take_while(|event| event.head.at.time <= time)
        .count();
    let last = script
        .events
        .last()
        .map_or(script.start.at, |event| event.head.at);
    let is_close_later = script
        .close
        .is_some_and(|close| last.time.plus(close.after) > time);
    if count < script.events.len() || is_close_later {
        script.close = None;
    }
    script.events.truncate(count);
    let count = count as u64;
    script.forms.retain(|form| form.event < count);
    for line in &mut script.lines {
        line.places.retain(|place| place.event < count);
        line.password.retain(|place| place.event < count);
    }
}
