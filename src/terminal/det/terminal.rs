//! The terminal's parts, and the steps that join them: how a response begins and how it ends.

use super::frames::FrameCutter;
use super::keyboard::Keyboard;
use super::reader::Reader;
use super::response::{Answer, LatestEvent, Response};
use super::rules::{DetChecks, Leniency};
use super::screen::DetScreen;
use super::state::{Asked, State};
use super::writer::Writer;
use crate::base::Size;
use crate::det::{Dialect, Op};
use crate::screen::Cause;
use crate::terminal::context::Context;

#[derive(Clone)]
pub struct DetTerminal {
    pub(super) state: State,
    pub(super) checks: DetChecks,
    pub(super) writer: Writer,
    pub(super) response: Response,
    pub(super) answer: Answer,
    pub(super) cutter: FrameCutter,
    pub(super) keyboard: Keyboard,
}

/// Where the terminal's next value goes, after a response has been ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NextValue {
    /// It starts a new response.
    First,
    /// It may be the next of the same form.
    Following,
}

impl DetTerminal {
    pub(super) fn new(state: State, cutter: FrameCutter) -> DetTerminal {
        DetTerminal {
            state,
            checks: DetChecks::default(),
            writer: Writer::default(),
            response: Response::default(),
            answer: Answer::default(),
            cutter,
            keyboard: Keyboard::default(),
        }
    }

    pub(super) fn reader<'a, 'b>(&'a mut self, context: &'a mut Context<'b>) -> Reader<'a, 'b> {
        let leniency = Leniency::of(&self.state);
        let screen = match &mut self.answer {
            Answer::Overdue(erased) => erased,
            Answer::Later | Answer::Due => &mut self.state.screen,
        };
        Reader {
            response: &mut self.response,
            screen,
            leniency,
            context,
        }
    }

    /// The client's event is part of a response.
    pub(super) fn extend_response(&mut self, context: &mut Context<'_>) {
        if !self.response.has_begun() {
            self.begin_response(context.head.dialect);
        }
        self.response.latest = Some(LatestEvent {
            at: context.head.at,
            index: context.head.index,
        });
        context.screen_changed();
    }

    fn begin_response(&mut self, dialect: Dialect) {
        self.state.review_protection();
        let sends_screen_unasked = dialect == Dialect::Rfc1043
            && self.response.requests.is_empty()
            && !self.state.unknown.agreement
            && self.state.implied_transmit() == Op::TransmitScreen;
        if sends_screen_unasked {
            self.response
                .add_request(self.state.screen.request_of(Op::TransmitScreen));
        }
    }

    /// Judges the response, and hands on its frame and its form.
    pub(super) fn end_response(&mut self, next: NextValue, context: &mut Context<'_>) {
        let may_go_on = self.response.may_go_on();
        self.reader(context).end_value();
        let response = std::mem::take(&mut self.response);
        let answer = std::mem::take(&mut self.answer);
        let screen: &DetScreen = match &answer {
            Answer::Overdue(erased) => erased,
            Answer::Later | Answer::Due => {
                if next == NextValue::Following && may_go_on {
                    self.response.target = response.target;
                }
                &self.state.screen
            }
        };
        let Some(latest) = response.latest else {
            return;
        };
        if context.needs.findings {
            self.checks
                .response(&response, screen, &self.state, context);
        }
        match answer {
            Answer::Overdue(mut erased) => {
                self.cutter.cut(&mut erased, Cause::Response, context);
                self.state.screen.are_cells_framed = false;
            }
            Answer::Later | Answer::Due => self.cut(Cause::Response, context),
        }
        context.add_form(response.into_form(context.head.session, latest));
        self.state.asked = Asked::default();
    }

    /// Out-of-context data becomes a message of the next frame.
    pub(super) fn end_message(&mut self, context: &mut Context<'_>) {
        if let Some(message) = self.state.message.take() {
            let lines = message.replace("\r\n", "\n").replace("\r\0", "\n");
            context.add_message(lines.trim_end_matches(['\r', '\n']).into());
        }
    }

    pub(super) fn cut(&mut self, cause: Cause, context: &mut Context<'_>) {
        self.cutter.cut(&mut self.state.screen, cause, context);
    }

    pub(super) fn resize(&mut self, size: Size, context: &mut Context<'_>) {
        match self.answer {
            // The response is about the erased screen, which keeps its size.
            Answer::Overdue(_) => self.state.screen.resize(size),
            Answer::Later | Answer::Due => self.reader(context).resize(size),
        }
        self.writer.end_default_field();
        context.screen_changed();
    }

    /// Forgets what bytes that were not captured could have changed.
    pub(super) fn lose_track(&mut self) {
        self.state.forget_turn_and_keys();
        self.checks.excuse_response();
    }

    /// Ends all that is under way, and cuts a last frame.
    pub(super) fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        // The capture may have stopped in the middle of the response.
        self.lose_track();
        self.end_message(context);
        self.end_response(NextValue::First, context);
        self.cut(cause, context);
        self.cutter.draw_latest(context);
    }
}
