//! How a replay went.

use std::time::Duration;

use serde::Serialize;

use super::description::StepDescription;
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

impl RowPair {
    pub fn unplaced(recorded: String, live: String) -> RowPair {
        RowPair {
            y: None,
            recorded: Some(recorded),
            live: Some(live),
        }
    }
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
#[derive(Clone, Debug)]
pub struct Variation {
    /// The step in which it was seen, which may be later than the one that drew it.
    pub step: usize,
    /// The recorded row's id in the survey.
    pub origin: Option<usize>,
    pub y: Option<u16>,
    /// With the recorded values in place of those that this replay has entered.
    pub recorded: String,
    pub live: String,
    /// The recorded row and the live one, as they were shown.
    pub rows: [String; 2],
    pub frame: Option<u64>,
    pub packet: PacketId,
}

/// A value of the live server's that is typed in place of the recorded one.
#[derive(Clone, Debug, Serialize)]
pub struct Carried {
    /// The first that types it.
    pub step: usize,
    pub recorded: String,
    pub live: String,
}

/// A step of the script, and how long the server took over it.
#[derive(Clone, Debug)]
pub struct TimedStep {
    pub description: StepDescription,
    /// From the input to the end of the answer. `None` if there was none.
    pub recorded: Option<Duration>,
    pub live: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub outcome: Outcome,
    pub differences: Vec<Difference>,
    /// The points at which the peer was waited for and compared, and how many of them were reached.
    pub checkpoints: u64,
    pub reached: u64,
    /// For a replay, those that were played.
    pub steps: Vec<TimedStep>,
    /// How many of the recording's steps were not, by the user's choice or after a difference.
    pub unplayed_steps: usize,
    /// Whether every input was played, and the server then ended the session if the recorded one did.
    pub has_come_to_end: bool,
    /// Whether it has gone on past a value of `--expect` that was not shown.
    pub has_missed_expectation: bool,
    pub carried: Vec<Carried>,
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
            steps: Vec::new(),
            unplayed_steps: 0,
            has_come_to_end: false,
            has_missed_expectation: false,
            carried: Vec::new(),
            has_negotiated_differently: false,
            duration: Duration::ZERO,
            has_left_silently: false,
            variations: Vec::new(),
            printed_secrets: Vec::new(),
        }
    }

    pub fn add(&mut self, outcome: Outcome, mut difference: Difference) {
        self.outcome = outcome;
        // A screen that differs may also be one that cannot be typed into.
        let is_same =
            |last: &Difference| last.packet == difference.packet && last.lines == difference.lines;
        if self.differences.last().is_some_and(is_same) {
            difference.lines.clear();
        }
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
        let redact = |text: &mut String| redactor.text(text, secrets);
        for difference in &mut self.differences {
            for line in &mut difference.lines {
                match line {
                    DiffLine::Same { text, .. } => redact(text),
                    DiffLine::Changed(pair) => pair
                        .recorded
                        .iter_mut()
                        .chain(&mut pair.live)
                        .for_each(redact),
                    DiffLine::Gap => {}
                }
            }
        }
        for carried in &mut self.carried {
            redact(&mut carried.recorded);
            redact(&mut carried.live);
        }
        for step in &mut self.steps {
            step.description.redact(secrets, redactor);
        }
    }
}
