//! RFC 1043's rules on who may send what, and when (section 5, "Line Discipline" and
//! "Out-Of-Context Data").

use std::fmt;

use crate::base::Side;
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::terminal::det::state::DetState;
use crate::wire::det::{Op, Parameters};
use crate::wire::telnet::Command;

#[derive(Clone, Debug, Default)]
pub struct TurnCheck {
    /// Reported once a turn, since one slip is followed by a whole form.
    has_reported: bool,
    /// Reported once for each message, since a form may follow one that is not ended.
    has_reported_message: bool,
    /// Whether the terminal has sent a function key in this turn.
    has_key: bool,
}

impl TurnCheck {
    #[inline(always)]
    pub fn subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        // These may be sent at any time.
        if op == Op::Error || matches!(parameters, Parameters::Facilities(_)) {
            return;
        }
        let from = context.head.from;
        if from == Side::Server {
            self.check_nesting(op, state, context);
        } else if op == Op::FunctionKey
            && std::mem::replace(&mut self.has_key, true)
            && !state.unknown.agreement
            && !self.has_reported
        {
            self.has_reported = true;
            let message = format_args!(
                "a second function key is sent, although the first has locked them all"
            );
            context.report(Rule::FunctionKeyRepeated, message);
        }
        if self.is_due_a_report(state, context)
            && !(from == Side::Server && is_update(op, parameters, state))
        {
            self.report(op, context);
        }
    }

    pub fn data(&mut self, length: usize, state: &DetState, context: &mut Context<'_>) {
        let from = context.head.from;
        if self.is_due_a_report(state, context)
            && !(from == Side::Server && is_update_text(length, state))
        {
            self.report("data", context);
        }
    }

    pub fn go_ahead(&mut self, state: &DetState, context: &mut Context<'_>) {
        if self.is_due_a_report(state, context) {
            self.report(Command::GA, context);
        }
        self.has_reported = false;
        self.has_key = false;
        if context.head.from == Side::Server {
            self.check_message_is_ended(Command::GA, state, context);
            self.has_reported_message = false;
        }
    }

    /// Out-of-context data holds only text, and is ended once.
    #[inline(always)]
    fn check_nesting(&mut self, op: Op, state: &DetState, context: &mut Context<'_>) {
        if op == Op::EndOutOfContext {
            self.has_reported_message = false;
            if !state.is_out_of_context() && !state.unknown.screen {
                let message = format_args!("{op} ends no out-of-context data");
                context.report(Rule::OutOfContextUnbalanced, message);
            }
        } else if op != Op::Repeat {
            self.check_message_is_ended(op, state, context);
        }
    }

    /// `what` may not come inside out-of-context data.
    pub fn check_message_is_ended(
        &mut self,
        what: impl fmt::Display,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        if state.is_out_of_context() && !self.has_reported_message {
            self.has_reported_message = true;
            let message = format_args!("{what} comes inside out-of-context data");
            context.report_on(Side::Server, Rule::OutOfContextUnbalanced, message);
        }
    }

    fn is_due_a_report(&self, state: &DetState, context: &Context<'_>) -> bool {
        state.is_out_of_turn(context.head.from) && !self.has_reported
    }

    fn report(&mut self, what: impl fmt::Display, context: &mut Context<'_>) {
        self.has_reported = true;
        let peer = context.head.from.peer();
        context.report(
            Rule::OutOfTurn,
            format_args!("{what} is sent while the {peer} has the go-ahead"),
        );
    }
}

/// While the user types, the application may still send messages and change protected fields.
fn is_update(op: Op, parameters: &Parameters<'_>, state: &DetState) -> bool {
    match *parameters {
        Parameters::Format { attributes, count } => {
            let cursor = state.screen.cursor;
            let covered = state
                .screen
                .fields
                .within(cursor..cursor + usize::from(count));
            attributes.is_protected() && covered.iter().all(|field| field.is_protected())
        }
        Parameters::Repeat { count, .. } => is_update_text(count.into(), state),
        _ => matches!(
            op,
            Op::StartOutOfContext | Op::EndOutOfContext | Op::MoveCursor
        ),
    }
}

fn is_update_text(length: usize, state: &DetState) -> bool {
    let cursor = state.screen.cursor;
    let field = state.screen.slot_at(cursor).field;
    let is_protected = field.is_protected() && cursor + length <= field.end();
    is_protected || state.is_out_of_context() || state.unknown.screen
}
