//! Divides reading, decoding and writing between threads.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ScopedJoinHandle};

use super::batch::{Batch, Decoders};
use super::handover::{Giver, handover};
use super::merge::Merge;
use super::options::ReadOptions;
use super::outcome::ReadOutcome;
use super::printing::Printing;
use super::read::read_all;
use super::spread::{self, Merger};
use crate::base::limits;
use crate::secrets::Patience;
use crate::session::{SessionChoice, Sessions, Table};
use crate::settings::Settings;
use crate::sink::{Printer, Sink};

/// How far the reader may be ahead of a decoder, and a decoder of the writer.
const BATCHES_AHEAD: usize = 6;
const PRINTOUTS_AHEAD: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Plan {
    OneThread,
    /// One reads, and the other decodes and writes.
    TwoThreads,
    /// One reads, so many decode, and one writes.
    Decoders(usize),
}

impl Plan {
    fn new(most_at_work: Option<NonZeroUsize>) -> Plan {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Plan::for_cores(most_at_work.map_or(cores, NonZeroUsize::get), cores)
    }

    fn for_cores(most_at_work: usize, cores: usize) -> Plan {
        if most_at_work == 1 {
            return Plan::OneThread;
        }
        // No more threads than cores are ever at work, so those that read and write come free.
        let decoders = if most_at_work >= cores {
            most_at_work
        } else {
            most_at_work - 2
        };
        match decoders {
            0 | 1 => Plan::TwoThreads,
            _ => Plan::Decoders(decoders.min(limits::SESSION_GROUPS)),
        }
    }
}

/// Reads the inputs, and gives the sink what it needs of the `chosen` sessions, or of all. The sink
/// is called on this thread, and in the same order with any number of threads.
pub fn read(
    merge: Merge,
    options: ReadOptions,
    settings: Settings,
    chosen: SessionChoice,
    sink: &mut dyn Sink,
) -> ReadOutcome {
    let Some(printer) = sink.printer() else {
        return read_into(merge, options, &mut Sessions::new(settings, chosen, sink));
    };
    if let Plan::Decoders(count) = Plan::new(options.threads) {
        let mut printers = vec![printer];
        printers.extend((1..count).filter_map(|_| sink.printer()));
        return read_spread(merge, options, settings, chosen, printers, sink);
    }
    let mut printing = Printing::new(sink.needs(), printer, sink);
    let outcome = read_into(
        merge,
        options,
        &mut Sessions::new(settings, chosen, &mut printing),
    );
    printing.hand_over();
    outcome
}

/// Decodes on this thread. The sink of `sessions` must have no printer.
pub fn read_into(merge: Merge, options: ReadOptions, sessions: &mut Sessions<'_>) -> ReadOutcome {
    sessions.table.set_patience(patience(&merge));
    let chosen = sessions.table.chosen();
    let mut here = ThisThread {
        sessions,
        is_done: false,
    };
    if Plan::new(options.threads) == Plan::OneThread {
        return read_all(merge, options, chosen, &mut here);
    }
    let (giver, batches) = handover(BATCHES_AHEAD);
    let is_done = &AtomicBool::new(false);
    thread::scope(move |scope| {
        let mut others = OtherThreads {
            givers: vec![giver],
            is_done,
        };
        let reader = scope.spawn(move || read_all(merge, options, chosen, &mut others));
        let _stop = StopOnDrop(is_done);
        let mut batch = Batch::default();
        while batches.take_next(&mut batch) {
            here.decode(&batch);
            is_done.store(here.is_done, Ordering::Relaxed);
        }
        join(reader)
    })
}

fn read_spread(
    merge: Merge,
    options: ReadOptions,
    settings: Settings,
    chosen: SessionChoice,
    printers: Vec<Box<dyn Printer>>,
    sink: &mut dyn Sink,
) -> ReadOutcome {
    let count = printers.len();
    let patience = patience(&merge);
    let is_done = &AtomicBool::new(false);
    thread::scope(|scope| {
        let mut givers = Vec::new();
        let mut takers = Vec::new();
        for (index, printer) in printers.into_iter().enumerate() {
            let (batch_giver, batches) = handover(BATCHES_AHEAD);
            let (printout_giver, printouts) = handover(PRINTOUTS_AHEAD);
            givers.push(batch_giver);
            takers.push(printouts);
            let printing = Printing::new(sink.needs(), printer, printout_giver);
            let (settings, chosen) = (settings.clone(), chosen.clone());
            scope.spawn(move || {
                let mut table = Table::new(settings, chosen);
                table.set_patience(patience);
                table.take_share(index, count);
                spread::decode(batches, table, printing);
            });
        }
        let mut others = OtherThreads { givers, is_done };
        let reader = scope.spawn(move || read_all(merge, options, chosen, &mut others));
        let stop = StopOnDrop(is_done);
        let mut merger = Merger::new(takers);
        while merger.deliver_batch(sink) {
            is_done.store(sink.is_done(), Ordering::Relaxed);
        }
        // If a decoder has panicked, the other threads must neither wait for the merger nor go on.
        drop(merger);
        drop(stop);
        join(reader)
    })
}

fn patience(merge: &Merge) -> Patience {
    if merge.is_live() {
        Patience::Live
    } else {
        Patience::File
    }
}

fn join(reader: ScopedJoinHandle<'_, ReadOutcome>) -> ReadOutcome {
    reader
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Ends the reading also if the sink panics, since the scope waits for the reader.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

struct ThisThread<'a, 'sessions> {
    sessions: &'a mut Sessions<'sessions>,
    is_done: bool,
}

impl ThisThread<'_, '_> {
    fn decode(&mut self, batch: &Batch) {
        let Sessions { table, sink } = self.sessions;
        batch.deliver(table, *sink);
        if batch.flushes {
            sink.flush();
        }
        self.is_done = sink.is_done();
    }
}

impl Decoders for ThisThread<'_, '_> {
    fn count(&self) -> usize {
        1
    }

    fn take(&mut self, batches: &mut [Batch]) {
        for batch in batches {
            self.decode(batch);
        }
    }

    fn are_done(&self) -> bool {
        self.is_done
    }
}

struct OtherThreads<'a> {
    givers: Vec<Giver<Batch>>,
    is_done: &'a AtomicBool,
}

impl Decoders for OtherThreads<'_> {
    fn count(&self) -> usize {
        self.givers.len()
    }

    fn take(&mut self, batches: &mut [Batch]) {
        for (giver, batch) in self.givers.iter().zip(batches) {
            giver.give(batch);
        }
    }

    fn are_done(&self) -> bool {
        self.is_done.load(Ordering::Relaxed)
    }
}

#[cfg(test)]
#[test]
fn no_more_threads_are_at_work_than_were_asked_for() {
    for cores in 1..20 {
        for most in 1..20 {
            let threads = match Plan::for_cores(most, cores) {
                Plan::OneThread => 1,
                Plan::TwoThreads => 2,
                Plan::Decoders(count) => count + 2,
            };
            assert!(threads.min(cores) <= most, "{most} on {cores} cores");
        }
    }
    assert_eq!(Plan::for_cores(2, 2), Plan::Decoders(2));
}
