//! What the application's subcommands, data and go-aheads do.

use super::response::{Answer, Target};
use super::rules;
use super::terminal::{DetTerminal, NextValue};
use super::text::{Characters, Text};
use crate::det::{Dialect, Op, Parameters};
use crate::screen::Cause;
use crate::terminal::context::Context;

impl DetTerminal {
    #[inline(always)]
    pub(super) fn application_subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        context: &mut Context<'_>,
    ) {
        self.writer.end_field();
        match op {
            Op::StartOutOfContext => {
                self.state.message.get_or_insert_default();
                return;
            }
            Op::EndOutOfContext => {
                self.end_message(context);
                return;
            }
            _ if op.is_erasure() || op.is_transmit_request() => self.before_new_exchange(context),
            _ => self.before_update(context),
        }
        match (op, parameters) {
            (Op::MoveCursor, &Parameters::Position(position)) => {
                self.state.screen.move_to(position)
            }
            (Op::FormatData, &Parameters::Format { attributes, count }) => {
                let attributes = self.state.honoured(attributes);
                let screen = &mut self.state.screen;
                let overlapped = self.writer.format(count, attributes, context.head, screen);
                if let Some(overlapped) = overlapped {
                    rules::check_overlap(count, overlapped, &self.state, context);
                }
            }
            _ => self.edit(op, parameters, context),
        }
        context.screen_changed();
    }

    fn edit(&mut self, op: Op, parameters: &Parameters<'_>, context: &mut Context<'_>) {
        self.state.review_protection();
        match op {
            Op::CharInsert => self.writer.begin_insert(),
            Op::EraseScreen => {
                self.before_erasing(context);
                // Whatever was missed is gone from the terminal's screen too.
                self.state.unknown.screen = false;
                context.frames().may_be_incomplete = false;
            }
            Op::EraseUnprotected | Op::EraseRestOfScreen => self.before_erasing(context),
            _ if op.is_transmit_request() => self.request(op, context.head.dialect),
            _ => {}
        }
        self.state.screen.edit(op, *parameters);
    }

    fn before_erasing(&mut self, context: &mut Context<'_>) {
        self.cut(Cause::Erase, context);
        if let Answer::Due = self.answer {
            self.answer = Answer::Overdue(Box::new(self.state.screen.clone()));
        }
    }

    /// Under RFC 1043 the last request counts, at form-complete. Before it, each is answered in
    /// turn, and at once.
    fn request(&mut self, op: Op, dialect: Dialect) {
        let request = self.state.screen.request_of(op);
        let answer = if dialect == Dialect::Rfc1043 {
            self.response.requests.clear();
            Answer::Later
        } else {
            self.state.screen.move_past_request(op);
            Answer::Due
        };
        self.response.add_request(request);
        if !matches!(self.answer, Answer::Overdue(_)) {
            self.answer = answer;
        }
    }

    pub(super) fn application_text(
        &mut self,
        text: Text<impl Characters>,
        context: &mut Context<'_>,
    ) {
        self.before_update(context);
        context.screen_changed();
        self.writer.text(text, &mut self.state.screen, context);
    }

    pub(super) fn application_go_ahead(&mut self, context: &mut Context<'_>) {
        self.before_new_exchange(context);
        self.end_message(context);
        self.writer.end_field();
        if let Answer::Due = self.answer {
            self.answer = Answer::Later;
        }
        context.screen_changed();
        self.cut(Cause::GoAhead, context);
    }

    pub(super) fn application_gap(&mut self, context: &mut Context<'_>) {
        self.before_update(context);
        self.end_message(context);
        self.state.unknown.screen = true;
        self.writer = Default::default();
    }

    /// Before RFC 1043 a terminal need not send GA, so any output ends the response. An update of
    /// the form may merely have crossed it, so the place in the form is kept.
    fn before_update(&mut self, context: &mut Context<'_>) {
        if self.response.has_begun() && context.head.dialect != Dialect::Rfc1043 {
            self.end_response(NextValue::Following, context);
        }
    }

    /// An erase, a request or a go-ahead shows that the application is done with the response.
    fn before_new_exchange(&mut self, context: &mut Context<'_>) {
        if self.response.has_begun() {
            self.end_response(NextValue::First, context);
        }
        self.response.target = Target::Undecided;
    }
}
