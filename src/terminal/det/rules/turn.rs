//! RFC 1043's rules on who may send what, and when (section 5, "Line Discipline" and
//! "Out-Of-Context Data").

use std::fmt;

use crate::base::Side;
use crate::check::Rule;
use crate::det::{Op, Parameters};
use crate::telnet::Command;
use crate::terminal::context::Context;
use crate::terminal::det::state::State;

#[derive(Clone, Debug, Default)]
pub struct TurnCheck {
    /// Reported once a turn, since one slip is followed by a whole form.
    has_reported: bool,
}

impl TurnCheck {
    pub fn subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        state: &State,
        context: &mut Context<'_>,
    ) {
        // These may be sent at any time.
        if op == Op::Error || matches!(parameters, Parameters::Facilities(_)) {
            return;
        }
        let from = context.head.from;
        if from == Side::Server {
            check_nesting(op, state, context);
        }
        if self.is_due_a_report(state, context)
            && !(from == Side::Server && is_update(op, parameters, state))
        {
            self.report(op, context);
        }
    }

    pub fn data(&mut self, length: usize, state: &State, context: &mut Context<'_>) {
        let from = context.head.from;
        if self.is_due_a_report(state, context)
            && !(from == Side::Server && is_update_text(length, state))
        {
            self.report("data", context);
        }
    }

    pub fn go_ahead(&mut self, state: &State, context: &mut Context<'_>) {
        if self.is_due_a_report(state, context) {
            self.report(Command::GA, context);
        }
        self.has_reported = false;
    }

    fn is_due_a_report(&self, state: &State, context: &Context<'_>) -> bool {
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
fn is_update(op: Op, parameters: &Parameters<'_>, state: &State) -> bool {
    match *parameters {
        Parameters::Format { attributes, .. } => attributes.is_protected(),
        Parameters::Repeat { count, .. } => is_update_text(count.into(), state),
        _ => matches!(
            op,
            Op::StartOutOfContext | Op::EndOutOfContext | Op::MoveCursor
        ),
    }
}

fn is_update_text(length: usize, state: &State) -> bool {
    let cursor = state.screen.cursor;
    let field = state.screen.slot_at(cursor).field;
    let is_protected = field.attributes.is_protected() && cursor + length <= field.end();
    is_protected || state.is_out_of_context() || state.unknown.screen
}

/// Out-of-context data holds only text, and is ended once.
fn check_nesting(op: Op, state: &State, context: &mut Context<'_>) {
    if state.is_out_of_context() {
        if !matches!(op, Op::EndOutOfContext | Op::Repeat) {
            context.report(
                Rule::OutOfContextUnbalanced,
                format_args!("{op} comes inside out-of-context data"),
            );
        }
    } else if op == Op::EndOutOfContext && !state.unknown.screen {
        context.report(
            Rule::OutOfContextUnbalanced,
            format_args!("{op} ends no out-of-context data"),
        );
    }
}

/// Call at the application's go-ahead.
pub fn check_message_is_ended(state: &State, context: &mut Context<'_>) {
    if state.is_out_of_context() {
        context.report(
            Rule::OutOfContextUnbalanced,
            format_args!("GA comes inside out-of-context data"),
        );
    }
}
