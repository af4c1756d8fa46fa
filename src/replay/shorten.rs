//! Ends a script early: before an input, before its ending, or at a time.

use std::time::Duration;

use memchr::memmem;
use regex::Regex;

use super::inputs::{bytes_at, inputs};
use super::script::{Close, Ending, Script, is_content_from};
use crate::base::{Side, Time};
use crate::event::OwnedEvent;
use crate::screen::TypedLine;
use crate::step::{Action, Step};
use crate::wire::telnet::TokenKind;

const LISTED_STEPS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The script ends where the server waits for the input.
    AtPrompt,
    /// The input was sent ahead, and it is not known where the answers to earlier ones end.
    Early,
}

/// Fails unless one step matches, by a value, its key or its line. A line is matched without its
/// ending, and after its erasures.
pub fn stop_before(script: &mut Script, pattern: &Regex) -> Result<Stop, String> {
    let mut steps = Vec::new();
    for input in inputs(script).iter().filter(|input| input.is_sent()) {
        if pattern.is_match(&input.text) {
            steps.push(input.step);
        }
    }
    for (number, step) in (1..).zip(&script.steps) {
        if step
            .form()
            .is_some_and(|form| pattern.is_match(&form.key()))
        {
            steps.push(number);
        }
    }
    steps.sort();
    steps.dedup();
    match steps[..] {
        [] => Err(format!(
            "no input matches {pattern}; --dry-run lists the inputs"
        )),
        [step] => Ok(stop_before_step(script, step)),
        _ => {
            let numbers: Vec<_> = steps
                .iter()
                .take(LISTED_STEPS)
                .map(usize::to_string)
                .collect();
            Err(format!(
                "{} inputs match {pattern} (steps {}), and the replay can stop before only one; \
                 --skip-ending leaves out the last input",
                steps.len(),
                numbers.join(", ")
            ))
        }
    }
}

/// Leaves out the last input and the close.
pub fn skip_ending(script: &mut Script) -> Stop {
    let after_steps = script
        .steps
        .last()
        .map_or(0, |step| step.input.last_event as usize + 1);
    // A key such as Ctrl-D ends a session without making a line.
    let is_key = |event: &OwnedEvent| {
        let ends_enter =
            !event.body.is_empty() && event.body.iter().all(|byte| b"\n\0".contains(byte));
        is_content_from(Side::Client, event) && !ends_enter
    };
    let has_form = script
        .steps
        .last()
        .is_some_and(|step| step.form().is_some());
    let last_key = script
        .events
        .iter()
        .rposition(is_key)
        .filter(|&index| index >= after_steps && !has_form);
    match (last_key, script.steps.len()) {
        (Some(index), _) => cut_before(script, index),
        (None, 0) => cut_before(script, script.events.len()),
        (None, last) => return stop_before_step(script, last),
    }
    Stop::AtPrompt
}

/// As if the client had closed in place of sending the event at `index`.
fn cut_before(script: &mut Script, index: usize) {
    let after = if index < script.events.len() {
        script.pause_before(index)
    } else {
        Duration::ZERO
    };
    let by = Some(Side::Client);
    script.left_out.ending = Some(Ending {
        events: script.events.split_off(index),
        close: script.close.replace(Close { by, after }),
    });
}

fn stop_before_step(script: &mut Script, number: usize) -> Stop {
    let left_out = script.steps.split_off(number - 1);
    script.left_out.steps += left_out.len();
    let lines: Vec<_> = left_out.iter().filter_map(Step::line).cloned().collect();
    // A packet may hold several lines, or a line and the Enter of the one before.
    let line = left_out[0].line();
    let (first_event, offset) = match line.and_then(|line| line.places.first()) {
        Some(place) => (place.event as usize, place.bytes.start),
        None => (left_out[0].input.first_event as usize, 0),
    };
    let is_unanswered = |step: &Step| {
        step.answer
            .is_none_or(|answer| answer.first_event > first_event as u64)
    };
    let follows_input = offset > 0 || script.steps.last().is_some_and(is_unanswered);
    let Some(line) = line.filter(|line| follows_input || line.is_ahead) else {
        cut_before(script, first_event);
        return Stop::AtPrompt;
    };

    let mut ending = Vec::new();
    if offset > 0 {
        ending.push(script.events[first_event].part(0..offset));
    }
    let answers = Answers::in_script(script, first_event);
    let prompt_end = answers.end_of_prompt(script, &lines);
    let end = prompt_end.or_else(|| memmem::find(&answers.data, &keys_of(line, script)));
    ending.extend(answers.without_echoes(script, &lines, end.unwrap_or(0)));
    script.events.truncate(first_event);
    script.events.extend(ending);
    script.close = prompt_end.map(|_| Close {
        by: Some(Side::Client),
        after: Duration::ZERO,
    });
    prompt_end.map_or(Stop::Early, |_| Stop::AtPrompt)
}

