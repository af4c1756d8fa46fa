//! The events that agree on how a conversation is held, whichever option defines them. Replay
//! answers these by their meaning, and everything else is content.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::receipts::is_receipt;
use crate::base::Side;
use crate::event::Event;
use crate::wire::det::{Agreement, Class, Dialect, Facilities, Op, Parameters, Shape, Subcommand};
use crate::wire::telnet::parameters::{CharsetParameters, Layout, Linemode, Tn3270e};
use crate::wire::telnet::{self, Command, Options, Role, TelnetOption, TokenKind, Verb};

/// What is being negotiated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Option(TelnetOption),
    /// One that DET negotiates by a subcommand of its own.
    Subcommand(Op),
}

impl Topic {
    /// Whether bytes that were recorded without it cannot be read with it.
    pub fn changes_records(self) -> bool {
        self == Topic::Option(TelnetOption::TN3270E)
    }

    /// Whether a side that agrees to it goes on to state its screen's size.
    pub fn is_size(self) -> bool {
        matches!(
            self,
            Topic::Option(TelnetOption::NAWS | TelnetOption::NAOL | TelnetOption::NAOP)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// WILL, WONT, DO or DONT.
    Verb(Verb),
    /// An option's parameters, with the command that they start with if the option has commands.
    Parameters(Option<u8>),
    /// Parameters whose answer depends on all that they say, by a hash of that.
    Proposal(u64),
    /// The features that a side has. The other side answers with its own.
    Offer,
}

/// Equal messages ask or say the same kind of thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NegotiationMessage {
    pub topic: Topic,
    pub statement: Statement,
}

impl NegotiationMessage {
    pub fn of(event: &Event<'_>) -> Option<NegotiationMessage> {
        if let Some(subcommand) = event.subcommand() {
            return NegotiationMessage::of_subcommand(&subcommand);
        }
        let (option, statement) = match event.token.kind {
            TokenKind::Negotiation(verb, option) => (option, Statement::Verb(verb)),
            TokenKind::Subnegotiation(TelnetOption::NAWS, _) => {
                (TelnetOption::NAWS, Statement::Parameters(None))
            }
            TokenKind::Subnegotiation(option, _) if is_proposal(option, event.token.body) => (
                option,
                Statement::Proposal(FixedState::default().hash_one(event.token.body)),
            ),
            TokenKind::Subnegotiation(option, _) => (
                option,
                Statement::Parameters(event.token.body.first().copied()),
            ),
            _ => return None,
        };
        Some(NegotiationMessage {
            topic: Topic::Option(option),
            statement,
        })
    }

    fn of_subcommand(subcommand: &Subcommand<'_>) -> Option<NegotiationMessage> {
        let op = subcommand.op?;
        let statement = match subcommand.parameters {
            Parameters::Verb(verb) => Statement::Verb(verb),
            _ if op.shape() == Shape::Facilities => Statement::Offer,
            _ => return None,
        };
        Some(NegotiationMessage {
            topic: Topic::Subcommand(op),
            statement,
        })
    }

    pub fn verb(self) -> Option<Verb> {
        match self.statement {
            Statement::Verb(verb) => Some(verb),
            Statement::Parameters(_) | Statement::Proposal(_) | Statement::Offer => None,
        }
    }

    /// The bytes that answer this message's verb with another. `None` if no answer is due.
    pub fn answer_with(self, answer: Verb, dialect: Dialect) -> Option<Vec<u8>> {
        match self.topic {
            Topic::Option(option) => Some(telnet::negotiation(answer, option).into()),
            // Their state is not followed, so answering a refusal could start a loop.
            Topic::Subcommand(_) if !self.verb()?.enables() => None,
            Topic::Subcommand(op) => Some(op.to_wire(Parameters::Verb(answer), dialect)),
        }
    }

    /// The bytes that answer an offer with no features at all.
    pub fn empty_offer(self, dialect: Dialect) -> Option<Vec<u8>> {
        let Topic::Subcommand(op) = self.topic else {
            return None;
        };
        let none = Facilities {
            class: Class::of(op)?,
            bits: 0,
        };
        Some(op.to_wire(Parameters::Facilities(none), dialect))
    }
}

/// LINEMODE's MODE, and the REQUEST of CHARSET and of TN3270E's functions.
fn is_proposal(option: TelnetOption, body: &[u8]) -> bool {
    match option {
        TelnetOption::LINEMODE => Linemode::mode_of(body).is_some(),
        TelnetOption::CHARSET => {
            CharsetParameters::parse(body).is_some_and(|charset| charset.offered().is_some())
        }
        TelnetOption::TN3270E => {
            Tn3270e::parse(body).is_some_and(|message| message.requests_functions())
        }
        _ => false,
    }
}

/// Whether the event is part of the conversation itself, and not of agreeing how to hold it.
pub fn is_content(event: &Event<'_>) -> bool {
    let says_nothing = matches!(
        event.token.kind,
        TokenKind::Opaque(_) | TokenKind::Gap(_) | TokenKind::Command(Command::NOP)
    );
    !says_nothing && !is_receipt(event) && NegotiationMessage::of(event).is_none()
}

/// What the two sides of a connection have agreed so far.
#[derive(Default)]
pub struct Negotiated {
    options: Options,
    facilities: Agreement,
}

impl Negotiated {
    /// Takes a message from either side. Returns whether its sender may be waiting for an answer.
    pub fn follow(&mut self, event: &Event<'_>) -> bool {
        let from = event.head.from;
        if let TokenKind::Negotiation(verb, option) = event.token.kind {
            let was_on = self.options.get(option)[verb.performer(from)].is_on();
            let role = self.options.apply(from, verb, option);
            // A request for what is so already is not acknowledged (RFC 854).
            return role == Role::Request && (verb.enables() || was_on);
        }
        if let Some(subcommand) = event.subcommand()
            && let Parameters::Facilities(facilities) = subcommand.parameters
        {
            self.facilities.offer(from, facilities);
            return self.facilities.is_asking(from, facilities.class);
        }
        true
    }

    /// Whether it makes sense for this side to send the message, as things stand.
    pub fn allows(&self, message: NegotiationMessage, from: Side) -> bool {
        let Topic::Option(option) = message.topic else {
            return true;
        };
        let states = self.options.get(option);
        match message.verb() {
            Some(verb) => {
                let mut state = states[verb.performer(from)];
                state.apply(from, verb.enables()) != Role::Redundant
            }
            None => states
                .iter()
                .any(|state| state.is_mentioned() && !state.is_declined()),
        }
    }
}
