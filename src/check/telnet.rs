//! Telnet's own rules: on commands, negotiation and the framing of subnegotiations.

use std::fmt;

use super::reporter::Reporter;
use super::rules::Rule;
use crate::base::{Both, Side};
use crate::event::Event;
use crate::wire::det::Dialect;
use crate::wire::telnet::parameters::Parameters;
use crate::wire::telnet::parameters::environ::{self, ListItem};
use crate::wire::telnet::{Command, Ending, OpaqueContent, Options, TelnetOption, TokenKind, Verb};

/// An option takes two messages a direction. Real clients do change their minds once or twice.
const LOOP_MESSAGES: u8 = 6;

#[derive(Clone, Debug)]
struct Mentions {
    option: TelnetOption,
    /// The side that would use it. Each direction is negotiated by itself.
    performer: Side,
    counts: Both<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct TelnetChecks {
    /// How often each side has spoken of an option since the last data.
    mentions: Vec<Mentions>,
    /// The options reported as used without agreement.
    unagreed: Vec<TelnetOption>,
}

impl TelnetChecks {
    /// `options` are as they were before the event. `is_partial` says that the capture may have
    /// missed earlier events.
    #[inline(always)]
    pub fn check(
        &mut self,
        event: &Event<'_>,
        options: &Options,
        is_partial: bool,
        reporter: &mut Reporter,
    ) {
        match event.token.kind {
            // A subcommand's parameters, and whether DET is agreed, are the terminal's to judge.
            TokenKind::Data(_) | TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper) => {
                self.mentions.clear()
            }
            _ => Check {
                state: self,
                event,
                options,
                is_partial,
                reporter,
            }
            .run(),
        }
    }

    fn mentions_of(&mut self, option: TelnetOption, performer: Side) -> &mut Both<u8> {
        let known = self
            .mentions
            .iter()
            .position(|mentions| mentions.option == option && mentions.performer == performer);
        let index = known.unwrap_or(self.mentions.len());
        if known.is_none() {
            self.mentions.push(Mentions {
                option,
                performer,
                counts: Both::default(),
            });
        }
        &mut self.mentions[index].counts
    }
}

/// The check of one event.
struct Check<'a> {
    state: &'a mut TelnetChecks,
    event: &'a Event<'a>,
    options: &'a Options,
    is_partial: bool,
    reporter: &'a mut Reporter,
}

