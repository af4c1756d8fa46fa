//! The Telnet connection that a terminal sits on: its options, its size, and how much was captured.

use super::coverage::Coverage;
use super::size::NegotiatedSize;
use crate::base::encoding::Encoding;
use crate::base::{Side, Size};
use crate::check::{Reporter, Rule};
use crate::event::Event;
use crate::record::Record;
use crate::wire::telnet::{Command, Ending, Options, Role, TelnetOption, TokenKind, Verb};

/// An event as a terminal gets it, after `TelnetState` has followed it.
#[derive(Clone, Copy, Debug)]
pub enum TerminalInput<'a> {
    Data(&'a [u8], Encoding),
    Command(Command),
    Negotiation(Negotiation),
    /// One whose parameters are all there.
    Subnegotiation(TelnetOption, &'a [u8]),
    /// The size has been spoken of, and may have changed.
    Size,
    Gap,
    /// In place of the events that it is made of.
    Record(&'a Record),
}

#[derive(Clone, Copy, Debug)]
pub struct Negotiation {
    pub verb: Verb,
    pub option: TelnetOption,
    pub role: Role,
    /// Whether it says no to a request.
    pub is_refusal: bool,
    pub turns_on: bool,
}

#[derive(Clone, Debug)]
pub struct TelnetState {
    pub options: Options,
    pub size: NegotiatedSize,
    pub coverage: Coverage,
}

impl TelnetState {
    pub fn new(is_from_start: bool, forced_size: Option<Size>) -> TelnetState {
        TelnetState {
            options: Options::default(),
            size: NegotiatedSize::new(forced_size),
            coverage: Coverage::new(is_from_start),
        }
    }

    /// A server that negotiates nothing is often a plain program on a socket, whose LF means a new
    /// line.
    pub fn is_plain_socket(&self) -> bool {
        self.options.is_untouched() && !self.coverage.has_missed_bytes()
    }

    /// Returns what the event is to a terminal, if anything.
    #[inline(always)]
    pub fn follow<'a>(
        &mut self,
        event: &Event<'a>,
        reporter: &mut Reporter,
    ) -> Option<TerminalInput<'a>> {
        let body = event.token.body;
        // `follow_any` alone would do. Two tests find nearly all events sooner than its jump table.
        match event.token.kind {
            TokenKind::Data(encoding) => Some(TerminalInput::Data(body, encoding)),
            TokenKind::Subnegotiation(option, Ending::Proper) if !is_about_size(option) => {
                Some(TerminalInput::Subnegotiation(option, body))
            }
            _ => self.follow_any(event, reporter),
        }
    }

    #[inline(never)]
    fn follow_any<'a>(
        &mut self,
        event: &Event<'a>,
        reporter: &mut Reporter,
    ) -> Option<TerminalInput<'a>> {
        let body = event.token.body;
        match event.token.kind {
            TokenKind::Data(encoding) => Some(TerminalInput::Data(body, encoding)),
            TokenKind::Command(command) => Some(TerminalInput::Command(command)),
            TokenKind::Negotiation(verb, option) => {
                let negotiation = self.negotiate(event.head.from, verb, option);
                if is_about_size(option) && self.size.review(&self.options, event.head, reporter) {
                    return Some(TerminalInput::Size);
                }
                Some(TerminalInput::Negotiation(negotiation))
            }
            TokenKind::Subnegotiation(_, Ending::Cut) | TokenKind::Opaque(_) => None,
            TokenKind::Subnegotiation(option, Ending::Overlong) => {
                let message = format_args!(
                    "the {option} subnegotiation is past the limit on length; \
                     what follows is read as data"
                );
                reporter.report(event.head, Rule::LimitReached, message);
                None
            }
            TokenKind::Subnegotiation(option, _) if is_about_size(option) => {
                self.size
                    .follow(option, body, &self.options, event.head, reporter);
                Some(TerminalInput::Size)
            }
            TokenKind::Subnegotiation(option, _) => {
                Some(TerminalInput::Subnegotiation(option, body))
            }
            TokenKind::Gap(_) => {
                self.coverage.note_gap();
                Some(TerminalInput::Gap)
            }
        }
    }

    fn negotiate(&mut self, from: Side, verb: Verb, option: TelnetOption) -> Negotiation {
        let before = self.options.get(option)[verb.performer(from)];
        let is_answer_to_request = before.is_wanted_by(from.peer());
        Negotiation {
            verb,
            option,
            role: self.options.apply(from, verb, option),
            is_refusal: is_answer_to_request && !verb.enables(),
            turns_on: is_answer_to_request && verb.enables(),
        }
    }
}

fn is_about_size(option: TelnetOption) -> bool {
    matches!(
        option,
        TelnetOption::NAOL | TelnetOption::NAOP | TelnetOption::NAWS
    )
}
