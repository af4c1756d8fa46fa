//! Keeps a step back until the host has answered it.

use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Event, Stretch};
use crate::step::Step;

#[derive(Clone, Default)]
pub struct StepLog {
    waiting: Option<Step>,
    /// What the host has sent since the latest input.
    output: Option<Stretch>,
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
}
