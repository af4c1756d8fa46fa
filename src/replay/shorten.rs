//! Ends a script early: before an input, or at a time.

use std::time::Duration;

use memchr::memmem;
use regex::Regex;

use super::inputs::{RecordedInput, inputs_of};
use super::script::{Close, Script};
use crate::base::{Side, Time};
use crate::event::OwnedEvent;
use crate::line::editor;
use crate::screen::TypedLine;
use crate::step::{Action, Step};
use crate::wire::telnet::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The script ends where the server waits for the input.
    AtPrompt,
    /// The input was sent ahead, and it is not known where the answers to earlier ones end.
    Early,
}

/// `None` if no input matches. A line is matched without its ending, and after its erasures.
pub fn stop_before(script: &mut Script, pattern: &Regex) -> Option<Stop> {
    let encoding = script.encoding();
    let text_of = |input: &RecordedInput| {
        let bytes = input.bytes(&script.events);
        editor::edited(&input.encoding(&script.events, encoding).decode(&bytes))
    };
    let is_match =
        |input: &RecordedInput| input.is_sent() && pattern.is_match(text_of(input).trim());
    let (kept, input) = script.steps.iter().enumerate().find_map(|(index, step)| {
        let input = inputs_of(step, &script.events).into_iter().find(is_match)?;
        Some((index, input))
    })?;
    // A packet may hold several lines, or a line and the Enter of the one before.
    let offset = if input.is_line() {
        input.places()[0].bytes.start
    } else {
        0
    };
    let left_out = script.steps.split_off(kept);
    let left_out: Vec<_> = left_out.iter().filter_map(Step::line).cloned().collect();

    let is_unanswered = |step: &Step| {
        step.answer
            .is_none_or(|answer| answer.first_event > input.first_event as u64)
    };
    let follows_input = offset > 0 || script.steps.last().is_some_and(is_unanswered);
    let is_ahead =
        input.is_line() && (follows_input || left_out.first().is_some_and(|line| line.is_ahead));
    let pause = script.pause_before(input.first_event);
    let mut ending = Vec::new();
    if offset > 0 {
        ending.push(script.events[input.first_event].part(0..offset));
    }
    let mut stop = Stop::AtPrompt;
    if is_ahead {
        let answers = Answers::in_script(script, input.first_event);
        let end = answers.end_of_prompt(script, &left_out).unwrap_or_else(|| {
            stop = Stop::Early;
            memmem::find(&answers.data, &input.bytes(&script.events)).unwrap_or(0)
        });
        ending.extend(answers.without_echoes(script, &left_out, end));
    }
    script.events.truncate(input.first_event);
    script.events.extend(ending);
    script.close = (stop == Stop::AtPrompt).then_some(Close {
        by: Some(Side::Client),
        after: if is_ahead { Duration::ZERO } else { pause },
    });
    Some(stop)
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
        let encoding = script.encoding();
        // Colours may part the prompt, so any end of it will do.
        let mut ends = line.prompt.char_indices().map(|(at, _)| &line.prompt[at..]);
        ends.find_map(|end| {
            let bytes = encoding.encode(end)?;
            let start = memmem::rfind_iter(data, &bytes).nth(later_prompts)?;
            Some(start + bytes.len())
        })
    }

    /// Up to `end` in the data. A terminal driver echoes `lines` as they come, amid the answers.
    fn without_echoes(&self, script: &Script, lines: &[TypedLine], end: usize) -> Vec<OwnedEvent> {
        let mut kept = Vec::new();
        let mut from = 0;
        for line in lines {
            let keys = line
                .places
                .iter()
                .flat_map(|place| &script.events[place.event as usize].body[place.bytes.clone()]);
            let echo: Vec<u8> = keys.chain(b"\r\n").copied().collect();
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
    // The first keys of a line are still played, and may be masks that need a value.
    script.steps.retain_mut(|step| match &mut step.action {
        Action::Submit { .. } => step.input.last_event < count,
        Action::Type(line) => {
            line.places.retain(|place| place.event < count);
            line.password.retain(|place| place.event < count);
            true
        }
    });
}
