//! All that has been read so far. Events are kept in a temporary file, with copies of the
//! conversation to restart from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::packing::Packer;
use super::stored_session::{Block, BlockBytes, PacketRanges, StoredFrame, StoredSession};
use crate::base::{Stamp, limits};
use crate::check::Finding;
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::login::Attempt;
use crate::screen::Frame;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Secrets, Steps, Summary};

/// The bytes of events between two restart points, at first. A step replays at most about this
/// much. It grows with the capture, which bounds the memory for restart points.
const RESTART_INTERVAL: usize = 64 * 1024;
/// The interval doubles each time that the restart points have taken this much more memory.
const RESTART_BYTES_PER_DOUBLING: usize = 24 << 20;
const MAX_DOUBLINGS: usize = 8;
/// A block could otherwise grow long, when one packet inflates to many events.
const MAX_BLOCK_BYTES: usize = 16 * RESTART_INTERVAL;
/// For the blocks in memory, of all sessions together.
const MAX_UNWRITTEN_BYTES: usize = 32 << 20;

pub const NEEDS: Needs = Needs {
    events: true,
    findings: true,
    frames: Frames::All,
    steps: Steps::None,
    transcript: false,
    entered: false,
    logins: true,
    visits: false,
    secrets: Secrets::Mark,
    summary: false,
};

/// The store, as the loading thread and the browser share it.
#[derive(Clone)]
pub struct SharedStore(Arc<Mutex<Store>>);

impl SharedStore {
    pub fn new(settings: Settings) -> io::Result<SharedStore> {
        let store = Store::new(settings)?;
        Ok(SharedStore(Arc::new(Mutex::new(store))))
    }

    pub fn lock(&self) -> MutexGuard<'_, Store> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Store {
    /// In the order of their numbers. A session's index is its place here, and not its number.
    pub sessions: Vec<StoredSession>,
    pub is_loading: bool,
    /// The index of the session that had the latest event.
    pub last_active: usize,
    pub settings: Settings,
    /// Why the file could not be written, until the browser takes it.
    pub failure: Option<io::Error>,
    packer: Packer,
    file: File,
    unwritten_bytes: usize,
    restart_bytes: usize,
    finding_count: usize,
}

/// A point from which a session can be replayed.
pub struct RestartPoint {
    /// The index of the block whose events come next.
    pub block: usize,
    pub conversation: Conversation,
}

impl Store {
    fn new(settings: Settings) -> io::Result<Store> {
        Ok(Store {
            sessions: Vec::new(),
            is_loading: true,
            last_active: 0,
            settings,
            failure: None,
            packer: Packer::default(),
            file: tempfile::tempfile()?,
            unwritten_bytes: 0,
            restart_bytes: 0,
            finding_count: 0,
        })
    }

    /// The events of one block. Empty past the last block.
    pub fn events(&mut self, session_index: usize, block: usize) -> io::Result<Vec<OwnedEvent>> {
        let session = &self.sessions[session_index];
        let Some(block) = session.blocks.get(block) else {
            return Ok(Vec::new());
        };
        let number = session.start.session;
        match &block.bytes {
            BlockBytes::InMemory(bytes) => Ok(self.packer.unpack(bytes, number, block.first_event)),
            BlockBytes::InFile { offset, length } => {
                let mut bytes = vec![0; *length];
                self.file.seek(SeekFrom::Start(*offset))?;
                self.file.read_exact(&mut bytes)?;
                Ok(self.packer.unpack(&bytes, number, block.first_event))
            }
        }
    }

    /// The nearest one at or before `block`.
    pub fn restart_point(&self, session_index: usize, block: usize) -> RestartPoint {
        let session = &self.sessions[session_index];
        for earlier in (0..=block).rev() {
            if let Some(conversation) = &session.blocks[earlier].restart {
                return RestartPoint {
                    block: earlier,
                    conversation: Conversation::clone(conversation),
                };
            }
        }
        let is_from_start = session.start.opening.handshake;
        RestartPoint {
            block: 0,
            conversation: Conversation::new(is_from_start, &self.settings, NEEDS),
        }
    }

    pub fn start_session(&mut self, start: &SessionStart) {
        self.sessions.push(StoredSession::new(*start));
    }

