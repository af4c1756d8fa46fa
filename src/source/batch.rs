//! Gathers what the reading makes of the packets into batches, for the threads that decode.

use crate::base::{Side, Stamp, Time};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::session::{SessionChoice, Table, table_of};
use crate::sink::Sink;

/// Large enough to make the handover cheap, and small enough to stay in the processor's cache.
const BATCH_BYTES: usize = 128 * 1024;
const BATCH_CALLS: usize = 2048;

/// A call that is to be made on a `Table`. What is large and rare is boxed.
enum TableCall {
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

impl TableCall {
    /// Takes its bytes from the start of `bytes`.
    fn make(&self, bytes: &mut &[u8], table: &mut Table<'_>, sink: &mut dyn Sink) {
        let mut take_bytes = |length: usize| bytes.split_off(..length).unwrap_or_default();
        match *self {
            TableCall::Open { at, ref opening } => {
                table.open(at, **opening, sink);
            }
            TableCall::Data {
                session,
                at,
                from,
                length,
            } => {
                let event = StreamEvent::Data {
                    bytes: take_bytes(length as usize),
                    urgent: None,
                };
                table.stream(session, at, from, event, sink);
            }
            TableCall::Stream(ref call) => {
                let event = call.event.with_bytes(take_bytes(call.length));
                table.stream(call.session, call.at, call.from, event, sink);
            }
            TableCall::Close {
                session,
                at,
                reason,
            } => table.close(session, at, reason, sink),
            TableCall::Idle(now) => table.idle(now, sink),
        }
    }
}

/// The calls for one table, from one stretch of the input.
#[derive(Default)]
pub struct Batch {
    /// Each with its place among the calls of that stretch for all tables.
    calls: Vec<(u32, TableCall)>,
    bytes: Vec<u8>,
    /// Whether the output is to be flushed after this batch.
    pub flushes: bool,
}

impl Batch {
    pub fn deliver(&self, table: &mut Table<'_>, sink: &mut dyn Sink) {
        let mut bytes = self.bytes.as_slice();
        for (_, call) in &self.calls {
            call.make(&mut bytes, table, sink);
        }
    }

    /// Gives `before_each` the place of each call.
    pub fn deliver_in_steps<S: Sink>(
        &self,
        table: &mut Table<'_>,
        sink: &mut S,
        mut before_each: impl FnMut(&mut S, u32),
    ) {
        let mut bytes = self.bytes.as_slice();
        for (place, call) in &self.calls {
            before_each(sink, *place);
            call.make(&mut bytes, table, sink);
        }
    }

    /// Keeps the memory.
    fn clear(&mut self) {
        self.calls.clear();
        self.bytes.clear();
        self.flushes = false;
    }
}

/// Where batches go.
pub trait Decoders {
    fn count(&self) -> usize;
    /// Takes a batch for each decoder. It may leave used ones in their place.
    fn take(&mut self, batches: &mut [Batch]);
    /// Whether they want no more.
    fn are_done(&self) -> bool;
}

pub struct Batcher<'a> {
    pub decoders: &'a mut dyn Decoders,
    /// How many have been opened. A `Table` counts in the same way, so the numbers agree.
    pub sessions: u64,
    chosen: SessionChoice,
    /// How many of those are open.
    open_chosen: usize,
    batches: Vec<Batch>,
    /// In all the batches together.
    calls: usize,
    bytes: usize,
}

impl<'a> Batcher<'a> {
    pub fn new(decoders: &'a mut dyn Decoders, chosen: SessionChoice) -> Batcher<'a> {
        Batcher {
            batches: (0..decoders.count()).map(|_| Batch::default()).collect(),
            decoders,
            sessions: 0,
            chosen,
            open_chosen: 0,
            calls: 0,
            bytes: 0,
        }
    }

    /// Whether the rest of the input can change nothing.
    pub fn has_ended_all_chosen(&self) -> bool {
        self.open_chosen == 0 && self.chosen.last() <= self.sessions
    }

    /// Sends the batches as they are, full or not.
    pub fn send(&mut self) {
        self.decoders.take(&mut self.batches);
        for batch in &mut self.batches {
            batch.clear();
        }
        self.calls = 0;
        self.bytes = 0;
    }

    /// For a live source, which may have nothing more for a while.
    pub fn send_and_flush(&mut self) {
        for batch in &mut self.batches {
            batch.flushes = true;
        }
        self.send();
    }

    /// Tells the sessions that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time) {
        self.add_for_all(|| TableCall::Idle(now));
    }

    fn add_for_all(&mut self, call: impl Fn() -> TableCall) {
        for batch in &mut self.batches {
            batch.calls.push((self.calls as u32, call()));
        }
        self.count_call();
    }

    fn add(&mut self, session: u64, call: TableCall, bytes: &[u8]) {
        let index = table_of(session, self.batches.len());
        let batch = &mut self.batches[index];
        batch.calls.push((self.calls as u32, call));
        batch.bytes.extend_from_slice(bytes);
        self.bytes += bytes.len();
        self.count_call();
    }

    fn count_call(&mut self) {
        self.calls += 1;
        let count = self.batches.len();
        if self.bytes >= BATCH_BYTES * count || self.calls >= BATCH_CALLS * count {
            self.send();
        }
    }
}

impl StreamSink for Batcher<'_> {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.sessions += 1;
        self.open_chosen += usize::from(self.chosen.contains(self.sessions));
        self.add_for_all(|| TableCall::Open {
            at,
            opening: Box::new(opening),
        });
        self.sessions
    }

    fn stream(&mut self, session: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        let bytes = event.bytes();
        let call = match event {
            StreamEvent::Data { urgent: None, .. } => TableCall::Data {
                session,
                at,
                from,
                length: bytes.len() as u32,
            },
            _ => TableCall::Stream(Box::new(StreamCall {
                session,
                at,
                from,
                event: event.with_bytes(&[]),
                length: bytes.len(),
            })),
        };
        self.add(session, call, bytes);
    }

    fn close(&mut self, session: u64, at: Stamp, reason: EndReason) {
        self.open_chosen -= usize::from(self.chosen.contains(session));
        let call = TableCall::Close {
            session,
            at,
            reason,
        };
        self.add(session, call, &[]);
    }
}
