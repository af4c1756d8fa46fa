//! Decodes on several threads, and puts their text in the order that one thread would give.
//!
//! Each decoder has some of the sessions, and gets its own batch of each stretch of the input. Its
//! pieces of text bear the place of the call that made them, and are merged by that.

use super::batch::Batch;
use super::handover::{Giver, Taker};
use super::printing::{Delivery, Outlet, Printing, Printout, SinkCall};
use crate::session::Table;
use crate::sink::Sink;

/// The place of `SinkCall::EndOfBatch`, which comes after that of every call.
const END_OF_BATCH: u32 = u32::MAX;

impl Outlet for Giver<Printout> {
    fn take(&mut self, printout: &mut Printout) {
        self.give(printout);
    }

    fn sink(&mut self) -> Option<&mut dyn Sink> {
        None
    }
}

/// The work of one decoding thread.
pub fn decode(
    batches: Taker<Batch>,
    mut table: Table<'_>,
    mut printing: Printing<Giver<Printout>>,
) {
    let mut batch = Batch::default();
    while batches.take_next(&mut batch) {
        batch.deliver_in_steps(&mut table, &mut printing, Printing::move_to);
        printing.move_to(END_OF_BATCH);
        printing.add(SinkCall::EndOfBatch {
            flushes: batch.flushes,
        });
        printing.hand_over();
    }
}

/// What comes from one decoder.
struct DecoderQueue {
    printouts: Taker<Printout>,
    printout: Printout,
    /// How many of its pieces have been delivered.
    done: usize,
}

impl DecoderQueue {
    /// Waits until there is a piece to deliver. `false` once the decoder has ended.
    fn fill(&mut self) -> bool {
        if self.done < self.printout.pieces.len() {
            return true;
        }
        self.done = 0;
        self.printouts.take_next(&mut self.printout)
    }

    fn is_at_end_of_batch(&self) -> bool {
        let next = self.printout.pieces.get(self.done);
        next.is_some_and(|piece| piece.place == END_OF_BATCH)
    }
}

pub struct Merger {
    queues: Vec<DecoderQueue>,
}

impl Merger {
    pub fn new(printouts: Vec<Taker<Printout>>) -> Merger {
        let queue = |printouts| DecoderQueue {
            printouts,
            printout: Printout::default(),
            done: 0,
        };
        Merger {
            queues: printouts.into_iter().map(queue).collect(),
        }
    }

    /// Gives the sink what all decoders have made of their next batch. `false` if there is none.
    pub fn deliver_batch(&mut self, sink: &mut dyn Sink) -> bool {
        while self.queues.iter_mut().all(DecoderQueue::fill) {
            if self.queues.iter().all(DecoderQueue::is_at_end_of_batch) {
                self.end_batch(sink);
                return true;
            }
            self.deliver_at_hand(sink);
        }
        false
    }

    /// Goes on until the batch ends or a printout does, since the next may hold an earlier piece.
    fn deliver_at_hand(&mut self, sink: &mut dyn Sink) {
        let mut delivery = Delivery::new(sink);
        let mut queues: Vec<_> = self
            .queues
            .iter_mut()
            .map(|queue| (&queue.printout, &mut queue.done))
            .collect();
        while let Some((printout, done)) = queues
            .iter_mut()
            .min_by_key(|(printout, done)| printout.pieces[**done].place)
        {
            let piece = &printout.pieces[**done];
            if piece.place == END_OF_BATCH {
                break;
            }
            delivery.add(printout, piece);
            **done += 1;
            if **done == printout.pieces.len() {
                break;
            }
        }
        delivery.finish();
    }

    fn end_batch(&mut self, sink: &mut dyn Sink) {
        let mut is_flush_due = false;
        for queue in &mut self.queues {
            let last = &queue.printout.pieces[queue.done];
            is_flush_due |= matches!(last.content, SinkCall::EndOfBatch { flushes: true });
            queue.done += 1;
        }
        if is_flush_due {
            sink.flush();
        }
    }
}
