//! Runs the checks that each event is due, and remembers what has been reported already.

use std::fmt;

use super::errors::ErrorLog;
use super::facilities::FacilitiesCheck;
use super::turn::TurnCheck;
use super::{options, response, subcommand};
use crate::base::Side;
use crate::check::Rule;
use crate::decode::Negotiation;
use crate::form::Field;
use crate::screen::Cause;
use crate::terminal::context::Context;
use crate::terminal::det::response::Response;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::DetState;
use crate::terminal::det::text::is_field_character;
use crate::wire::det::{Class, Dialect, Op, Parameters, Subcommand};
use crate::wire::telnet::Command;

/// Each method takes the state as it was before the event.
#[derive(Clone, Debug, Default)]
pub struct DetChecks {
    turn: TurnCheck,
    errors: ErrorLog,
    facilities: FacilitiesCheck,
    /// Whether the form and all of the response so far were captured.
    is_response_whole: bool,
    /// Reported once a turn.
    has_reported_characters: bool,
    has_checked_options: bool,
}

impl DetChecks {
    #[inline(always)]
    pub fn subcommand(
        &mut self,
        subcommand: &Subcommand<'_>,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        let is_usable = subcommand::check(subcommand, state, context);
        if let Some(op) = subcommand.op {
            self.errors.note_sent(op, context.head);
            self.follow_facilities(op, subcommand, state, context);
            if op.is_transmit_request() && subcommand.dialect != Dialect::Rfc1043 {
                self.is_response_whole = !state.unknown.screen;
            }
            match subcommand.parameters {
                Parameters::Repeat { count: 1.., byte }
                    if subcommand.dialect == Dialect::Rfc1043 && !state.is_out_of_context() =>
                {
                    self.characters(&[byte], context);
                }
                Parameters::Error { command, code } => {
                    self.errors.report(command, code, subcommand, context)
                }
                _ => {}
            }
            if subcommand.dialect == Dialect::Rfc1043 && is_usable {
                self.turn
                    .subcommand(op, &subcommand.parameters, state, context);
            }
        }
        if !context.reporter().findings().is_empty() {
            self.errors
                .note_faults(subcommand.code.unwrap_or(0), 0, context);
        }
    }

    /// `what` has just been put at `start`, over a part of another field.
    pub fn overlap(
        &mut self,
        what: fmt::Arguments<'_>,
        start: usize,
        overlapped: Field,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        let earlier_findings = context.reporter().findings().len();
        subcommand::check_overlap(what, start, overlapped, state, context);
        let code = Op::FormatData.code(state.dialect).unwrap_or(0);
        self.errors.note_faults(code, earlier_findings, context);
    }

    #[inline(always)]
    fn follow_facilities(
        &mut self,
        op: Op,
        subcommand: &Subcommand<'_>,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        match subcommand.parameters {
            Parameters::Facilities(map) => self.facilities.map(map, state, context),
            Parameters::Error { command, .. } => {
                if let Some(class) = Op::from_code(command, subcommand.dialect).and_then(Class::of)
                {
                    self.facilities.error(class, context.head.from);
                }
            }
            Parameters::Verb(_) => {}
            _ => match Class::of(op) {
                // It was meant as a reply, and has been reported as malformed.
                Some(class) => self.facilities.error(class, context.head.from),
                None => self.facilities.content(state, context),
            },
        }
    }

    /// `is_printable` spares a second look at the usual data.
    #[inline(always)]
    pub fn data(
        &mut self,
        bytes: &[u8],
        is_printable: bool,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        self.facilities.content(state, context);
        let is_message = context.head.from == Side::Server && state.is_out_of_context();
        if context.head.dialect != Dialect::Rfc1043 || bytes.is_empty() || is_message {
            return;
        }
        self.turn.data(bytes.len(), state, context);
        // After a gap, this may be the rest of a subcommand or of a message.
        if !is_printable && !state.unknown.screen {
            self.characters(bytes, context);
        }
    }

    fn characters(&mut self, bytes: &[u8], context: &mut Context<'_>) {
        if self.has_reported_characters {
            return;
        }
        let Some(byte) = bytes.iter().find(|&&byte| !is_field_character(byte.into())) else {
            return;
        };
        self.has_reported_characters = true;
        let kind = if byte.is_ascii() {
            "a control character"
        } else {
            "a character outside ASCII"
        };
        context.report(
            Rule::CharacterSet,
            format_args!("field data holds {kind}; only printable ASCII and BEL are allowed"),
        );
    }

    pub fn command(&mut self, command: Command, state: &DetState, context: &mut Context<'_>) {
        match command {
            Command::GA => self.go_ahead(state, context),
            Command::EC | Command::EL if context.head.dialect == Dialect::Rfc1043 => {
                context.report(
                    Rule::EraseCommand,
                    format_args!("{command} should not be sent in DET mode"),
                );
            }
            _ => {}
        }
    }

    fn go_ahead(&mut self, state: &DetState, context: &mut Context<'_>) {
        // By now the sides have had their chance to turn those options off.
        if context.head.dialect == Dialect::Rfc1043 && !self.has_checked_options {
            self.has_checked_options = true;
            options::check(context);
        }
        self.turn.go_ahead(state, context);
        self.facilities.content(state, context);
        self.facilities.go_ahead(context.head.from);
        self.has_reported_characters = false;
        if context.head.from == Side::Server && !state.unknown.screen {
            self.is_response_whole = true;
        }
    }

    pub fn negotiation(&mut self, negotiation: Negotiation) {
        if negotiation.turns_on && options::CONFLICTING.contains(&negotiation.option) {
            self.has_checked_options = false;
        }
    }

    /// Judges a finished response, which is about `screen`.
    pub fn response(
        &mut self,
        response: &Response,
        screen: &DetScreen,
        state: &DetState,
        context: &mut Context<'_>,
    ) {
        if !std::mem::take(&mut self.is_response_whole) {
            return;
        }
        if context.head.dialect != Dialect::Rfc1043 {
            if response.screen_answered.is_some() {
                response::check_screen(response, screen, context);
            }
        } else if context.head.from == Side::Client {
            // One that the application cut short is not the terminal's fault.
            response::check(response, screen, state, context);
        }
    }

    /// DET ends, or the capture does.
    pub fn leave(&mut self, cause: Cause, state: &DetState, context: &mut Context<'_>) {
        // A screen that is dropped to free memory goes on.
        if cause == Cause::Pause {
            return;
        }
        self.facilities.leave(state, context);
        if cause == Cause::Switch || context.telnet().coverage.has_close() {
            self.turn.check_message_is_ended("the end", state, context);
        }
    }

    /// Some of the present response, or of its form, may not have been captured.
    pub fn excuse_response(&mut self) {
        self.is_response_whole = false;
    }
}
