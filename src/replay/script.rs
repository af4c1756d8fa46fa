//! The one session that is played, held in memory.

use std::time::Duration;

use crate::base::encoding::Encoding;
use crate::base::{Side, Time, TimeSpan};
use crate::decode::{CompressionEnd, TlsAgreement, is_content};
use crate::event::{OwnedEvent, SessionStart};
use crate::screen::TypedLine;
use crate::settings::Settings;
use crate::sink::SecretCounts;
use crate::step::Step;
use crate::wire::telnet::{OpaqueContent, TokenKind};

const CAUTIONS: usize = 2;

#[derive(Clone)]
pub struct Script {
    pub start: SessionStart,
    pub settings: Settings,
    /// Of its text: the user's, or the one that the session agreed on.
    pub encoding: Encoding,
    pub events: Vec<OwnedEvent>,
    /// In the order in which they were entered.
    pub steps: Vec<Step>,
    /// For each frame, as `screens` numbers them, the index of its last event.
    pub(super) frame_ends: Vec<u64>,
    /// `None` if the recording stops before the session does, so that more may follow.
    pub close: Option<Close>,
    pub compression_ends: Vec<CompressionEnd>,
    /// Whether the session was inside TLS.
    pub is_decrypted: bool,
    pub secrets: SecretCounts,
    pub left_out: LeftOut,
    /// About how many bytes of memory it takes.
    pub footprint: usize,
}

/// The end of the recording that is not played.
#[derive(Clone, Default)]
pub struct LeftOut {
    pub steps: usize,
    /// What follows the script's events, if the two can be parted at an input.
    pub ending: Option<Ending>,
}

#[derive(Clone)]
pub struct Ending {
    pub events: Vec<OwnedEvent>,
    pub close: Option<Close>,
}

/// How the recorded connection ended.
#[derive(Clone, Copy, Debug)]
pub struct Close {
    /// Who closed or reset it first, if that is known.
    pub by: Option<Side>,
    /// From the last event.
    pub after: Duration,
}

impl Script {
    /// Steps are numbered from 1. Step 0 is what the server shows before any input.
    pub fn step(&self, number: usize) -> &Step {
        &self.steps[number - 1]
    }

    /// The number of the latest step that has begun with the event at `index`, or before it.
    pub fn step_at(&self, index: usize) -> usize {
        let has_begun = |step: &Step| step.input.first_event <= index as u64;
        self.steps.partition_point(has_begun)
    }

    /// The indices of the client's events that carried a step.
    pub fn input_events(&self, step: usize) -> impl Iterator<Item = usize> {
        let input = self.step(step).input;
        let indices =
            input.first_event as usize..self.events.len().min(input.last_event as usize + 1);
        indices.filter(|&index| is_content_from(Side::Client, &self.events[index]))
    }

    pub fn lines(&self) -> impl Iterator<Item = &TypedLine> {
        self.steps.iter().filter_map(Step::line)
    }

    /// That of the event before the one at `index`, or else of the session's start.
    pub fn time_before(&self, index: usize) -> Time {
        let before = self.events[..index].last();
        before.map_or(self.start.at, |event| event.head.at).time
    }

    /// From its start to its close, or else to its last event.
    pub fn span(&self) -> TimeSpan {
        let until_close = self.close.map_or(Duration::ZERO, |close| close.after);
        TimeSpan {
            first: self.start.at.time,
            last: self.time_before(self.events.len()).plus(until_close),
        }
    }

    /// How long it was quiet before the event at `index`.
    pub fn pause_before(&self, index: usize) -> Duration {
        self.events[index]
            .head
            .at
            .time
            .since(self.time_before(index))
    }

    pub fn has_events_from(&self, side: Side) -> bool {
        self.events.iter().any(|event| event.head.from == side)
    }

    /// The first frame that shows the event's effect, or else the last.
    pub fn frame_of(&self, event: u64) -> Option<u64> {
        if self.frame_ends.is_empty() {
            return None;
        }
        let before = self.frame_ends.partition_point(|&end| end < event);
        Some((before + 1).min(self.frame_ends.len()) as u64)
    }

    /// How many times the side speaks, leaving negotiation aside.
    pub fn turns_of(&self, side: Side) -> u64 {
        let content = self
            .events
            .iter()
            .filter(|event| is_content(&event.borrow()));
        let mut speakers: Vec<Side> = content.map(|event| event.head.from).collect();
        speakers.dedup();
        speakers.iter().filter(|&&speaker| speaker == side).count() as u64
    }

    /// The index of the event after which the negotiation has begun TLS.
    pub fn tls_agreement(&self) -> Option<usize> {
        let mut agreement = TlsAgreement::default();
        self.events
            .iter()
            .position(|event| agreement.is_reached_by(&event.borrow()))
    }

    /// Whether a live session and the ending that is left out, if any is, would make a whole session.
    pub fn can_be_joined_to_ending(&self) -> bool {
        let begins_compression = |event: &OwnedEvent| matches!(event.kind, TokenKind::Subnegotiation(option, _) if option.compresses(event.head.from));
        match self.left_out.ending {
            Some(_) => !self.events.iter().any(begins_compression),
            None => self.left_out.steps == 0,
        }
    }

    /// From the start to just before the event.
    fn seconds_before(&self, event: &OwnedEvent) -> f64 {
        let time = event.head.at.time.since(self.start.at.time);
        time.saturating_sub(Duration::from_micros(1)).as_micros() as f64 / 1e6
    }

    /// Fails with the reason why `side` cannot be played. Otherwise gives cautions for the user.
    pub fn review(&self, side: Side) -> Result<Vec<String>, String> {
        let mut cautions = Vec::new();
        if !self.start.opening.handshake {
            cautions.push(
                "the recording joins the session late, \
                 so a fresh connection may not begin as it does"
                    .into(),
            );
        }
        for event in &self.events {
            let from = event.head.from;
            let packet = event.head.at.packet;
            match event.kind {
                // A server's screens could not be compared, while a client's input need not be.
                TokenKind::Gap(bytes) if from == side || side == Side::Client => {
                    let until = self.seconds_before(event);
                    let or_until = match side {
                        Side::Client => format!("; --until {until:.6} plays what comes before"),
                        Side::Server => String::new(),
                    };
                    return Err(format!(
                        "the capture missed {bytes} bytes that the {from} sent before packet \
                         {packet}, so it cannot be played{or_until}"
                    ));
                }
                TokenKind::Gap(_) if cautions.len() < CAUTIONS => {
                    cautions.push(format!(
                        "the capture missed bytes from the {from}, so the comparison is loose there"
                    ));
                }
                TokenKind::Opaque(
                    content @ (OpaqueContent::Encrypted
                    | OpaqueContent::Compressed
                    | OpaqueContent::Unordered),
                ) => {
                    let content = content.name();
                    let is_encrypted = event.kind == TokenKind::Opaque(OpaqueContent::Encrypted);
                    let unless = if is_encrypted {
                        " unless --keylog opens it"
                    } else {
                        ""
                    };
                    return Err(format!(
                        "from packet {packet} on the session is {content}, and cannot be played{unless}"
                    ));
                }
                _ => {}
            }
        }
        Ok(cautions)
    }
}

pub fn is_content_from(side: Side, event: &OwnedEvent) -> bool {
    event.head.from == side && is_content(&event.borrow())
}
