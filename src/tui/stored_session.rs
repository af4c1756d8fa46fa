//! What the browser keeps of one session: its events in blocks, its frames and its findings.

use std::ops::RangeInclusive;

use crate::base::{FileName, PacketId, Stamp};
use crate::check::Finding;
use crate::event::SessionStart;
use crate::login::Login;
use crate::screen::Cause;
use crate::session::Conversation;
use crate::sink::Summary;

pub struct StoredSession {
    pub start: SessionStart,
    /// `None` while the session is open.
    pub summary: Option<Summary>,
    /// As far as the session has come.
    pub login: Login,
    /// Never empty. New events go into the last.
    pub blocks: Vec<Block>,
    pub event_count: u64,
    /// Of the last event, or of the start while there is none.
    pub latest: Stamp,
    pub frames: Vec<StoredFrame>,
    pub findings: Vec<Finding>,
}

/// A frame without its picture, which is rebuilt from the events when it is wanted.
pub struct StoredFrame {
    /// The index of the last event that it shows.
    pub last_event: u64,
    pub cause: Cause,
}

/// Events that follow each other, packed.
pub struct Block {
    pub first_event: u64,
    pub first_at: Stamp,
    pub packets: PacketRanges,
    /// The conversation as it was before the first event. The first block needs none.
    pub restart: Option<Box<Conversation>>,
    pub bytes: BlockBytes,
}

/// For each file, the numbers between which some events' packets lie.
#[derive(Default)]
pub struct PacketRanges(Vec<(Option<FileName>, RangeInclusive<u64>)>);

impl PacketRanges {
    pub fn add(&mut self, PacketId { number, file }: PacketId) {
        match self.0.iter_mut().rfind(|(known, _)| *known == file) {
            Some((_, range)) => *range = number.min(*range.start())..=number.max(*range.end()),
            None => self.0.push((file, number..=number)),
        }
    }

    pub fn contains(&self, packet: PacketId) -> bool {
        let holds = |(file, range): &(_, RangeInclusive<u64>)| {
            *file == packet.file && range.contains(&packet.number)
        };
        self.0.iter().any(holds)
    }

    /// Whether one of them is in the packet's file, and no later in it.
    pub fn reaches(&self, packet: PacketId) -> bool {
        self.0
            .iter()
            .any(|(file, range)| *file == packet.file && *range.start() <= packet.number)
    }

    pub fn files(&self) -> impl Iterator<Item = FileName> {
        self.0.iter().filter_map(|(file, _)| *file)
    }
}

pub enum BlockBytes {
    InMemory(Vec<u8>),
    InFile { offset: u64, length: usize },
}

impl BlockBytes {
    fn length(&self) -> usize {
        match self {
            BlockBytes::InMemory(bytes) => bytes.len(),
            BlockBytes::InFile { length, .. } => *length,
        }
    }
}

impl StoredSession {
    pub fn new(start: SessionStart) -> StoredSession {
        let first_block = Block {
            first_event: 0,
            first_at: Stamp::default(),
            packets: PacketRanges::default(),
            restart: None,
            bytes: BlockBytes::InMemory(Vec::new()),
        };
        StoredSession {
            start,
            summary: None,
            login: Login::default(),
            blocks: vec![first_block],
            event_count: 0,
            latest: start.at,
            frames: Vec::new(),
            findings: Vec::new(),
        }
    }

    pub fn frame_count(&self) -> u64 {
        self.frames.len() as u64
    }

    /// Frames are numbered from 1.
    pub fn frame(&self, number: u64) -> Option<&StoredFrame> {
        self.frames.get(number.checked_sub(1)? as usize)
    }

    /// The number of the first frame that shows the event's effect. It is one past the last while
    /// that frame has not been cut.
    pub fn frame_of(&self, event: u64) -> u64 {
        let frames_before = self
            .frames
            .partition_point(|frame| frame.last_event < event);
        frames_before as u64 + 1
    }

    /// Those made after the last event count as its own.
    pub fn findings_at(&self, event: u64) -> &[Finding] {
        let first = self
            .findings
            .partition_point(|finding| finding.event < event);
        let onwards = &self.findings[first..];
        let is_last_event = event + 1 == self.event_count;
        if is_last_event {
            return onwards;
        }
        let count = onwards.partition_point(|finding| finding.event <= event);
        &onwards[..count]
    }

    /// The index of the block that holds the event.
    pub fn block_of(&self, event: u64) -> usize {
        self.blocks
            .partition_point(|block| block.first_event <= event)
            .saturating_sub(1)
    }

    /// The index of the last block to restart from before which no more than `frames` had been cut.
    pub fn block_before_frames(&self, frames: u64) -> usize {
        let is_early_enough = |block: &Block| match &block.restart {
            Some(conversation) => conversation.frames() <= frames,
            None => false,
        };
        self.blocks.iter().rposition(is_early_enough).unwrap_or(0)
    }

    /// How many bytes of packed events follow the last restart point.
    pub fn bytes_since_restart(&self) -> usize {
        let mut total = 0;
        for block in self.blocks.iter().rev() {
            total += block.bytes.length();
            if block.restart.is_some() {
                break;
            }
        }
        total
    }
}
