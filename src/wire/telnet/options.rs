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
pub struct OptionState {
    phase: OptionPhase,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum OptionPhase {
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

impl OptionState {
    pub fn apply(&mut self, from: Side, enable: bool) -> Role {
        if enable {
            self.enable(from)
        } else {
            self.disable(from)
        }
    }

    fn enable(&mut self, from: Side) -> Role {
        match self.phase {
            OptionPhase::Wanted(asker) | OptionPhase::Restarting(asker) if asker != from => {
                self.phase = OptionPhase::On;
                Role::Answer
            }
            // This answers the request, and the answer to its withdrawal is still to come.
            OptionPhase::Withdrawn(asker) if asker != from => {
                self.phase = OptionPhase::Ending(asker);
                Role::Answer
            }
            OptionPhase::Wanted(_) | OptionPhase::Restarting(_) | OptionPhase::On => {
                Role::Redundant
            }
            OptionPhase::Ending(asker) if asker == from => {
                self.phase = OptionPhase::Restarting(from);
                Role::Request
            }
            OptionPhase::Unmentioned
            | OptionPhase::Off
            | OptionPhase::Unwanted(_)
            | OptionPhase::Ending(_)
            | OptionPhase::Withdrawn(_) => {
                self.phase = OptionPhase::Wanted(from);
                Role::Request
            }
        }
    }

    fn disable(&mut self, from: Side) -> Role {
        match self.phase {
            OptionPhase::Wanted(asker)
            | OptionPhase::Unwanted(asker)
            | OptionPhase::Ending(asker)
            | OptionPhase::Withdrawn(asker)
                if asker != from =>
            {
                self.phase = OptionPhase::Off;
                Role::Answer
            }
            // This answers the first of the two requests, and does not refuse the second.
            OptionPhase::Restarting(asker) if asker != from => {
                self.phase = OptionPhase::Wanted(asker);
                Role::Answer
            }
            OptionPhase::Unwanted(_)
            | OptionPhase::Ending(_)
            | OptionPhase::Withdrawn(_)
            | OptionPhase::Off => Role::Redundant,
            OptionPhase::On | OptionPhase::Restarting(_) => {
                self.phase = OptionPhase::Ending(from);
                Role::Request
            }
            OptionPhase::Wanted(_) => {
                self.phase = OptionPhase::Withdrawn(from);
                Role::Request
            }
            OptionPhase::Unmentioned => {
                self.phase = OptionPhase::Unwanted(from);
                Role::Request
            }
        }
    }

    pub fn is_on(self) -> bool {
        self.phase == OptionPhase::On
    }

    pub fn is_wanted_by(self, side: Side) -> bool {
        self.phase == OptionPhase::Wanted(side) || self.phase == OptionPhase::Restarting(side)
    }

    /// Whether the other side has asked for a change, which this one has to answer (RFC 854).
    pub fn awaits_answer_from(self, side: Side) -> bool {
        self.is_wanted_by(side.peer()) || self.phase == OptionPhase::Ending(side.peer())
    }

    /// Refused, or turned off.
    pub fn is_declined(self) -> bool {
        matches!(
            self.phase,
            OptionPhase::Off
                | OptionPhase::Unwanted(_)
                | OptionPhase::Ending(_)
                | OptionPhase::Withdrawn(_)
        )
    }

    pub fn is_mentioned(self) -> bool {
        self.phase != OptionPhase::Unmentioned
    }
}

/// The state of every option of one session.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A list, since sessions are many and each mentions few options.
    mentioned: Vec<OptionEntry>,
}

#[derive(Clone, Debug)]
struct OptionEntry {
    option: TelnetOption,
    /// By the side that uses the option.
    states: Both<OptionState>,
}

impl Options {
    pub fn apply(&mut self, from: Side, verb: Verb, option: TelnetOption) -> Role {
        let state = &mut self.get_or_insert(option)[verb.performer(from)];
        let role = state.apply(from, verb.enables());
        // A timing mark is a question and its answer, never a mode (RFC 860).
        if option == TelnetOption::TIMING_MARK && role == Role::Answer {
            *state = OptionState::default();
        }
        role
    }

    /// By the side that uses the option.
    pub fn get(&self, option: TelnetOption) -> Both<OptionState> {
        match self.mentioned.iter().find(|entry| entry.option == option) {
            Some(entry) => entry.states,
            None => Both::default(),
        }
    }

    fn get_or_insert(&mut self, option: TelnetOption) -> &mut Both<OptionState> {
        let mentioned = &mut self.mentioned;
        let index = match mentioned.iter().position(|entry| entry.option == option) {
            Some(index) => index,
            None => {
                let states = Both::default();
                mentioned.push(OptionEntry { option, states });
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
