//! Carries the streams from the thread that reads and reassembles to the thread that decodes.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use crate::base::{Side, Stamp, Time};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::session::Sessions;

/// Large enough to make the handover cheap, and small enough to stay in the processor's cache.
const BATCH_BYTES: usize = 128 * 1024;
const BATCH_CALLS: usize = 2048;
/// How far the reading thread may be ahead.
const BATCHES: usize = 8;

/// A call that is to be made on `Sessions`. What is large and rare is boxed.
enum Call {
    Open {
        at: Stamp,
        opening: Box<Opening>,
    },
    /// The usual case of `Stream`, kept small: the batch's next `length` bytes, none urgent.
    Data {
        session: u64,
        at: Stamp,
        from: Side,
        length: u32,
    },
    Stream(Box<StreamCall>),
    Close {
        session: u64,
        at: Stamp,
        reason: EndReason,
    },
    Idle(Time),
}

struct StreamCall {
    session: u64,
    at: Stamp,
    from: Side,
    /// Without its bytes, which are the batch's next `length`.
    event: StreamEvent<'static>,
    length: usize,
}

#[derive(Default)]
struct Batch {
    calls: Vec<Call>,
    bytes: Vec<u8>,
    /// Whether the output is to be flushed after this batch.
    flushes: bool,
}

impl Batch {
    fn deliver(&self, sessions: &mut Sessions<'_>) {
        let mut rest = self.bytes.as_slice();
        let mut take_bytes = |length: usize| rest.split_off(..length).unwrap_or_default();
        for call in &self.calls {
            match *call {
                Call::Open { at, ref opening } => {
                    sessions.open(at, **opening);
                }
                Call::Data {
                    session,
                    at,
                    from,
                    length,
                } => {
                    let event = StreamEvent::Data {
                        bytes: take_bytes(length as usize),
                        urgent: None,
                    };
                    sessions.stream(session, at, from, event);
                }
                Call::Stream(ref call) => {
                    let event = call.event.with_bytes(take_bytes(call.length));
                    sessions.stream(call.session, call.at, call.from, event);
                }
                Call::Close {
                    session,
                    at,
                    reason,
                } => sessions.close(session, at, reason),
                Call::Idle(now) => sessions.idle(now),
            }
        }
        if self.flushes {
            sessions.sink.flush();
        }
    }

    /// Keeps the memory.
    fn clear(&mut self) {
        self.calls.clear();
        self.bytes.clear();
        self.flushes = false;
    }
}

/// Full batches go one way, and empty ones come back to be used again.
pub fn channel() -> (BatchSender, BatchReceiver) {
    let (full_sender, full_receiver) = sync_channel(BATCHES);
    let (empty_sender, empty_receiver) = sync_channel(BATCHES);
    let sender = BatchSender {
        batch: Batch::default(),
        sessions: 0,
        full: full_sender,
        empty: empty_receiver,
    };
    let receiver = BatchReceiver {
        full: full_receiver,
        empty: empty_sender,
    };
    (sender, receiver)
}

pub struct BatchSender {
    batch: Batch,
    /// How many have been opened. `Sessions` counts in the same way, so the numbers agree.
    pub sessions: u64,
    full: SyncSender<Batch>,
    empty: Receiver<Batch>,
}

impl BatchSender {
    /// Sends the batch as it is, full or not.
    pub fn send(&mut self) {
        let next = self.empty.try_recv().unwrap_or_default();
        let batch = std::mem::replace(&mut self.batch, next);
        // The receiver is only dropped by a panic, which the other thread reports.
        let _ = self.full.send(batch);
    }

    /// For a live source, which may have nothing more for a while.
    pub fn send_and_flush(&mut self) {
        self.batch.flushes = true;
        self.send();
    }

    /// Tells the sessions that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time) {
        self.add(Call::Idle(now));
    }

    fn add(&mut self, call: Call) {
        self.batch.calls.push(call);
        if self.batch.bytes.len() >= BATCH_BYTES || self.batch.calls.len() >= BATCH_CALLS {
            self.send();
        }
    }
}

impl StreamSink for BatchSender {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.sessions += 1;
        let opening = Box::new(opening);
        self.add(Call::Open { at, opening });
        self.sessions
    }

    fn stream(&mut self, session: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        let bytes = event.bytes();
        self.batch.bytes.extend_from_slice(bytes);
        let call = match event {
            StreamEvent::Data { urgent: None, .. } => Call::Data {
                session,
                at,
                from,
                length: bytes.len() as u32,
            },
            _ => Call::Stream(Box::new(StreamCall {
                session,
                at,
                from,
                event: event.with_bytes(&[]),
                length: bytes.len(),
            })),
        };
        self.add(call);
    }

    fn close(&mut self, session: u64, at: Stamp, reason: EndReason) {
        self.add(Call::Close {
            session,
            at,
            reason,
        });
    }
}

pub struct BatchReceiver {
    full: Receiver<Batch>,
    empty: SyncSender<Batch>,
}

impl BatchReceiver {
    /// Delivers batches until the sender is gone, and calls `after_each` of them.
    pub fn deliver(
        self,
        sessions: &mut Sessions<'_>,
        mut after_each: impl FnMut(&mut Sessions<'_>),
    ) {
        for mut batch in &self.full {
            batch.deliver(sessions);
            after_each(sessions);
            batch.clear();
            let _ = self.empty.try_send(batch);
        }
    }
}