    pub fn add_event(&mut self, event: &Event<'_>) {
        let session_index = self.index_of(event.head.session);
        if self.needs_new_block(session_index) {
            self.begin_block(session_index, None);
        }
        let session = &mut self.sessions[session_index];
        let Some(block) = session.blocks.last_mut() else {
            return;
        };
        let BlockBytes::InMemory(bytes) = &mut block.bytes else {
            return;
        };

        block.packets.add(event.head.at.packet);
        let length_before = bytes.len();
        if bytes.is_empty() {
            block.first_at = event.head.at;
            self.packer.pack(event, Stamp::default(), bytes);
        } else {
            self.packer.pack(event, session.latest, bytes);
        }
        session.event_count += 1;
        session.latest = event.head.at;
        self.last_active = session_index;

        self.unwritten_bytes += bytes.len() - length_before;
        if self.unwritten_bytes > MAX_UNWRITTEN_BYTES {
            for index in 0..self.sessions.len() {
                self.write_last_block(index);
            }
        }
    }

    pub fn has_dropped_findings(&self) -> bool {
        self.finding_count > limits::BROWSED_FINDINGS
    }

    pub fn add_finding(&mut self, finding: &Finding) {
        self.finding_count += 1;
        if !self.has_dropped_findings() {
            let session_index = self.index_of(finding.session);
            self.sessions[session_index].findings.push(finding.clone());
        }
    }

    pub fn add_frame(&mut self, frame: &Frame) {
        let session_index = self.index_of(frame.session);
        self.sessions[session_index].frames.push(StoredFrame {
            last_event: frame.event,
            cause: frame.cause,
        });
    }

    pub fn add_attempt(&mut self, attempt: &Attempt) {
        let session_index = self.index_of(attempt.session);
        self.sessions[session_index].login.add(attempt);
    }

    pub fn end_session(&mut self, summary: &Summary) {
        let session_index = self.index_of(summary.start.session);
        self.write_last_block(session_index);
        self.sessions[session_index].summary = Some(summary.clone());
    }

    /// Keeps a copy of the conversation, if enough has come since the last.
    pub fn offer_restart_point(&mut self, session_number: u64, conversation: &Conversation) {
        let session_index = self.index_of(session_number);
        let doublings = (self.restart_bytes / RESTART_BYTES_PER_DOUBLING).min(MAX_DOUBLINGS);
        let interval = RESTART_INTERVAL << doublings;
        if self.sessions[session_index].bytes_since_restart() >= interval {
            let restart = Box::new(conversation.clone());
            self.restart_bytes += restart.footprint() + 2 * size_of::<Conversation>();
            self.begin_block(session_index, Some(restart));
        }
    }

    fn index_of(&self, session_number: u64) -> usize {
        self.sessions
            .partition_point(|session| session.start.session < session_number)
    }

    fn needs_new_block(&self, session_index: usize) -> bool {
        let last = self.sessions[session_index].blocks.last();
        last.is_some_and(|block| match &block.bytes {
            BlockBytes::InMemory(bytes) => bytes.len() > MAX_BLOCK_BYTES,
            BlockBytes::InFile { .. } => true,
        })
    }

    fn begin_block(&mut self, session_index: usize, restart: Option<Box<Conversation>>) {
        self.write_last_block(session_index);
        let session = &mut self.sessions[session_index];
        session.blocks.push(Block {
            first_event: session.event_count,
            first_at: session.latest,
            packets: PacketRanges::default(),
            restart,
            bytes: BlockBytes::InMemory(Vec::new()),
        });
    }

    /// Moves a session's last block to the file, unless it is empty or there already.
    fn write_last_block(&mut self, session_index: usize) {
        let Some(block) = self.sessions[session_index].blocks.last_mut() else {
            return;
        };
        let BlockBytes::InMemory(bytes) = &block.bytes else {
            return;
        };
        if bytes.is_empty() {
            return;
        }
        match append(&mut self.file, bytes) {
            Ok(offset) => {
                let length = bytes.len();
                self.unwritten_bytes -= length;
                block.bytes = BlockBytes::InFile { offset, length };
            }
            Err(error) => self.failure = Some(error),
        }
    }
}

/// Returns the offset at which the bytes begin.
fn append(file: &mut File, bytes: &[u8]) -> io::Result<u64> {
    let offset = file.seek(SeekFrom::End(0))?;
    file.write_all(bytes)?;
    Ok(offset)
}
