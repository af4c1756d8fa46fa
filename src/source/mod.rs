//! Drives the pipeline: takes files, pipes or a tap, and feeds their packets to the sessions in time order.

mod courier;
mod feed;
mod merge;

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use courier::Courier;
pub use feed::{Feed, Named};
pub use merge::Merge;

use crate::base::Time;
use crate::capture::{Error, PcapngWriter, Step};
use crate::net::{Census, Tracker};
use crate::session::Sessions;

/// A pipe whose packets are this recent is taken to be live, so that its silence means time passing.
const RECENT: Duration = Duration::from_secs(5);
/// How many records pass between looks at the clock, the signals and the output.
const BATCH: u32 = 64;
const IDLE_INTERVAL: Duration = Duration::from_millis(40);
/// How long a live source is still read after the stop, for the packets that were waiting already.
const DRAIN: Duration = Duration::from_millis(500);
const FLUSH_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Reading {
    /// Taken for Telnet, beside port 23.
    pub ports: Vec<u16>,
    pub recording: Option<PcapngWriter<Box<dyn Write + Send>>>,
    pub duration: Option<Duration>,
    pub stop: Arc<AtomicBool>,
    /// Bytes read from files.
    pub progress: Arc<AtomicU64>,
}

/// What went wrong with an input, and its name.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {error}")]
pub struct Problem {
    pub name: String,
    pub error: Error,
}

impl Problem {
    /// A last record cut short loses nothing that was captured whole.
    pub fn is_warning(&self) -> bool {
        matches!(
            self.error,
            Error::CutShort { .. } | Error::LineCutShort { .. }
        )
    }
}

pub struct Outcome {
    pub census: Census,
    pub sessions: u64,
    pub problems: Vec<Problem>,
    /// For a tap, the packets that the kernel had no room for.
    pub dropped: Option<u64>,
    /// Whether the input was read to its end.
    pub is_complete: bool,
}

/// Reads and reassembles on a second thread, while this one decodes.
pub fn read(merge: Merge, reading: Reading, sessions: &mut Sessions<'_>) -> Outcome {
    let ((courier, mailbox), is_done, is_recording) = (
        courier::connect(),
        AtomicBool::new(false),
        reading.recording.is_some(),
    );
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| reassemble(merge, reading, courier, &is_done));
        mailbox.deliver(sessions, |sessions| {
            is_done.store(
                sessions.sink.is_done() || (sessions.has_ended_all_chosen() && !is_recording),
                Ordering::Relaxed,
            )
        });
        reader
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn reassemble(
    mut merge: Merge,
    mut reading: Reading,
    mut courier: Courier,
    is_done: &AtomicBool,
) -> Outcome {
    let courier = &mut courier;
    let mut tracker = Tracker::new(&reading.ports);
    let [started, mut flushed, mut idled, mut running] = [Instant::now(); 4];
    let (mut number, mut is_live, mut latest) = (0, false, None);
    let mut failure = None;
    let is_complete = 'reading: loop {
        let mut is_waiting = false;
        for _ in 0..BATCH {
            let feed = match merge.advance(courier) {
                (Step::Record, Some(feed)) => feed,
                (Step::End, _) => break 'reading true,
                _ => {
                    is_waiting = true;
                    break;
                }
            };
            let Some((packet, step)) = feed.packet() else {
                feed.deliver_trace(courier);
                continue;
            };
            (number, latest) = (number + step, Some(packet.time));
            if let Some(recording) = &mut reading.recording {
                failure = failure.or(recording.write(&packet).err());
            }
            tracker.packet(&packet, number, courier);
        }
        if is_waiting && idled.elapsed() > IDLE_INTERVAL {
            idled = Instant::now();
            let now = Time::now();
            is_live = latest.take().map_or(is_live, |time| {
                now.since(time).max(time.since(now)) < RECENT
            });
            if is_live {
                tracker.idle(now, courier);
                courier.idle(now);
            }
        }
        if is_waiting || flushed.elapsed() > FLUSH_INTERVAL {
            failure = failure.or(reading
                .recording
                .as_mut()
                .and_then(|recording| recording.flush().err()));
            courier.send(merge.is_live());
            flushed = Instant::now();
        }
        let is_over = reading.stop.load(Ordering::Relaxed)
            || reading
                .duration
                .is_some_and(|duration| started.elapsed() >= duration);
        if !is_over {
            running = Instant::now();
        }
        if (is_over && (is_waiting || !merge.is_live() || running.elapsed() > DRAIN))
            || failure.is_some()
            || is_done.load(Ordering::Relaxed)
        {
            break false;
        }
    };
    let census = tracker.finish(courier);
    let (mut problems, dropped) = merge.finish(courier);
    let failure = failure.or(reading
        .recording
        .as_mut()
        .and_then(|recording| recording.finish().err()));
    problems.extend(failure.map(|error| Problem {
        name: "the recording".into(),
        error: error.into(),
    }));
    courier.send(false);
    Outcome {
        census,
        sessions: courier.sessions,
        problems,
        dropped,
        is_complete,
    }
}
