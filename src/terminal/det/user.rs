//! What the terminal's subcommands, data and go-aheads do.

use std::ops::Range;

use super::response::Target;
use super::terminal::{DetTerminal, NextValue};
use super::text::{Characters, ReceivedText};
use crate::base::Side;
use crate::terminal::context::Context;
use crate::wire::det::{Dialect, Op, Parameters};
use crate::wire::telnet::TelnetOption;

impl DetTerminal {
    #[inline(always)]
    pub(super) fn user_subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        context: &mut Context<'_>,
    ) {
        match (op, *parameters) {
            (Op::FieldSeparator, _) => {
                self.extend_response(context);
                self.end_keys(context);
                self.reader(context).separator();
            }
            (Op::DataTransmit, Parameters::Position(position)) => {
                self.extend_response(context);
                self.end_keys(context);
                self.reader(context).address(position);
            }
            (Op::CursorPosition, Parameters::Position(position)) => {
                // Before RFC 1043 it is an answer by itself, and no form.
                if self.state.dialect == Dialect::Rfc1043 || self.response.has_begun() {
                    self.extend_response(context);
                }
                self.reader(context).cursor_position(position);
                if !self.response.has_begun() {
                    self.response.follows_whole = true;
                    self.after_answer(context);
                }
            }
            (Op::SelectedField, Parameters::Position(position)) => {
                self.extend_response(context);
                self.response.select(position);
            }
            (Op::FunctionKey, Parameters::Key(key)) => self.function_key(key, context),
            _ => {}
        }
    }

    /// Under RFC 1043 the first key locks the others, and only GA ends the form.
    fn function_key(&mut self, key: u8, context: &mut Context<'_>) {
        self.extend_response(context);
        self.response.function_key.get_or_insert(key);
        if self.state.dialect != Dialect::Rfc1043 {
            self.end_response(NextValue::First, context);
            self.response.follows_whole = true;
            self.requests.are_passed_over = !self.requests.is_empty();
        }
    }

    pub(super) fn user_text(
        &mut self,
        text: ReceivedText<impl Characters>,
        context: &mut Context<'_>,
    ) {
        if self.sends_keys(context) {
            for (index, key) in text.characters.clone().enumerate() {
                self.key(key, text.bytes_of(index..index + 1), context);
            }
        } else {
            self.extend_response(context);
            self.reader(context).text(text);
        }
    }

    pub(super) fn user_control(&mut self, c: char, bytes: Range<usize>, context: &mut Context<'_>) {
        if self.sends_keys(context) {
            self.key(c, bytes, context);
        } else {
            self.reader(context).control(c, bytes);
        }
    }

    /// Whether the terminal's data is keys, which the application's echo draws.
    fn sends_keys(&self, context: &Context<'_>) -> bool {
        self.state.dialect != Dialect::Rfc1043
            && matches!(self.response.target, Target::Undecided)
            && !self.requests.has_transmit()
            && context.telnet().options.get(TelnetOption::ECHO)[Side::Server].is_on()
    }

    fn key(&mut self, key: char, bytes: Range<usize>, context: &mut Context<'_>) {
        let is_entered = self
            .response
            .keys
            .as_ref()
            .is_some_and(|keys| keys.is_entered);
        // LF and NUL are the second half of Enter.
        let is_rest_of_enter = key == '\0' || (key == '\n' && is_entered);
        if is_rest_of_enter && !self.response.has_begun() {
            return;
        }
        if is_entered && !is_rest_of_enter {
            self.end_response(NextValue::First, context);
        }
        self.extend_response(context);
        self.reader(context).key(key, bytes);
    }

    fn end_keys(&mut self, context: &mut Context<'_>) {
        if self.response.keys.is_some() {
            self.reader(&mut context.for_earlier_events())
                .take_keys_as_value();
            self.reader(context).end_keys();
        }
    }

    pub(super) fn user_go_ahead(&mut self, context: &mut Context<'_>) {
        if self.response.has_begun() || !std::mem::take(&mut self.response.follows_whole) {
            self.extend_response(context);
            self.end_keys(context);
            if self.response.answer.is_none() && self.state.dialect != Dialect::Rfc1043 {
                self.answer_with_nothing(context);
            }
            self.end_response(NextValue::First, context);
        }
        self.requests.are_passed_over = !self.requests.is_empty();
    }
}
