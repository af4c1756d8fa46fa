//! All that has been read so far. Events are kept in a temporary file, with copies of the conversation to restart from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::packing::Packer;
use crate::base::Stamp;
use crate::check::Finding;
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::screen::{Cause, Frame};
use crate::session::Conversation;
use crate::session::Sessions;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Secrets, Sink, Summary};
use crate::source::{self, Merge, Outcome, ReadOptions};

/// A step replays at most about this much. It grows with the capture, which bounds the memory for restart points.
const BLOCK_BYTES: usize = 64 * 1024;
const RESTART_BYTES: usize = 24 << 20;
const UNWRITTEN_BYTES: usize = 32 << 20;
const FINDINGS: usize = 200_000;

pub const NEEDS: Needs = Needs {
    events: true,
    findings: true,
    frames: Frames::All,
    forms: false,
    transcript: false,
    secrets: Secrets::Mark,
};

#[derive(Default)]
pub struct Block {
    pub first_event: u64,
    pub first_at: Stamp,
    /// The conversation as it was before the first event. The first block needs none.
    restart: Option<Box<Conversation>>,
    /// The offset and length in the file, once it is there.
    place: Option<(u64, usize)>,
    bytes: Vec<u8>,
}

pub struct StoredSession {
    pub start: SessionStart,
    pub summary: Option<Summary>,
    pub blocks: Vec<Block>,
    pub events: u64,
    pub latest: Stamp,
    /// For each frame, the index of its last event.
    pub frames: Vec<(u64, Cause)>,
    pub findings: Vec<Finding>,
}

pub struct Store {
    pub shelves: Vec<StoredSession>,
    pub is_loading: bool,
    /// The shelf that grew last.
    pub last_active: usize,
    settings: Settings,
    packer: Packer,
    file: File,
    failure: Option<io::Error>,
    unwritten_bytes: usize,
    restart_bytes: usize,
    findings: usize,
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<Store>>);

impl Shared {
    pub fn new(settings: Settings) -> io::Result<Shared> {
        let (shelves, packer, file) = (Vec::new(), Packer::default(), tempfile::tempfile()?);
        let store = Store {
            shelves,
            is_loading: true,
            last_active: 0,
            settings,
            packer,
            file,
            failure: None,
            unwritten_bytes: 0,
            restart_bytes: 0,
            findings: 0,
        };
        Ok(Shared(Arc::new(Mutex::new(store))))
    }

    pub fn lock(&self) -> MutexGuard<'_, Store> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl StoredSession {
    pub fn block_of(&self, event: u64) -> usize {
        self.blocks
            .partition_point(|block| block.first_event <= event)
            .saturating_sub(1)
    }

    /// The first frame that shows the event's effect. It is one past the last while that has not been cut.
    pub fn frame_of(&self, event: u64) -> u64 {
        self.frames.partition_point(|&(end, _)| end < event) as u64 + 1
    }

    /// The last block before which no more than `frames` had been cut.
    pub fn block_before_frames(&self, frames: u64) -> usize {
        self.blocks
            .iter()
            .rposition(|block| {
                block
                    .restart
                    .as_ref()
                    .is_some_and(|restart| restart.frames() <= frames)
            })
            .unwrap_or(0)
    }
}

impl Store {
    pub fn take_failure(&mut self) -> Option<io::Error> {
        self.failure.take()
    }

    /// Empty past the last block.
    pub fn events(&mut self, shelf: usize, block: usize) -> io::Result<Vec<OwnedEvent>> {
        let session = self.shelves[shelf].start.session;
        let Some(block) = self.shelves[shelf].blocks.get(block) else {
            return Ok(Vec::new());
        };
        let Some((offset, length)) = block.place else {
            return Ok(self.packer.unpack(&block.bytes, session, block.first_event));
        };
        let mut bytes = vec![0; length];
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(&mut bytes)?;
        Ok(self.packer.unpack(&bytes, session, block.first_event))
    }