impl Check<'_> {
    fn report(&mut self, rule: Rule, message: fmt::Arguments<'_>) {
        self.reporter.report(self.event.head, rule, message);
    }

    #[inline(never)]
    fn run(&mut self) {
        match self.event.token.kind {
            TokenKind::Command(command) => self.command(command),
            TokenKind::Negotiation(verb, option) => {
                self.negotiation_loop(verb, option);
                self.refused_size(verb, option);
            }
            TokenKind::Subnegotiation(option, ending) => self.subnegotiation(option, ending),
            TokenKind::Opaque(OpaqueContent::Unfinished) => self.report(
                Rule::CommandUnfinished,
                format_args!("only a part of this command is there"),
            ),
            TokenKind::Gap(bytes) => {
                let from = self.event.head.from;
                self.report(
                    Rule::CaptureGap,
                    format_args!("the capture missed {bytes} bytes from the {from}"),
                );
            }
            TokenKind::Data(_) | TokenKind::Opaque(_) => {}
        }
    }

    fn command(&mut self, command: Command) {
        // The IAC may belong to a subnegotiation whose start was missed.
        if self.is_partial {
            return;
        }
        if command == Command::SE {
            self.report(
                Rule::UnknownCommand,
                format_args!("IAC SE ends no subnegotiation"),
            );
        } else if command.name().is_none() {
            self.report(
                Rule::UnknownCommand,
                format_args!(
                    "IAC is followed by {command}, which is no command; as data, \
                     255 must be doubled"
                ),
            );
        }
    }

    fn negotiation_loop(&mut self, verb: Verb, option: TelnetOption) {
        let from = self.event.head.from;
        let counts = self.state.mentions_of(option, verb.performer(from));
        counts[from] = counts[from].saturating_add(1);
        let is_loop = counts[from] == LOOP_MESSAGES && counts[from.peer()] >= LOOP_MESSAGES;
        // Timing marks are meant to be asked for again and again.
        if is_loop && option != TelnetOption::TIMING_MARK {
            self.report(
                Rule::NegotiationLoop,
                format_args!(
                    "each side has negotiated {option} {LOOP_MESSAGES} times with no data between"
                ),
            );
        }
    }

    /// Whoever agrees to DET must support NAOL and NAOP (RFC 731, section 3). RFC 1043 drops that.
    fn refused_size(&mut self, verb: Verb, option: TelnetOption) {
        let rule = match option {
            TelnetOption::NAOL => Rule::LineWidth,
            TelnetOption::NAOP => Rule::PageSize,
            _ => return,
        };
        let head = self.event.head;
        let state = self.options.get(option)[verb.performer(head.from)];
        let is_refusal = !verb.enables() && state.is_wanted_by(head.from.peer());
        let is_required =
            self.options.is_on_either_way(TelnetOption::DET) && head.dialect != Dialect::Rfc1043;
        if is_refusal && is_required {
            self.report(
                rule,
                format_args!(
                    "{option} is refused, although a minimal DET implementation must support it"
                ),
            );
        }
    }

    fn subnegotiation(&mut self, option: TelnetOption, ending: Ending) {
        // DET has an error code of its own for faulty framing.
        let framing_rule = |general| match option {
            TelnetOption::DET => Rule::SubcommandSyntax,
            _ => general,
        };
        match ending {
            Ending::Proper | Ending::Bare => {}
            Ending::Undoubled => self.report(
                framing_rule(Rule::IacNotDoubled),
                format_args!("a 255 in the {option} subnegotiation is not doubled"),
            ),
            Ending::Unterminated => self.report(
                framing_rule(Rule::SubnegotiationUnterminated),
                format_args!("the {option} subnegotiation has no IAC SE before the next command"),
            ),
            Ending::Cut => {
                self.report(
                    Rule::CommandUnfinished,
                    format_args!("the {option} subnegotiation is cut short"),
                );
                return;
            }
            Ending::Overlong => return,
        }
        if option != TelnetOption::DET {
            self.agreement(option);
        }
        if ending.has_se() {
            self.layout(option);
        }
        if matches!(option, TelnetOption::ENVIRON | TelnetOption::NEW_ENVIRON) {
            self.user_name();
        }
    }

    fn agreement(&mut self, option: TelnetOption) {
        let from = self.event.head.from;
        let states = self.options.get(option);
        // Clients commonly send their size straight after WILL, without waiting for DO.
        let is_allowed = states
            .iter()
            .any(|state| state.is_on() || state.is_wanted_by(from));
        if is_allowed || self.is_partial || self.state.unagreed.contains(&option) {
            return;
        }
        self.state.unagreed.push(option);
        let noun = if option.name().is_some() {
            ""
        } else {
            "option "
        };
        self.report(
            Rule::OptionNotAgreed,
            format_args!("a subnegotiation of {noun}{option}, which is not agreed"),
        );
    }

    /// It goes by the bytes alone, since a server may take a malformed list too.
    fn user_name(&mut self) {
        let body = self.event.token.body;
        let items = environ::items(body);
        let is_option = |[name, value]: [&ListItem; 2]| {
            let escapes = [environ::ESC, b' '];
            let mut bytes = body[value.text.clone()].iter();
            &body[name.text.clone()] == b"USER"
                && bytes.find(|byte| !escapes.contains(byte)) == Some(&b'-')
        };
        let mut pairs = items.iter().zip(items.iter().skip(1));
        if self.event.head.from == Side::Client && pairs.any(|pair| is_option(pair.into())) {
            self.report(
                Rule::UserIsOption,
                format_args!("USER starts with a hyphen; a server that passes it to login as an option, such as -f, may let the client in without a password"),
            );
        }
    }

    fn layout(&mut self, option: TelnetOption) {
        let body = self.event.token.body;
        if Parameters::are_known_for(option) && Parameters::parse(option, body).is_none() {
            self.report(
                Rule::SubnegotiationMalformed,
                format_args!(
                    "the {} bytes of parameters are not laid out as {option} requires",
                    body.len()
                ),
            );
        }
    }
}
