//! What the terminal sends without the user: facilities, errors, and answers that are due at once.

use super::transmission::Transmission;
use crate::base::Side;
use crate::check::{Finding, Rule};
use crate::event::Event;
use crate::terminal::det::terminal::DetTerminal;
use crate::terminal::interactive::Setup;
use crate::wire::det::{Dialect, Facilities, Op, Parameters, Subcommand};
use crate::wire::telnet::{TokenKind, Verb};

/// An ERROR for each fault that the checks have found in the application's event.
pub fn errors(event: &Event<'_>, findings: &[Finding]) -> Vec<u8> {
    let dialect = event.head.dialect;
    let command = match (event.subcommand(), event.token.kind) {
        // Two sides could complain of each other's complaints for ever.
        (Some(subcommand), _) if subcommand.op == Some(Op::Error) => None,
        (Some(subcommand), _) => Some(subcommand.code.unwrap_or(0)),
        // Data has no code of its own, and defines a field as this subcommand does.
        (None, TokenKind::Data(_)) => Op::FormatData.code(dialect),
        (None, _) => None,
    };
    let mut bytes = Vec::new();
    for finding in findings {
        // Reserved bits may get a meaning, and any combination of attributes is drawn.
        let is_tolerated = matches!(
            finding.rule,
            Rule::ReservedBits | Rule::AttributeCombination
        );
        if let Some(command) = command
            && let Some(code) = finding.det_error.and_then(|error| error.to_wire(dialect))
            && finding.from == Some(Side::Server)
            && !is_tolerated
        {
            bytes.extend(Op::Error.to_wire(Parameters::Error { command, code }, dialect));
        }
    }
    bytes
}

impl DetTerminal {
    pub(super) fn answer(&mut self, subcommand: &Subcommand<'_>, setup: &Setup<'_>) -> Vec<u8> {
        let dialect = self.state.dialect;
        let Some(op) = subcommand.op else {
            return Vec::new();
        };
        match subcommand.parameters {
            Parameters::Facilities(request) => self.facilities(request, setup),
            // There the answers wait for form-complete, and nothing is negotiated by a verb.
            _ if dialect == Dialect::Rfc1043 => Vec::new(),
            Parameters::Verb(verb) => self.negotiate(op, verb),
            _ if op == Op::ReadCursor => {
                let cursor = self.state.screen.size().position(self.state.screen.cursor);
                Op::CursorPosition.to_wire(Parameters::Position(cursor), dialect)
            }
            _ if op.is_transmit_request() => {
                let mut transmission = Transmission::new(&self.state);
                transmission.answer(op, self.state.asked.at);
                transmission.end(setup)
            }
            _ => Vec::new(),
        }
    }

    fn facilities(&self, request: Facilities, setup: &Setup<'_>) -> Vec<u8> {
        let dialect = self.state.dialect;
        // Until it uses one of RFC 732's bits, an application may follow RFC 731, which lacks them.
        let may_be_rfc731 = dialect == Dialect::Rfc732 && request.reserved(Dialect::Rfc731) == 0;
        let known_bits = if may_be_rfc731 && !setup.is_dialect_chosen {
            Dialect::Rfc731
        } else {
            dialect
        };
        let reply = setup.offer.reply(request, known_bits);
        request
            .class
            .op()
            .to_wire(Parameters::Facilities(reply), dialect)
    }

    /// SUPPRESS-PROTECTION and DET-MACRO follow the rules of Telnet's options.
    fn negotiate(&self, op: Op, verb: Verb) -> Vec<u8> {
        let performer = verb.performer(Side::Server);
        let state = match op {
            Op::SuppressProtection => self.state.suppression[performer],
            _ => self.state.macros[performer],
        };
        if verb.name().is_none() || !state.awaits_answer_from(Side::Client) {
            return Vec::new();
        }
        let agrees = verb.enables() && self.state.missing_facility(op).is_none();
        let answer = Verb::new(Side::Client, performer, agrees);
        op.to_wire(Parameters::Verb(answer), self.state.dialect)
    }
}
