//! How a replay went.

use std::time::Duration;

use serde::Serialize;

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
    pub fn conceal(&mut self, secrets: &[String]) {
        let texts = self
            .differences
            .iter_mut()
            .flat_map(|difference| &mut difference.rows)
            .flat_map(|row| [&mut row.recorded, &mut row.live]);
        for text in texts {
            secrets
                .iter()
                .filter(|secret| !secret.is_empty())
                .for_each(|secret| *text = text.replace(secret, "<secret>"));
        }
    }
}
