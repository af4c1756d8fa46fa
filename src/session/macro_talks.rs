//! Follows how two sides agree on macros (RFC 735, and DET-MACRO in RFC 731).

use std::collections::BTreeMap;

use super::check::{Finding, Rule};
use super::event::Head;
use crate::base::{Both, Side};
use crate::telnet::macros::Macros;
use crate::telnet::parameters::ByteMacro;
use crate::telnet::{IAC, OptionState, Options, TelnetOption, Verb};

#[derive(Default)]
pub struct MacroTalks {
    /// Definitions that await an answer.
    proposed: Both<BTreeMap<u8, Vec<u8>>>,
    /// Whether the side defines macros although the option was agreed for its peer, as in RFC 731's example.
    is_reversed: Both<bool>,
    det_macro: Both<OptionState>,
}

pub struct Situation<'a> {
    pub head: &'a Head,
    pub options: &'a Options,
    /// Whether earlier messages may have been missed.
    pub is_in_doubt: bool,
    /// Whether answers cannot be seen at all.
    pub is_one_sided: bool,
    pub macros: Both<&'a mut Macros>,
    pub findings: &'a mut Vec<Finding>,
}

impl MacroTalks {
    pub fn message(&mut self, message: ByteMacro, situation: Situation<'_>) {
        let Situation {
            head,
            options,
            is_in_doubt,
            is_one_sided,
            mut macros,
            findings,
        } = situation;
        let (from, peer) = (head.from, head.from.peer());
        let mut report = |rule, message: String| findings.push(Finding::new(head, rule, message));
        match message {
            ByteMacro::Define {
                byte,
                count,
                replacement,
            } => {
                let (states, length) = (options.get(TelnetOption::BYTE_MACRO), replacement.0.len());
                self.is_reversed[from] = !states[from].is_on() && states[peer].is_on();
                if self.is_reversed[from] && !is_in_doubt {
                    report(
                        Rule::MacroNotAgreed,
                        format!(
                            "the {from} defines macro {byte}, but it said DO BYTE-MACRO where WILL is due"
                        ),
                    );
                }
                if byte == IAC {
                    return report(Rule::MacroBadByte, "IAC cannot be a macro byte".into());
                }
                if count.map(usize::from) != Some(length) {
                    report(
                        Rule::MacroWrongLength,
                        format!(
                            "macro {byte} has {length} bytes, but its count is {}",
                            count.unwrap_or(0)
                        ),
                    );
                }
                if length <= u8::MAX.into() && is_one_sided {
                    macros[from].define(byte, &replacement.0);
                }
                self.proposed[from].insert(
                    byte,
                    replacement.0.into_iter().take(u8::MAX.into()).collect(),
                );
            }
            ByteMacro::Accept { byte } | ByteMacro::Refuse { byte, .. } => {
                match self.proposed[peer].remove(&byte) {
                    Some(replacement) if matches!(message, ByteMacro::Accept { .. }) => {
                        macros[peer].define(byte, &replacement)
                    }
                    Some(_) if is_one_sided => macros[peer].define(byte, &[byte]),
                    None if !is_in_doubt => report(
                        Rule::MacroUnsolicited,
                        format!("an answer about macro {byte}, which was not proposed"),
                    ),
                    _ => {}
                }
            }
            ByteMacro::Literal { .. } | ByteMacro::PleaseCancel { .. } => {}
        }
    }

    /// A byte of `data` that the sender has proposed as a macro and that has not been accepted.
    #[inline]
    pub fn used_early(&self, from: Side, data: &[u8]) -> Option<u8> {
        let proposed = &self.proposed[from];
        if proposed.is_empty() {
            None
        } else {
            data.iter()
                .copied()
                .find(|byte| proposed.get(byte).is_some_and(|new| new != &[*byte]))
        }
    }

    /// Whether turning the option off for `performer` ends the macros of `side`.
    pub fn end(&mut self, side: Side, performer: Side) -> bool {
        let ends = (side == performer) != self.is_reversed[side];
        if ends {
            self.proposed[side].clear();
        }
        ends
    }

    pub fn det_macro(&mut self, from: Side, verb: Verb) {
        if verb.name().is_some() {
            self.det_macro[verb.performer(from)].apply(from, verb.enables());
        }
    }

    pub fn uses_det_macros(&self, side: Side, is_one_sided: bool) -> bool {
        self.det_macro[side].is_on() || (is_one_sided && self.det_macro[side].is_wanted_by(side))
    }

    pub fn end_det_macros(&mut self) {
        self.det_macro = Both::default();
    }
}
