//! Keeps a step back until the host has answered it.

use std::collections::VecDeque;

use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Event, Stretch};
use crate::screen::TypedLine;
use crate::step::Step;

/// A line that takes more packets than this keeps the prompt that its text shows.
const KEY_EVENTS: usize = 4096;

#[derive(Clone, Default)]
pub struct StepLog {
    waiting: Option<Step>,
    /// What the host has sent since the latest input.
    output: Option<Stretch>,
    /// The cursor's row before each event with keys, by the event's index. Which of them begins a
    /// line shows only when the line ends.
    rows: VecDeque<(u64, String)>,
}

impl StepLog {
    /// Takes an event before the terminal does. Returns the step whose answer it ends.
    pub fn follow(&mut self, event: &Event<'_>) -> Option<Step> {
        if !is_content(event) {
            return None;
        }
        if event.head.from == Side::Server {
            self.output = Some(Stretch::up_to(event.head, self.output));
            return None;
        }
        // Input before any output may be the rest of an Enter, or typed ahead.
        self.output?;
        let answered = self.finish();
        self.output = None;
        answered
    }

    /// Returns the step before it, if that has been waiting.
    pub fn add(&mut self, step: Step) -> Option<Step> {
        let earlier = self.finish();
        self.waiting = Some(step);
        earlier
    }

    /// Returns the waiting step, with as much of an answer as there is.
    pub fn finish(&mut self) -> Option<Step> {
        let mut step = self.waiting.take()?;
        step.answer = self.output;
        Some(step)
    }

    pub fn note_row(&mut self, event: u64, row: &str) {
        if self.rows.len() == KEY_EVENTS {
            self.rows.pop_front();
        }
        self.rows.push_back((event, row.into()));
    }

    /// The row that the line was begun on, unless another prompt took it.
    pub fn take_prompt(&mut self, line: &TypedLine) -> Option<String> {
        let first_key = line.places.first()?.event;
        // One event may begin several lines.
        while self
            .rows
            .pop_front_if(|(event, _)| *event < first_key)
            .is_some()
        {}
        let (_, row) = self.rows.front().filter(|(event, _)| *event == first_key)?;
        let is_elsewhere = line.is_ahead || (line.is_password && !row.contains(&line.prompt));
        (!is_elsewhere).then(|| row.trim().into())
    }
}
