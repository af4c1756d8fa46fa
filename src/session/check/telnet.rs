//! Telnet's own rules.

use super::rules::Rule;
use crate::base::Both;
use crate::det::Dialect;
use crate::session::context::Context;
use crate::session::event::Event;
use crate::telnet::parameters::Parameters;
use crate::telnet::{Command, Content, Ending, Kind, Options, TelnetOption};

/// An option takes two messages a direction. Real clients do change their minds once or twice.
const LOOP_MESSAGES: u8 = 6;

#[derive(Clone, Debug, Default)]
pub struct TelnetChecks {
    /// How often each side has spoken of an option since the last data.
    mentions: Vec<(TelnetOption, Both<u8>)>,
    /// The options reported as used without agreement.
    unagreed: Vec<TelnetOption>,
}

impl TelnetChecks {
    #[inline]
    pub fn saw_data(&mut self) {
        self.mentions.clear();
    }

    /// `options` are as they were before the event.
    pub fn event(
        &mut self,
        event: &Event<'_>,
        options: &Options,
        is_in_doubt: bool,
        context: &mut Context<'_>,
    ) {
        match event.token.kind {
            Kind::Command(Command::SE) if !is_in_doubt => context.report(
                Rule::UnknownCommand,
                format_args!("IAC SE ends no subnegotiation"),
            ),
            Kind::Command(command) if command.name().is_none() && !is_in_doubt => {
                context.report(
                    Rule::UnknownCommand,
                    format_args!("IAC is followed by {command}, which is no command; as data, 255 must be doubled"),
                );
            }
            Kind::Negotiation(verb, option) => {
                self.mention(option, context);
                let is_refusal = !verb.enables()
                    && options.get(option)[verb.performer(event.head.from)]
                        .is_wanted_by(event.head.from.peer());
                let rule = [
                    (TelnetOption::NAOL, Rule::LineWidth),
                    (TelnetOption::NAOP, Rule::PageSize),
                ]
                .into_iter()
                .find(|&(own, _)| own == option);
                if let Some((_, rule)) = rule.filter(|_| {
                    is_refusal
                        && options.is_on_either_way(TelnetOption::DET)
                        && event.head.dialect != Dialect::Rfc1043
                }) {
                    context.report(
                        rule,
                        format_args!("{option} is refused, although a minimal DET implementation must support it"),
                    );
                }
            }
            Kind::Subnegotiation(option, ending) => self.subnegotiation(
                option,
                ending,
                event.token.body,
                options,
                is_in_doubt,
                context,
            ),
            Kind::Opaque(Content::Unfinished) => context.report(
                Rule::CommandUnfinished,
                format_args!("only a part of this command is there"),
            ),
            Kind::Gap(bytes) => context.report(
                Rule::CaptureGap,
                format_args!(
                    "the capture missed {bytes} bytes from the {}",
                    event.head.from
                ),
            ),
            _ => {}
        }
    }

    fn mention(&mut self, option: TelnetOption, context: &mut Context<'_>) {
        let at = self
            .mentions
            .iter()
            .position(|&(known, _)| known == option)
            .unwrap_or_else(|| {
                self.mentions.push((option, Both::default()));
                self.mentions.len() - 1
            });
        let (counts, from) = (&mut self.mentions[at].1, context.head.from);
        counts[from] = counts[from].saturating_add(1);
        // Timing marks are meant to be asked for again and again.
        if counts[from] == LOOP_MESSAGES
            && counts[from.peer()] >= LOOP_MESSAGES
            && option != TelnetOption::TIMING_MARK
        {
            context.report(
                Rule::NegotiationLoop,
                format_args!(
                    "each side has negotiated {option} {LOOP_MESSAGES} times with no data between"
                ),
            );
        }
    }

    fn subnegotiation(
        &mut self,
        option: TelnetOption,
        ending: Ending,
        body: &[u8],
        options: &Options,
        is_in_doubt: bool,
        context: &mut Context<'_>,
    ) {
        let syntax = |general| {
            if option == TelnetOption::DET {
                Rule::SubcommandSyntax
            } else {
                general
            }
        };
        match ending {
            Ending::Proper => {}
            Ending::Undoubled => context.report(
                syntax(Rule::IacNotDoubled),
                format_args!("a 255 in the {option} subnegotiation is not doubled"),
            ),
            Ending::Unterminated => {
                context.report(
                    syntax(Rule::SubnegotiationUnterminated),
                    format_args!(
                        "the {option} subnegotiation has no IAC SE before the next command"
                    ),
                );
            }
            Ending::Cut => {
                return context.report(
                    Rule::CommandUnfinished,
                    format_args!("the {option} subnegotiation is cut short"),
                );
            }
            Ending::Overlong => return,
        }
        // Clients commonly send their size straight after WILL, without waiting for DO.
        let is_allowed = options
            .get(option)
            .iter()
            .any(|state| state.is_on() || state.is_wanted_by(context.head.from));
        if option != TelnetOption::DET
            && !is_allowed
            && !is_in_doubt
            && !self.unagreed.contains(&option)
        {
            self.unagreed.push(option);
            let hint = if option.name().is_some() {
                ""
            } else {
                "option "
            };
            context.report(
                Rule::OptionNotAgreed,
                format_args!("a subnegotiation of {hint}{option}, which is not agreed"),
            );
        }
        if ending.has_se()
            && Parameters::are_known_for(option)
            && Parameters::parse(option, body).is_none()
        {
            context.report(
                Rule::SubnegotiationMalformed,
                format_args!(
                    "the {} bytes of parameters are not laid out as {option} requires",
                    body.len()
                ),
            );
        }
    }
}
