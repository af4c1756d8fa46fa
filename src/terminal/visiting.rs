//! Makes a visit of each form that is sent, each line that is typed, and a session's last screen.

use super::context::Context;
use super::interface::{FormTerminal, Terminal};
use super::visits::key_of;
use crate::base::{Side, Time};
use crate::event::Stretch;
use crate::form::{Form, Outline, OutlineDetail};
use crate::line::Prompts;
use crate::screen::{Cause, KeyTaker, Picture, TypedLine};
use crate::visit::{Departure, Visit};

/// The title of all screens on which a program takes single keys.
const PROGRAM: &str = "(full-screen program)";

/// The prompt at which an ordinary session's cursor stands.
pub fn prompt_in(picture: &Picture) -> Option<String> {
    Prompts::default().last_in(picture.line(picture.cursor.y))
}

impl Context<'_> {
    pub(super) fn leave_form(&mut self, form: Form, input: Stretch) {
        let frame = self.frames().answered();
        let departure = Departure {
            key: form.key(),
            values: form.values,
            host_time: None,
        };
        let mut visit = self.visit(form.screen, frame, input.at.time);
        visit.departure = Some(departure);
        let is_timed = true;
        self.add_visit(visit, input, is_timed);
    }

    pub(super) fn leave_prompt(&mut self, line: &TypedLine) {
        let entered = self.redactor().line(self.head.session, line);
        let frame = self.frames().with_prompt(&line.prompt);
        let is_program = line.taker == KeyTaker::Program;
        let screen = Outline::of_prompt(if is_program { PROGRAM } else { &line.prompt }.into());
        let mut visit = self.visit(screen, frame, line.input.at.time);
        visit.user.clone_from(&line.user);
        visit.departure = Some(Departure {
            key: key_of(line, entered),
            values: Vec::new(),
            host_time: None,
        });
        // A program answers each key, and what was typed ahead has had to wait.
        self.add_visit(visit, line.input, !is_program && !line.is_ahead);
    }

    /// Call once the terminal has cut its last frame, be that at a switch or at the session's end.
    pub fn note_last_form(&mut self, terminal: &dyn FormTerminal) {
        let is_answered = self.frames().latest_cause().is_none_or(Cause::is_input);
        if !self.needs().visits || is_answered {
            return;
        }
        let screen = terminal.outline(OutlineDetail::Inputs);
        let is_blank = screen.title.0.is_empty() && screen.inputs.is_empty();
        let frame = self.frames().count();
        let visit = self.visit(screen, frame, self.head.at.time);
        if let Some(log) = &mut self.session.visits {
            log.last_form = (!is_blank).then_some(visit);
        }
    }

    /// Hands on the last visits. `ordinary` is that terminal, if it is live.
    pub fn finish_visits(&mut self, ordinary: Option<&mut dyn Terminal>) {
        let Some(mut log) = self.session.visits.take() else {
            return;
        };
        let picture = ordinary.filter(|_| log.has_output()).map(Terminal::picture);
        let last = match picture.as_ref().and_then(prompt_in) {
            Some(prompt) => {
                let frame = self.frames().count();
                Some(self.visit(Outline::of_prompt(prompt), frame, self.head.at.time))
            }
            None => log.last_form.take(),
        };
        for visit in [log.finish(), last].into_iter().flatten() {
            self.hand_on_visit(visit);
        }
    }

    /// Without a departure.
    fn visit(&self, screen: Outline, frame: u64, time: Time) -> Visit {
        let has_frames = frame > 0 && self.telnet().coverage.has_heard(Side::Server);
        Visit {
            session: self.head.session,
            screen,
            frame: has_frames.then_some(frame),
            time,
            user: self.secrets().user(),
            departure: None,
        }
    }

    fn add_visit(&mut self, visit: Visit, input: Stretch, is_timed: bool) {
        let log = self.session.visits.as_mut();
        if let Some(earlier) = log.and_then(|log| log.add(visit, input, is_timed)) {
            self.hand_on_visit(earlier);
        }
    }
}
