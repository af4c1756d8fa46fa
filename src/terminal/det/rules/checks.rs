//! Runs the checks that each event is due, and remembers what has been reported already.

use super::errors::ErrorLog;
use super::turn::{self, TurnCheck};
use super::{options, response, subcommand};
use crate::base::Side;
use crate::check::Rule;
use crate::det::{Dialect, Parameters, Subcommand};
use crate::telnet::Command;
use crate::terminal::context::Context;
use crate::terminal::det::response::Response;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::State;
use crate::terminal::det::text::is_field_character;
use crate::terminal::telnet_state::Negotiation;

/// Each method takes the state as it was before the event.
#[derive(Clone, Debug, Default)]
pub struct DetChecks {
    turn: TurnCheck,
    errors: ErrorLog,
    /// Whether the form and all of the response so far were captured.
    is_response_whole: bool,
    /// Reported once a turn.
    has_reported_characters: bool,
    has_checked_options: bool,
}

impl DetChecks {
    #[inline(never)]
    pub fn subcommand(
        &mut self,
        subcommand: &Subcommand<'_>,
        state: &State,
        context: &mut Context<'_>,
    ) {
        let earlier_findings = context.reporter().findings().len();
        subcommand::check(subcommand, state, context);
        if let Some(op) = subcommand.op {
            self.errors.note_sent(op, context.head);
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
            if subcommand.dialect == Dialect::Rfc1043 {
                self.turn
                    .subcommand(op, &subcommand.parameters, state, context);
            }
        }
        if context.reporter().findings().len() > earlier_findings {
            self.errors
                .note_faults(subcommand, earlier_findings, context);
        }
    }

    /// `is_printable` spares a second look at the usual data.
    pub fn data(
        &mut self,
        bytes: &[u8],
        is_printable: bool,
        state: &State,
        context: &mut Context<'_>,
    ) {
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

    pub fn command(&mut self, command: Command, state: &State, context: &mut Context<'_>) {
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

    fn go_ahead(&mut self, state: &State, context: &mut Context<'_>) {
        // By now the sides have had their chance to turn those options off.
        if context.head.dialect == Dialect::Rfc1043 && !self.has_checked_options {
            self.has_checked_options = true;
            options::check(context);
        }
        self.turn.go_ahead(state, context);
        self.has_reported_characters = false;
        if context.head.from == Side::Server {
            turn::check_message_is_ended(state, context);
            if !state.unknown.screen {
                self.is_response_whole = true;
            }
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
        state: &State,
        context: &mut Context<'_>,
    ) {
        // One that the application cut short is not the terminal's fault.
        let is_ended_by_terminal = context.head.from == Side::Client;
        if self.is_response_whole
            && is_ended_by_terminal
            && context.head.dialect == Dialect::Rfc1043
        {
            response::check(response, screen, state, context);
        }
        self.is_response_whole = false;
    }

    /// Some of the present response, or of its form, may not have been captured.
    pub fn excuse_response(&mut self) {
        self.is_response_whole = false;
    }
}
