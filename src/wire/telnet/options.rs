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

/// How far one side's use of one option has been negotiated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State {
    phase: Phase,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Unmentioned,
    Off,
    On,
    /// This side has said WILL or DO, and has had no answer.
    Wanted(Side),
    /// This side has said WONT or DONT, and has had no answer.
    Unwanted(Side),
    /// The same, of an option that was on, so that an answer is due.
    Ending(Side),
    /// While `Ending`, the same side has asked for the option again.
    Restarting(Side),
    /// While `Wanted`, the same side has taken its request back.
    Withdrawn(Side),
}

impl State {
    pub fn apply(&mut self, from: Side, enable: bool) -> Role {
        if enable {
            self.enable(from)
        } else {
            self.disable(from)
        }
    }

    fn enable(&mut self, from: Side) -> Role {
        match self.phase {
            Phase::Wanted(asker) | Phase::Restarting(asker) if asker != from => {
                self.phase = Phase::On;
                Role::Answer
            }
            // This answers the request, and the answer to its withdrawal is still to come.
            Phase::Withdrawn(asker) if asker != from => {
                self.phase = Phase::Ending(asker);
                Role::Answer
            }
            Phase::Wanted(_) | Phase::Restarting(_) | Phase::On => Role::Redundant,
            Phase::Ending(asker) if asker == from => {
                self.phase = Phase::Restarting(from);
                Role::Request
            }
            Phase::Unmentioned
            | Phase::Off
            | Phase::Unwanted(_)
            | Phase::Ending(_)
            | Phase::Withdrawn(_) => {
                self.phase = Phase::Wanted(from);
                Role::Request
            }
        }
    }

    fn disable(&mut self, from: Side) -> Role {
        match self.phase {
            Phase::Wanted(asker)
            | Phase::Unwanted(asker)
            | Phase::Ending(asker)
            | Phase::Withdrawn(asker)
                if asker != from =>
            {
                self.phase = Phase::Off;
                Role::Answer
            }
            // This answers the first of the two requests, and does not refuse the second.
            Phase::Restarting(asker) if asker != from => {
                self.phase = Phase::Wanted(asker);
                Role::Answer
            }
            Phase::Unwanted(_) | Phase::Ending(_) | Phase::Withdrawn(_) | Phase::Off => {
                Role::Redundant
            }
            Phase::On | Phase::Restarting(_) => {
                self.phase = Phase::Ending(from);
                Role::Request
            }
            Phase::Wanted(_) => {
                self.phase = Phase::Withdrawn(from);
                Role::Request
            }
            Phase::Unmentioned => {
                self.phase = Phase::Unwanted(from);
                Role::Request
            }
        }
    }

    pub fn is_on(self) -> bool {
        self.phase == Phase::On
    }

    pub fn is_wanted_by(self, side: Side) -> bool {
        self.phase == Phase::Wanted(side) || self.phase == Phase::Restarting(side)
    }

    /// Whether the other side has asked for a change, which this one has to answer (RFC 854).
    pub fn awaits_answer_from(self, side: Side) -> bool {
        self.is_wanted_by(side.peer()) || self.phase == Phase::Ending(side.peer())
    }

    /// Refused, or turned off.
    pub fn is_declined(self) -> bool {
        matches!(
            self.phase,
            Phase::Off | Phase::Unwanted(_) | Phase::Ending(_) | Phase::Withdrawn(_)
        )
    }

    pub fn is_mentioned(self) -> bool {
        self.phase != Phase::Unmentioned
    }
}

/// The state of every option of one session.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A list, since sessions are many and each mentions few options.
    mentioned: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    option: TelnetOption,
    /// By the side that uses the option.
    states: Both<State>,
}

impl Options {
    pub fn apply(&mut self, from: Side, verb: Verb, option: TelnetOption) -> Role {
        let state = &mut self.get_or_insert(option)[verb.performer(from)];
        let role = state.apply(from, verb.enables());
        // A timing mark is a question and its answer, never a mode (RFC 860).
        if option == TelnetOption::TIMING_MARK && role == Role::Answer {
            *state = State::default();
        }
        role
    }

    /// By the side that uses the option.
    pub fn get(&self, option: TelnetOption) -> Both<State> {
        match self.mentioned.iter().find(|entry| entry.option == option) {
            Some(entry) => entry.states,
            None => Both::default(),
        }
    }

    fn get_or_insert(&mut self, option: TelnetOption) -> &mut Both<State> {
        let mentioned = &mut self.mentioned;
        let index = match mentioned.iter().position(|entry| entry.option == option) {
            Some(index) => index,
            None => {
                let states = Both::default();
                mentioned.push(Entry { option, states });
                mentioned.len() - 1
            }
        };
        &mut mentioned[index].states
    }

    pub fn is_on_either_way(&self, option: TelnetOption) -> bool {
        self.get(option).iter().any(|state| state.is_on())
    }

    pub fn is_on_both_ways(&self, option: TelnetOption) -> bool {
        self.get(option).iter().all(|state| state.is_on())
    }

    pub fn is_untouched(&self) -> bool {
        self.mentioned.is_empty()
    }
}
