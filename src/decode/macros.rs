//! Follows how two sides agree on macros (RFC 735, and DET-MACRO in RFC 731).

use std::collections::{BTreeMap, VecDeque};
use std::fmt;

use crate::base::{Both, Side};
use crate::check::{Finding, Rule};
use crate::event::Head;
use crate::wire::telnet::macros::Macros;
use crate::wire::telnet::parameters::ByteMacro;
use crate::wire::telnet::{IAC, OptionState, Options, TelnetOption, Verb};

/// A definition's count is one byte.
const LONGEST_REPLACEMENT: usize = 255;
/// How many unanswered definitions of one byte are kept. RFC 735 allows one.
const PROPOSALS_PER_BYTE: usize = 4;

#[derive(Default)]
pub struct MacroNegotiation {
    /// For each byte, the definitions that await an answer, oldest first. No queue is empty.
    proposed: Both<BTreeMap<u8, VecDeque<Vec<u8>>>>,
    /// Whether the side defines macros although the option was agreed for its peer, as in
    /// RFC 731's example.
    is_reversed: Both<bool>,
    det_macros: Both<OptionState>,
}

impl MacroNegotiation {
    /// A byte of `data` that the sender has proposed as a macro, and that has not been accepted.
    pub fn used_early(&self, from: Side, data: &[u8]) -> Option<u8> {
        let proposed = &self.proposed[from];
        if proposed.is_empty() {
            return None;
        }
        // A byte that is defined as itself is being cancelled.
        let is_proposed = |byte: &u8| {
            let newest = proposed.get(byte).and_then(VecDeque::back);
            newest.is_some_and(|new| new != &[*byte])
        };
        data.iter().copied().find(is_proposed)
    }

    pub fn has_proposals(&self, from: Side) -> bool {
        !self.proposed[from].is_empty()
    }

    /// BYTE-MACRO is turned off for `performer`. Returns whether that ends the macros of `side`.
    pub fn turn_off(&mut self, side: Side, performer: Side) -> bool {
        let own_performer = if self.is_reversed[side] {
            side.peer()
        } else {
            side
        };
        if performer != own_performer {
            return false;
        }
        self.proposed[side].clear();
        true
    }

    pub fn negotiate_det_macros(&mut self, from: Side, verb: Verb) {
        if verb.name().is_some() {
            self.det_macros[verb.performer(from)].apply(from, verb.enables());
        }
    }

    /// With only one direction captured, an offer counts as agreed.
    pub fn uses_det_macros(&self, side: Side, is_one_sided: bool) -> bool {
        let state = self.det_macros[side];
        state.is_on() || (is_one_sided && state.is_wanted_by(side))
    }

    pub fn end_det_macros(&mut self) {
        self.det_macros = Both::default();
    }
}

/// What one BYTE-MACRO message bears on.
pub struct MacroExchange<'a> {
    pub negotiation: &'a mut MacroNegotiation,
    pub in_force: Both<&'a mut Macros>,
    pub head: &'a Head,
    pub options: &'a Options,
    /// Whether earlier messages may have been missed.
    pub may_lack_messages: bool,
    /// Whether answers cannot be seen at all.
    pub is_one_sided: bool,
    pub findings: Vec<Finding>,
}

impl MacroExchange<'_> {
    pub fn follow(mut self, message: ByteMacro) -> Vec<Finding> {
        let definer = self.head.from.peer();
        match message {
            ByteMacro::Define {
                byte,
                count,
                replacement,
            } => self.define(byte, count, replacement.0),
            ByteMacro::Accept { byte } => {
                if let Some(replacement) = self.take_proposal(byte) {
                    self.in_force[definer].define(byte, &replacement);
                }
            }
            ByteMacro::Refuse { byte, .. } => {
                if self.take_proposal(byte).is_some() && self.is_one_sided {
                    self.in_force[definer].define(byte, &[byte]);
                }
            }
            ByteMacro::Literal { .. } | ByteMacro::PleaseCancel { .. } => {}
        }
        self.findings
    }

    fn report(&mut self, rule: Rule, message: fmt::Arguments<'_>) {
        self.findings.push(Finding::new(self.head, rule, message));
    }

    fn define(&mut self, byte: u8, count: Option<u8>, replacement: Vec<u8>) {
        let from = self.head.from;
        let states = self.options.get(TelnetOption::BYTE_MACRO);
        let is_reversed = !states[from].is_on() && states[from.peer()].is_on();
        self.negotiation.is_reversed[from] = is_reversed;
        if is_reversed && !self.may_lack_messages {
            self.report(
                Rule::MacroNotAgreed,
                format_args!(
                    "the {from} defines macro {byte}, but it said DO BYTE-MACRO where WILL is due"
                ),
            );
        }
        if byte == IAC {
            self.report(
                Rule::MacroBadByte,
                format_args!("IAC cannot be a macro byte"),
            );
            return;
        }
        let length = replacement.len();
        if count.map(usize::from) != Some(length) {
            let count = count.unwrap_or(0);
            self.report(
                Rule::MacroWrongLength,
                format_args!("macro {byte} has {length} bytes, but its count is {count}"),
            );
        }
        // The ACCEPT would be in the direction that was not captured.
        if self.is_one_sided && length <= LONGEST_REPLACEMENT {
            self.in_force[from].define(byte, &replacement);
        }
        self.propose(byte, replacement);
    }

    fn propose(&mut self, byte: u8, mut replacement: Vec<u8>) {
        replacement.truncate(LONGEST_REPLACEMENT);
        replacement.shrink_to_fit();
        let proposals = self.negotiation.proposed[self.head.from]
            .entry(byte)
            .or_default();
        // Where an answer may have been missed, the next is about this definition.
        if self.may_lack_messages {
            proposals.clear();
        } else if proposals.len() == PROPOSALS_PER_BYTE {
            proposals.pop_front();
        }
        proposals.push_back(replacement);
        if proposals.len() > 1 {
            self.report(
                Rule::MacroRedefinedEarly,
                format_args!(
                    "macro {byte} is defined again before its last definition is answered"
                ),
            );
        }
    }

    /// The replacement that an ACCEPT or REFUSE is about.
    fn take_proposal(&mut self, byte: u8) -> Option<Vec<u8>> {
        let proposed = &mut self.negotiation.proposed[self.head.from.peer()];
        let replacement = proposed.get_mut(&byte).and_then(VecDeque::pop_front);
        proposed.retain(|_, proposals| !proposals.is_empty());
        if replacement.is_none() && !self.may_lack_messages {
            self.report(
                Rule::MacroUnsolicited,
                format_args!("an answer about macro {byte}, which was not proposed"),
            );
        }
        replacement
    }
}
