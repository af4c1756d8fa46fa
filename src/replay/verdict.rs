//! How a replay went.

use std::time::Duration;

use serde::Serialize;

use crate::base::PacketId;
use crate::secrets::{PLACEHOLDER, Redactor, SecretTexts};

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

/// A line of a diff.
#[derive(Clone, Debug, PartialEq)]
pub enum DiffLine {
    Same {
        y: Option<u16>,
        text: String,
    },
    Changed(RowPair),
    /// Rows are left out here.
    Gap,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RowPair {
    /// `None` for what is not a row of the screen, or has scrolled away.
    pub y: Option<u16>,
    /// Each is `None` where only the other side has the row.
    pub recorded: Option<String>,
    pub live: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Difference {
    /// In the recording.
    pub frame: Option<u64>,
    pub packet: PacketId,
    pub message: String,
    pub lines: Vec<DiffLine>,
}

/// A row that the recording and the live server have with other values in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variation {
    pub recorded: String,
    pub live: String,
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
    /// Whether the peer went away without having sent a byte.
    pub has_left_silently: bool,
    /// What only learning has let pass.
    pub variations: Vec<Variation>,
    /// The credentials that the recorded server or the live one has printed.
    pub printed_secrets: Vec<String>,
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
            has_left_silently: false,
            variations: Vec::new(),
            printed_secrets: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, outcome: Outcome, difference: Difference) {
        self.outcome = outcome;
        if self.differences.len() < DIFFERENCES {
            self.differences.push(difference);
        }
    }

    /// How many secrets the differences leave out.
    pub fn masked_count(&self) -> u64 {
        let lines = self
            .differences
            .iter()
            .flat_map(|difference| &difference.lines);
        let texts = lines.flat_map(|line| match line {
            DiffLine::Same { text, .. } => [Some(text), None],
            DiffLine::Changed(pair) => [pair.recorded.as_ref(), pair.live.as_ref()],
            DiffLine::Gap => [None, None],
        });
        texts
            .flatten()
            .map(|text| text.matches(PLACEHOLDER).count() as u64)
            .sum()
    }

    /// The live server may have shown a secret anywhere on its screens.
    pub fn redact(&mut self, secrets: &SecretTexts, redactor: Redactor) {
        for line in self
            .differences
            .iter_mut()
            .flat_map(|difference| &mut difference.lines)
        {
            match line {
                DiffLine::Same { text, .. } => redactor.text(text, secrets),
                DiffLine::Changed(pair) => {
                    for text in pair.recorded.iter_mut().chain(&mut pair.live) {
                        redactor.text(text, secrets);
                    }
                }
                DiffLine::Gap => {}
            }
        }
    }
}
