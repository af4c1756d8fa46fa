//! Which options are on, as seen by someone who only listens (RFC 854, RFC 1143).

use super::codes::{TelnetOption, Verb};
use crate::base::{Both, Side};

/// What a WILL, WONT, DO or DONT did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Request,
    Answer,
    /// It asks for what is so already, or repeats a request.
    Redundant,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State(Phase);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Unmentioned,
    Off,
    On,
    Wanted(Side),
    Unwanted(Side),
}

impl State {
    pub fn apply(&mut self, from: Side, enable: bool) -> Role {
        let (phase, role) = match (self.0, enable) {
            (Phase::Wanted(by), true) if by != from => (Phase::On, Role::Answer),
            (Phase::Wanted(by) | Phase::Unwanted(by), false) if by != from => {
                (Phase::Off, Role::Answer)
            }
            (Phase::Wanted(_) | Phase::On, true) | (Phase::Unwanted(_) | Phase::Off, false) => {
                (self.0, Role::Redundant)
            }
            (_, true) => (Phase::Wanted(from), Role::Request),
            (_, false) => (Phase::Unwanted(from), Role::Request),
        };
        self.0 = phase;
        role
    }

    pub fn is_on(self) -> bool {
        self.0 == Phase::On
    }

    pub fn is_wanted_by(self, side: Side) -> bool {
        self.0 == Phase::Wanted(side)
    }

    /// Refused, or turned off.
    pub fn is_declined(self) -> bool {
        matches!(self.0, Phase::Off | Phase::Unwanted(_))
    }

    pub fn is_mentioned(self) -> bool {
        self.0 != Phase::Unmentioned
    }
}

/// A list, since sessions are many and each mentions few options.
#[derive(Clone, Debug, Default)]
pub struct Options(Vec<(TelnetOption, Both<State>)>);

impl Options {
    pub fn apply(&mut self, from: Side, verb: Verb, option: TelnetOption) -> Role {
        let at = self
            .0
            .iter()
            .position(|(known, _)| *known == option)
            .unwrap_or_else(|| {
                self.0.push((option, Both::default()));
                self.0.len() - 1
            });
        let state = &mut self.0[at].1[verb.performer(from)];
        let role = state.apply(from, verb.enables());
        // A timing mark is a question and its answer, never a mode (RFC 860).
        if option == TelnetOption::TIMING_MARK && role == Role::Answer {
            *state = State::default();
        }
        role
    }

    /// By the side that uses the option.
    pub fn get(&self, option: TelnetOption) -> Both<State> {
        self.0
            .iter()
            .find(|(known, _)| *known == option)
            .map(|&(_, states)| states)
            .unwrap_or_default()
    }

    pub fn is_on_either_way(&self, option: TelnetOption) -> bool {
        self.get(option).iter().any(|state| state.is_on())
    }

    pub fn is_on_both_ways(&self, option: TelnetOption) -> bool {
        self.get(option).iter().all(|state| state.is_on())
    }

    pub fn is_untouched(&self) -> bool {
        self.0.is_empty()
    }
}
