//! Where a peer breaks the rules.

mod det;
mod discipline;
mod input;
mod rules;
mod telnet;

use std::fmt;

pub use det::{DetChecks, Standing};
pub use discipline::conflicting_options;
pub(super) use input::judge_input;
pub use rules::{Rule, Severity};
pub use telnet::TelnetChecks;

use super::event::Head;
use crate::base::{Side, Stamp};
use crate::det::{Dialect, ErrorCode};

#[derive(Clone, Debug)]
pub struct Finding {
    pub session: u64,
    pub at: Stamp,
    /// The index of the event at which it was found.
    pub event: u64,
    /// The side at fault, or that the finding is about.
    pub from: Option<Side>,
    pub rule: Rule,
    pub message: String,
    pub dialect: Dialect,
    /// What the peer should have sent, or did send.
    pub det_error: Option<ErrorCode>,
    /// For an ERROR on the wire, the packet of the subcommand that it is about.
    pub cause_packet: Option<u64>,
}

impl Finding {
    pub fn new(head: &Head, rule: Rule, message: impl fmt::Display) -> Finding {
        let Head {
            session,
            at,
            index: event,
            from,
            dialect,
            ..
        } = *head;
        Finding {
            session,
            at,
            event,
            from: Some(from),
            rule,
            message: message.to_string(),
            dialect,
            det_error: rule.det_error(),
            cause_packet: None,
        }
    }

    pub fn severity(&self) -> Severity {
        self.rule.severity()
    }

    pub fn reference(&self) -> Option<&'static str> {
        self.rule.reference(self.dialect)
    }
}