fn keys_of(line: &TypedLine, script: &Script) -> Vec<u8> {
    bytes_at(&line.places, &script.events)
}

/// What the server sent after a line that was typed ahead. It begins with the answers to earlier lines.
struct Answers<'s> {
    events: Vec<&'s OwnedEvent>,
    /// Of all those events.
    data: Vec<u8>,
}

impl<'s> Answers<'s> {
    fn in_script(script: &'s Script, start: usize) -> Answers<'s> {
        let from_server = |event: &&OwnedEvent| event.head.from == Side::Server;
        let events: Vec<_> = script.events[start..].iter().filter(from_server).collect();
        let data = events
            .iter()
            .flat_map(|event| data_of(event))
            .copied()
            .collect();
        Answers { events, data }
    }

    /// Where in the data the prompt ends that took the first of the `lines`.
    fn end_of_prompt(&self, script: &Script, lines: &[TypedLine]) -> Option<usize> {
        let line = lines.first().filter(|line| line.is_ahead)?;
        let until_taken = self
            .events
            .iter()
            .filter(|event| event.head.index <= line.event);
        let data = &self.data[..until_taken.map(|event| data_of(event).len()).sum()];
        // The same packet may have the prompts for later lines.
        let is_alike =
            |later: &&TypedLine| later.event == line.event && later.prompt == line.prompt;
        let later_prompts = lines[1..].iter().filter(is_alike).count();
        // Colours may part the prompt, so any end of it will do.
        let mut ends = line.prompt.char_indices().map(|(at, _)| &line.prompt[at..]);
        ends.find_map(|end| {
            let bytes = script.encoding.encode(end)?;
            let start = memmem::rfind_iter(data, &bytes).nth(later_prompts)?;
            Some(start + bytes.len())
        })
    }

    /// Up to `end` in the data. A terminal driver echoes `lines` as they come, amid the answers.
    fn without_echoes(&self, script: &Script, lines: &[TypedLine], end: usize) -> Vec<OwnedEvent> {
        let mut kept = Vec::new();
        let mut from = 0;
        for line in lines {
            let echo = [&keys_of(line, script)[..], b"\r\n"].concat();
            let Some(at) = memmem::find(&self.data[from..end], &echo) else {
                break;
            };
            kept.push(from..from + at);
            from += at + echo.len();
        }
        kept.push(from..end);

        let mut events = Vec::new();
        let mut start = 0;
        for &event in &self.events {
            if start >= end {
                break;
            }
            let length = data_of(event).len();
            if length == 0 {
                events.push(event.clone());
            }
            let within = |offset: usize| offset.saturating_sub(start).min(length);
            for range in &kept {
                let bytes = within(range.start)..within(range.end);
                if !bytes.is_empty() {
                    events.push(event.part(bytes));
                }
            }
            start += length;
        }
        events
    }
}

fn data_of(event: &OwnedEvent) -> &[u8] {
    match event.kind {
        TokenKind::Data(_) => &event.body,
        _ => &[],
    }
}

/// Leaves out what came after `time`.
pub fn stop_at(script: &mut Script, time: Time) {
    let count = script
        .events
        .iter()
        .take_while(|event| event.head.at.time <= time)
        .count();
    let last = script.time_before(script.events.len());
    let is_close_later = script
        .close
        .is_some_and(|close| last.plus(close.after) > time);
    if count < script.events.len() || is_close_later {
        script.close = None;
    }
    script.events.truncate(count);
    let count = count as u64;
    let steps = script.steps.len();
    // The first keys of a line are still played, and may be masks that need a value.
    script.steps.retain_mut(|step| match &mut step.action {
        Action::Submit { .. } => step.input.last_event < count,
        Action::Type(line) => {
            line.places.retain(|place| place.event < count);
            line.password.retain(|place| place.event < count);
            step.input.first_event < count
        }
    });
    script.left_out.steps += steps - script.steps.len();
}
