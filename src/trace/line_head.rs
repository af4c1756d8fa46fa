//! What every line of a trace or of the timeline starts with: its type, and its place.

use serde::Deserialize;

use crate::base::{Side, Stamp};
use crate::check::Finding;
use crate::decode::Protocol;
use crate::event::{Head, SessionStart};
use crate::sink::Summary;

/// The version of the trace's format, which each `session` line states.
pub const SCHEMA: u64 = 1;

/// The types of events, and those of the lines around them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LineType {
    Session,
    Data,
    Command,
    Negotiation,
    Subnegotiation,
    Det,
    Gap,
    Tn3270,
    Tn5250,
    Finding,
    End,
}

impl LineType {
    /// Whether such a line is made anew from the events when a trace is read.
    pub fn is_derived(self) -> bool {
        matches!(
            self,
            LineType::Tn3270 | LineType::Tn5250 | LineType::Finding
        )
    }

    pub const fn name(self) -> &'static str {
        match self {
            LineType::Session => "session",
            LineType::Data => "data",
            LineType::Command => "command",
            LineType::Negotiation => "negotiation",
            LineType::Subnegotiation => "subnegotiation",
            LineType::Det => "det",
            LineType::Gap => "gap",
            LineType::Tn3270 => Protocol::Tn3270.name(),
            LineType::Tn5250 => Protocol::Tn5250.name(),
            LineType::Finding => "finding",
            LineType::End => "end",
        }
    }
}

/// The events of one packet all have the same, so its text is made once for them.
#[derive(Clone, Copy, PartialEq)]
pub struct LinePlace {
    pub session: u64,
    pub at: Stamp,
    /// `None` for a line about the session as a whole.
    pub from: Option<Side>,
}

impl LinePlace {
    pub fn of_start(start: &SessionStart) -> LinePlace {
        LinePlace {
            session: start.session,
            at: start.at,
            from: None,
        }
    }

    pub fn of_head(head: &Head) -> LinePlace {
        LinePlace {
            session: head.session,
            at: head.at,
            from: Some(head.from),
        }
    }

    pub fn of_finding(finding: &Finding) -> LinePlace {
        LinePlace {
            session: finding.session,
            at: finding.at,
            from: finding.from,
        }
    }

    pub fn of_end(summary: &Summary) -> LinePlace {
        LinePlace {
            session: summary.start.session,
            at: summary.end,
            from: None,
        }
    }
}
