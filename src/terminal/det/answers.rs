//! Keeps the screen in step with the requests of RFC 731 and 732, which are answered at once.

use super::requests::{Change, Request, Requests};
use super::rules::report_unanswered;
use super::terminal::{DetTerminal, EarlierScreen};
use crate::base::{Side, limits};
use crate::check::Rule;
use crate::form::FieldFlags;
use crate::terminal::context::Context;
use crate::wire::det::{Dialect, Op};

impl DetTerminal {
    /// A TRANSMIT subcommand, or READ-CURSOR.
    pub(super) fn request(&mut self, op: Op, context: &mut Context<'_>) {
        self.state.ask(op);
        // Under RFC 1043 the last request counts, at form-complete.
        if self.state.dialect == Dialect::Rfc1043 {
            return;
        }
        let screen = &self.state.screen;
        let request = Request {
            op,
            is_owed: self.has_answer_to(op),
        };
        let cursor = screen.size().position(screen.cursor);
        if !self.requests.is_empty() {
            self.keep_screen(context);
        }
        if self.requests.is_empty() {
            self.requests.log(Change::Move(cursor));
        }
        self.requests.add(request);
        self.state.screen.move_past_request(op);
    }

    /// Whether a terminal has to send anything for the request.
    fn has_answer_to(&self, op: Op) -> bool {
        let state = &self.state;
        if state.unknown.agreement || state.missing_facility(op).is_some() {
            return false;
        }
        match op {
            Op::TransmitUnprotected => state.screen.input_from(0).is_some(),
            Op::TransmitModified => {
                let mut slots = state.screen.returned(Some(op));
                slots.any(|slot| slot.field.has(FieldFlags::MODIFIED))
            }
            _ => true,
        }
    }

    /// Call before the change is made, while there are requests.
    #[cold]
    pub(super) fn log(&mut self, change: Change, context: &mut Context<'_>) {
        // Under RFC 1043 a request is about the screen as it is at form-complete.
        if self.state.dialect != Dialect::Rfc1043 && !self.requests.is_empty() {
            self.keep_screen(context);
        }
        if self.earlier.is_some() {
            self.requests.log(change);
        }
    }

    fn keep_screen(&mut self, context: &mut Context<'_>) {
        if self.requests.len() >= limits::UNANSWERED_STEPS {
            self.forget_requests();
            if context.telnet().coverage.has_heard(Side::Client) {
                let message = format_args!(
                    "what follows an unanswered request is past the limit, \
                     so an answer may be misplaced"
                );
                context.report(Rule::LimitReached, message);
            }
        } else if self.earlier.is_none() {
            self.earlier = Some(Box::new(EarlierScreen {
                screen: self.state.screen.clone(),
                is_unknown: self.state.unknown.screen,
            }));
        }
    }

    /// Does again what the application did after the request that has been answered.
    pub(super) fn after_answer(&mut self, context: &mut Context<'_>) {
        if self.state.dialect == Dialect::Rfc1043 {
            self.requests.clear();
        }
        let Some(earlier) = &mut self.earlier else {
            return;
        };
        self.requests.catch_up(&mut earlier.screen);
        if self.requests.is_empty() {
            std::mem::swap(&mut self.state.screen, &mut earlier.screen);
            self.earlier = None;
            context.screen_changed();
        }
    }

    /// The terminal has sent a go-ahead, and no answer before it.
    pub(super) fn answer_with_nothing(&mut self, context: &mut Context<'_>) {
        let reader = self.reader(context);
        if let Some(request) = reader.requests.take(reader.screen) {
            reader.screen.move_past_request(request.op);
            report_unanswered(request, context);
        }
    }

    /// No answer is expected any more. Reports those that were owed.
    pub(super) fn give_up_requests(&mut self, context: &mut Context<'_>) {
        if let Some(request) = self.requests.skipped.take() {
            report_unanswered(request, context);
        }
        while self.requests.peek().is_some() {
            self.answer_with_nothing(context);
        }
        self.requests.are_passed_over = false;
        if self.earlier.is_some() {
            self.after_answer(context);
        }
    }

    /// The same without a word, and without what the answers so far have brought.
    pub(super) fn forget_requests(&mut self) {
        self.requests = Requests::default();
        if self.earlier.take().is_some() {
            self.response = Default::default();
        }
    }
}
