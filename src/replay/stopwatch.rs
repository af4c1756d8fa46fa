//! Times a server's answer to each step of a script.

use std::time::Duration;

use super::script::Script;
use crate::base::Side;
use crate::decode::is_content;
use crate::event::OwnedEvent;
use crate::wire::telnet::{Command, TokenKind};

#[derive(Default)]
pub struct Stopwatch {
    running: Option<Running>,
    /// By the step's number.
    answers: Vec<Option<Duration>>,
}

/// The step whose answer is due.
#[derive(Clone, Copy)]
struct Running {
    step: usize,
    sent: Duration,
    /// What follows a GA or an EOR without another, such as a message, is no part of the answer.
    has_turn_ended: bool,
}

impl Stopwatch {
    /// With the recorded server's times.
    pub fn of_recording(script: &Script) -> Stopwatch {
        let mut stopwatch = Stopwatch::default();
        for (index, event) in script.events.iter().enumerate() {
            let time = event.head.at.time.since(script.start.at.time);
            match event.head.from {
                Side::Client => stopwatch.note_input(script, index, time),
                Side::Server => stopwatch.note_output(event, time),
            }
        }
        stopwatch
    }

    /// The script's event with this index has been sent.
    pub fn note_input(&mut self, script: &Script, index: usize, now: Duration) {
        if !is_content(&script.events[index].borrow()) {
            return;
        }
        let step = script.step_at(index);
        self.answers.resize(step + 1, None);
        if step > 0 && index as u64 <= script.step(step).input.last_event {
            self.answers[step] = None;
            self.running = Some(Running {
                step,
                sent: now,
                has_turn_ended: false,
            });
        } else if self.answers[step].is_some() {
            // It is an input of its own, such as an interrupt.
            self.running = None;
        }
    }

    pub fn note_output(&mut self, event: &OwnedEvent, now: Duration) {
        let ends_turn = matches!(event.kind, TokenKind::Command(Command::GA | Command::EOR));
        if let Some(running) = &mut self.running
            && is_content(&event.borrow())
            && (ends_turn || !running.has_turn_ended)
        {
            running.has_turn_ended = ends_turn;
            self.answers[running.step] = Some(now.saturating_sub(running.sent));
        }
    }

    /// From a step's input to the end of its answer. `None` if there was none.
    pub fn time_of(&self, step: usize) -> Option<Duration> {
        *self.answers.get(step)?
    }
}
