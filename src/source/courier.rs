//! Carries the streams from the thread that reads and reassembles to the thread that decodes.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use crate::base::{Side, Stamp, Time};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::session::Sessions;

/// Large enough to make the handover cheap, and small enough to stay in the processor's cache.
const BATCH_BYTES: usize = 128 * 1024;
const BATCH_ITEMS: usize = 2048;
const BATCHES: usize = 8;

enum Item {
    Open(Box<Opening>),
    /// The event's bytes are the batch's next, as many as the number says.
    Stream(Box<(Side, StreamEvent<'static>, usize)>),
    /// The usual case of `Stream`, kept small.
    Data(Side, u32),
    Close(EndReason),
    Idle,
}

#[derive(Default)]
pub struct Batch {
    items: Vec<(u64, Stamp, Item)>,
    bytes: Vec<u8>,
    /// Whether a live source has nothing more for now.
    flushes: bool,
}

pub struct Courier {
    batch: Batch,
    pub sessions: u64,
    full: SyncSender<Batch>,
    empty: Receiver<Batch>,
}

pub struct Mailbox {
    full: Receiver<Batch>,
    empty: SyncSender<Batch>,
}

pub fn connect() -> (Courier, Mailbox) {
    let ((send_full, full), (send_empty, empty)) = (sync_channel(BATCHES), sync_channel(BATCHES));
    (
        Courier {
            batch: Batch::default(),
            sessions: 0,
            full: send_full,
            empty,
        },
        Mailbox {
            full,
            empty: send_empty,
        },
    )
}

impl Courier {
    pub fn send(&mut self, flushes: bool) {
        let next = self.empty.try_recv().unwrap_or_default();
        // The mailbox is only dropped by a panic, which the other thread reports.
        let _ = self.full.send(Batch {
            flushes,
            ..std::mem::replace(&mut self.batch, next)
        });
    }

    pub fn idle(&mut self, now: Time) {
        self.add(
            0,
            Stamp {
                time: now,
                packet: 0,
            },
            Item::Idle,
        );
    }

    #[inline(always)]
    fn add(&mut self, session: u64, at: Stamp, item: Item) {
        self.batch.items.push((session, at, item));
        if self.batch.bytes.len() >= BATCH_BYTES || self.batch.items.len() >= BATCH_ITEMS {
            self.send(false);
        }
    }
}

impl StreamSink for Courier {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.sessions += 1;
        self.add(self.sessions, at, Item::Open(Box::new(opening)));
        self.sessions
    }

    fn stream(&mut self, session: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        self.batch.bytes.extend_from_slice(event.bytes());
        let item = match event {
            StreamEvent::Data {
                bytes,
                urgent: None,
            } => Item::Data(from, bytes.len() as u32),
            _ => Item::Stream(Box::new((from, event.with_bytes(&[]), event.bytes().len()))),
        };
        self.add(session, at, item);
    }

    fn close(&mut self, session: u64, at: Stamp, reason: EndReason) {
        self.add(session, at, Item::Close(reason));
    }
}

impl Mailbox {
    /// Calls `after_each` batch, until the courier is gone.
    pub fn deliver(
        self,
        sessions: &mut Sessions<'_>,
        mut after_each: impl FnMut(&mut Sessions<'_>),
    ) {
        for mut batch in &self.full {
            let mut bytes = &batch.bytes[..];
            let mut take = |length| bytes.split_off(..length).unwrap_or_default();
            for &(session, at, ref item) in &batch.items {
                match *item {
                    Item::Open(ref opening) => _ = sessions.open(at, **opening),
                    Item::Data(from, length) => sessions.stream(
                        session,
                        at,
                        from,
                        StreamEvent::Data {
                            bytes: take(length as usize),
                            urgent: None,
                        },
                    ),
                    Item::Stream(ref stream) => {
                        sessions.stream(session, at, stream.0, stream.1.with_bytes(take(stream.2)))
                    }
                    Item::Close(reason) => sessions.close(session, at, reason),
                    Item::Idle => sessions.idle(at.time),
                }
            }
            if batch.flushes {
                sessions.sink.flush();
            }
            after_each(sessions);
            batch.items.clear();
            batch.bytes.clear();
            let _ = self.empty.try_send(batch);
        }
    }
}
