//! How a replay went.

use std::time::Duration;

use serde::Serialize;

use crate::secrets::{Redactor, SecretTexts};

/// A report lists no more than this many.
const DIFFERENCES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Matched,
    Diverged,
    TimedOut,
    /// The peer closed or reset the connection early.
    Disconnected,
    Interrupted,
}

#[derive(Clone, Debug, Serialize)]
pub struct RowPair {
    /// `None` for what is not a row of the screen.
    pub y: Option<u16>,
    pub recorded: String,
    pub live: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    /// In the recording.
    pub frame: Option<u64>,
    pub packet: u64,
    pub message: String,
    pub rows: Vec<RowPair>,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub outcome: Outcome,
    pub differences: Vec<Difference>,
    /// The points at which the peer was waited for and compared, and how many of them were reached.
    pub checkpoints: u64,
    pub reached: u64,
    pub has_negotiated_differently: bool,
    pub duration: Duration,
}

impl Verdict {
    pub(super) fn new(checkpoints: u64) -> Verdict {
        Verdict {
            outcome: Outcome::Matched,
            differences: Vec::new(),
            checkpoints,
            reached: 0,
            has_negotiated_differently: false,
            duration: Duration::ZERO,
        }
    }

    pub(super) fn add(&mut self, outcome: Outcome, difference: Difference) {
        self.outcome = outcome;
        if self.differences.len() < DIFFERENCES {
            self.differences.push(difference);
        }
    }

    /// The live server may have shown a secret anywhere on its screens.
    pub fn redact(&mut self, secrets: &SecretTexts, redactor: Redactor) {
        for difference in &mut self.differences {
            for row in &mut difference.rows {
                redactor.text(&mut row.recorded, secrets);
                redactor.text(&mut row.live, secrets);
            }
        }
    }
}