    /// The nearest point at or before `block` from which the session can be replayed.
    pub fn restart(&self, shelf: usize, block: usize) -> (usize, Conversation) {
        let StoredSession { blocks, start, .. } = &self.shelves[shelf];
        let kept = blocks[..=block]
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, block)| Some((index, *block.restart.clone()?)));
        kept.unwrap_or_else(|| {
            (
                0,
                Conversation::new(start.opening.handshake, &self.settings, NEEDS),
            )
        })
    }

    fn shelf_of(&self, session: u64) -> usize {
        self.shelves
            .partition_point(|shelf| shelf.start.session < session)
    }

    /// Moves a shelf's last block to the file.
    fn write_out(&mut self, shelf: usize) {
        let Some(block) = self.shelves[shelf]
            .blocks
            .last_mut()
            .filter(|block| !block.bytes.is_empty())
        else {
            return;
        };
        match self
            .file
            .seek(SeekFrom::End(0))
            .and_then(|offset| self.file.write_all(&block.bytes).map(|()| offset))
        {
            Ok(offset) => {
                self.unwritten_bytes -= block.bytes.len();
                block.place = Some((offset, std::mem::take(&mut block.bytes).len()));
            }
            Err(error) => self.failure = Some(error),
        }
    }

    fn begin_block(&mut self, shelf: usize, restart: Option<Box<Conversation>>) {
        self.write_out(shelf);
        let shelf = &mut self.shelves[shelf];
        shelf.blocks.push(Block {
            first_event: shelf.events,
            first_at: shelf.latest,
            restart,
            ..Block::default()
        });
    }
}

/// Fills the store, on a thread of its own.
pub struct Loader(pub Shared);

impl Loader {
    /// Reads the whole source.
    pub fn load(mut self, merge: Merge, reading: ReadOptions, chosen: &[u64]) -> Outcome {
        let store = self.0.clone();
        let settings = store.lock().settings;
        let restarts = Loader(store.clone());
        let mut keep_restart =
            |session, conversation: &Conversation| restarts.settled(session, conversation);
        let mut sessions = Sessions::new(settings, chosen, &mut self);
        sessions.on_settled(&mut keep_restart);
        let outcome = source::read(merge, reading, &mut sessions);
        store.lock().is_loading = false;
        outcome
    }

    /// Keeps a copy of the conversation, if enough has come since the last.
    fn settled(&self, session: u64, conversation: &Conversation) {
        let store = &mut *self.0.lock();
        let (index, limit) = (
            store.shelf_of(session),
            BLOCK_BYTES << (store.restart_bytes / RESTART_BYTES).min(8),
        );
        let mut since_restart = 0;
        for block in store.shelves[index].blocks.iter().rev() {
            since_restart += block.place.map_or(block.bytes.len(), |(_, length)| length);
            if block.restart.is_some() {
                break;
            }
        }
        if since_restart >= limit {
            let restart = Box::new(conversation.clone());
            store.restart_bytes += restart.footprint() + 2 * size_of::<Conversation>();
            store.begin_block(index, Some(restart));
        }
    }
}

impl Sink for Loader {
    fn needs(&self) -> Needs {
        NEEDS
    }

    fn start(&mut self, start: &SessionStart) {
        let (blocks, frames, findings) = (vec![Block::default()], Vec::new(), Vec::new());
        self.0.lock().shelves.push(StoredSession {
            start: *start,
            summary: None,
            blocks,
            events: 0,
            latest: start.at,
            frames,
            findings,
        });
    }

    fn event(&mut self, event: &Event<'_>) {
        let store = &mut *self.0.lock();
        let index = store.shelf_of(event.head.session);
        // A block can grow long when one packet inflates to many events.
        if store.shelves[index]
            .blocks
            .last()
            .is_some_and(|block| block.place.is_some() || block.bytes.len() > 16 * BLOCK_BYTES)
        {
            store.begin_block(index, None);
        }
        let shelf = &mut store.shelves[index];
        let Some(block) = shelf.blocks.last_mut() else {
            return;
        };
        let length = block.bytes.len();
        if length == 0 {
            block.first_at = event.head.at;
        }
        store.packer.pack(
            event,
            if length == 0 {
                Stamp::default()
            } else {
                shelf.latest
            },
            &mut block.bytes,
        );
        (shelf.events, shelf.latest, store.last_active) = (shelf.events + 1, event.head.at, index);
        store.unwritten_bytes += block.bytes.len() - length;
        if store.unwritten_bytes > UNWRITTEN_BYTES {
            (0..store.shelves.len()).for_each(|shelf| store.write_out(shelf));
        }
    }

    fn finding(&mut self, finding: &Finding) {
        let store = &mut *self.0.lock();
        store.findings += 1;
        let index = store.shelf_of(finding.session);
        store.shelves[index]
            .findings
            .extend((store.findings <= FINDINGS).then(|| finding.clone()));
    }

    fn frame(&mut self, frame: &Frame) {
        let store = &mut *self.0.lock();
        let index = store.shelf_of(frame.session);
        store.shelves[index].frames.push((frame.event, frame.cause));
    }

    fn end(&mut self, summary: &Summary) {
        let store = &mut *self.0.lock();
        let index = store.shelf_of(summary.start.session);
        store.write_out(index);
        store.shelves[index].summary = Some(summary.clone());
    }

    fn is_done(&mut self) -> bool {
        self.0.lock().failure.is_some()
    }
}
