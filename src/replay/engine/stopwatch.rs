//! Times the live server's answer to each step.

use std::time::Duration;

use crate::replay::script::Script;
use crate::replay::verdict::TimedStep;

#[derive(Default)]
pub struct Stopwatch {
    /// The step whose answer is due, and when its input was sent.
    running: Option<(usize, Duration)>,
    /// By the step's number.
    answers: Vec<Option<Duration>>,
}

impl Stopwatch {
    /// The client has sent the script's event with this index.
    pub fn note_input(&mut self, script: &Script, index: usize, now: Duration) {
        let step = script.step_at(index);
        self.answers.resize(step + 1, None);
        if step > 0 && index as u64 <= script.step(step).input.last_event {
            self.answers[step] = None;
            self.running = Some((step, now));
        } else if self.answers[step].is_some() {
            // It is an input of its own, such as an interrupt.
            self.running = None;
        }
    }

    pub fn note_output(&mut self, now: Duration) {
        if let Some((step, sent)) = self.running {
            self.answers[step] = Some(now - sent);
        }
    }

    pub fn add_times(&self, steps: &mut [TimedStep]) {
        for (step, &time) in steps.iter_mut().zip(self.answers.iter().skip(1)) {
            step.live = time;
        }
    }
}
