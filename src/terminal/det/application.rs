//! What the application's subcommands, data and go-aheads do.

use super::hiding;
use super::requests::Change;
use super::response::Target;
use super::rules;
use super::terminal::{DetTerminal, NextValue};
use super::text::{Characters, ReceivedText};
use crate::screen::Cause;
use crate::terminal::context::Context;
use crate::wire::det::{Attributes, Dialect, Op, Parameters};

impl DetTerminal {
    #[inline(always)]
    pub(super) fn application_subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        context: &mut Context<'_>,
    ) {
        match (op, parameters) {
            (Op::MoveCursor, &Parameters::Position(position)) => {
                self.before_update(context);
                if !self.requests.is_empty() {
                    self.log(Change::Move(position), context);
                }
                self.state.screen.move_to(position);
            }
            (Op::FormatData, &Parameters::Format { attributes, count }) => {
                self.before_update(context);
                self.format(count, attributes, context);
            }
            (Op::StartOutOfContext, _) => {
                self.state.message.get_or_insert_default();
                return;
            }
            (Op::EndOutOfContext, _) => {
                self.end_message(context);
                return;
            }
            _ => self.edit(op, parameters, context),
        }
        context.screen_changed();
    }

    #[inline(always)]
    fn format(&mut self, count: u16, attributes: Attributes, context: &mut Context<'_>) {
        let attributes = self.state.honoured(attributes);
        let is_hidden = hiding::is_hidden(attributes, context.head);
        if !self.requests.is_empty() {
            self.log(
                Change::Define {
                    count,
                    attributes,
                    is_hidden,
                },
                context,
            );
        }
        self.writer.expect(count);
        self.awaits_response |= is_hidden;
        let screen = &mut self.state.screen;
        if let Some(overlapped) = screen.define(count, attributes, is_hidden) {
            let what = format_args!("the field of {count} cells");
            self.checks
                .overlap(what, screen.cursor, overlapped, &self.state, context);
        }
    }

    fn edit(&mut self, op: Op, parameters: &Parameters<'_>, context: &mut Context<'_>) {
        let ends_screen = matches!(
            op,
            Op::EraseScreen | Op::EraseUnprotected | Op::EraseRestOfScreen
        );
        // In full duplex, a lesser erasure is the echo of a key that erases.
        if ends_screen || op.is_transmit_request() || (op.is_erasure() && !self.is_typing()) {
            self.before_new_exchange(context);
        } else {
            self.before_update(context);
        }
        self.state.review_protection();
        self.writer.end_update();
        if op.is_transmit_request() || op == Op::ReadCursor {
            self.request(op, context);
            return;
        }
        if ends_screen {
            self.cut(Cause::Erase, context);
            self.continuation = None;
        }
        self.log(Change::edit(op, *parameters), context);
        if op == Op::EraseScreen {
            self.note_abandoned_form();
            // Whatever was missed is gone from the terminal's screen too.
            self.state.unknown.screen = false;
            context.frames().note_erasure();
        } else if op == Op::CharInsert {
            self.writer.begin_insert();
        }
        self.state.screen.edit(op, *parameters);
    }

    fn note_abandoned_form(&mut self) {
        let fields = &self.state.screen.fields;
        // An answer that is due has its own screen kept.
        if std::mem::take(&mut self.awaits_response)
            && self.earlier.is_none()
            && hiding::has_hidden_input(fields)
        {
            self.abandoned = Some(fields.clone());
        }
    }

    pub(super) fn application_text(
        &mut self,
        text: ReceivedText<impl Characters>,
        context: &mut Context<'_>,
    ) {
        self.before_update(context);
        context.screen_changed();
        if !self.requests.is_empty() {
            let mut inserts = self.writer.unfinished() == Some(Op::CharInsert);
            for c in text.characters.clone() {
                self.log(
                    if inserts {
                        Change::Insert(c)
                    } else {
                        Change::Write(c)
                    },
                    context,
                );
                inserts = false;
            }
        }
        if let Some(overlap) = self.writer.text(text, &mut self.state.screen, context) {
            let what = format_args!("data outside every field");
            self.checks
                .overlap(what, overlap.start, overlap.field, &self.state, context);
        }
    }

    pub(super) fn application_control(&mut self, control: char, context: &mut Context<'_>) {
        self.before_update(context);
        self.log(Change::Control(control), context);
        self.state.screen.obey_control(control);
    }

    pub(super) fn application_go_ahead(&mut self, context: &mut Context<'_>) {
        if !self.is_typing() {
            self.before_new_exchange(context);
        }
        self.end_message(context);
        self.writer.end_field();
        self.writer.end_update();
        self.awaits_response = true;
        context.screen_changed();
        self.cut(Cause::GoAhead, context);
    }

    pub(super) fn application_gap(&mut self, context: &mut Context<'_>) {
        self.before_update(context);
        self.end_message(context);
        self.state.unknown.screen = true;
        self.writer = Default::default();
    }

    /// Whether keys are being sent in full duplex, and Enter has yet to come.
    fn is_typing(&self) -> bool {
        self.response
            .keys
            .as_ref()
            .is_some_and(|keys| !keys.is_entered)
    }

    /// Before RFC 1043 a terminal need not send GA, so any output ends the response. An update of
    /// the form may merely have crossed it, so the place in the form is kept.
    #[inline(always)]
    fn before_update(&mut self, context: &mut Context<'_>) {
        if self.state.dialect == Dialect::Rfc1043 {
            return;
        }
        if let Some(keys) = &mut self.response.keys {
            keys.has_echo = true;
        } else if self.response.has_begun() {
            self.end_response(NextValue::Following, context);
        }
        self.go_on(context);
    }

    /// An erase, a request or a go-ahead shows that the application is done with the response.
    fn before_new_exchange(&mut self, context: &mut Context<'_>) {
        if self.response.has_begun() {
            self.end_response(NextValue::First, context);
        }
        self.response.target = Target::Undecided;
        self.go_on(context);
    }

    /// The application goes on, without the answers that the terminal has passed over.
    fn go_on(&mut self, context: &mut Context<'_>) {
        self.response.follows_whole = false;
        if self.requests.are_passed_over {
            self.give_up_requests(context);
        } else if let Some(request) = self.requests.skipped.take() {
            rules::report_unanswered(request, context);
        }
    }
}
