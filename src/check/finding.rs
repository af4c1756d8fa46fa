//! One breach of a rule, and the count of them.

use std::fmt;

use super::rules::{Rule, Severity};
use crate::base::{PacketId, Side, Stamp};
use crate::event::Head;
use crate::wire::det::{Dialect, ErrorCode};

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
    pub cause_packet: Option<PacketId>,
    /// Whether an earlier finding is about the same fault, which makes this one a note.
    pub is_repeat: bool,
}

impl Finding {
    /// Blames the sender of the event.
    pub fn new(head: &Head, rule: Rule, message: impl fmt::Display) -> Finding {
        Finding {
            session: head.session,
            at: head.at,
            event: head.index,
            from: Some(head.from),
            rule,
            message: message.to_string(),
            dialect: head.dialect,
            det_error: rule.det_error(),
            cause_packet: None,
            is_repeat: false,
        }
    }

    /// Blames neither side.
    pub fn about_session(head: &Head, rule: Rule, message: impl fmt::Display) -> Finding {
        Finding {
            from: None,
            ..Finding::new(head, rule, message)
        }
    }

    pub fn severity(&self) -> Severity {
        if self.is_repeat {
            Severity::Note
        } else {
            self.rule.severity()
        }
    }

    pub fn reference(&self) -> Option<&'static str> {
        self.rule.reference(self.dialect)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FindingCounts {
    pub errors: u64,
    pub warnings: u64,
    pub notes: u64,
}

impl FindingCounts {
    pub fn add(&mut self, severity: Severity) {
        match severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Note => self.notes += 1,
        }
    }

    pub fn of(self, severity: Severity) -> u64 {
        match severity {
            Severity::Error => self.errors,
            Severity::Warning => self.warnings,
            Severity::Note => self.notes,
        }
    }
}
