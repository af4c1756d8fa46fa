//! Drives the pipeline: takes files, pipes or a tap, and feeds their packets to the sessions in time order.

mod feed;
mod merge;

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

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
        matches!(self.error, Error::CutShort { .. } | Error::LineCutShort { .. })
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

pub fn read(mut merge: Merge, mut reading: Reading, sessions: &mut Sessions<'_>) -> Outcome {
    let mut tracker = Tracker::new(&reading.ports);
    let (started, mut flushed) = (Instant::now(), Instant::now());
    let (mut number, mut is_live, mut latest) = (0, false, None);
    let mut failure = None;
    let is_complete = 'reading: loop {
        let mut is_waiting = false;
        for _ in 0..BATCH {
            let feed = match merge.advance(sessions) {
                (Step::Record, Some(feed)) => feed,
                (Step::End, _) => break 'reading true,
                _ => {
                    is_waiting = true;
                    break;
                }
            };
            let Some((packet, step)) = feed.packet() else {
                feed.deliver_trace(sessions);
                continue;
            };
            (number, latest) = (number + step, Some(packet.time));
            if let Some(recording) = &mut reading.recording {
                failure = failure.or(recording.write(&packet).err());
            }
            tracker.packet(&packet, number, sessions);
        }
        if is_waiting {
            let now = Time::now();
            is_live = latest.take().map_or(is_live, |time| now.since(time).max(time.since(now)) < RECENT);
            if is_live {
                tracker.idle(now, sessions);
                sessions.idle(now);
            }
        }
        if is_waiting || (merge.is_live() && flushed.elapsed() > FLUSH_INTERVAL) {
            failure = failure.or(reading.recording.as_mut().and_then(|recording| recording.flush().err()));
            sessions.sink.flush();
            flushed = Instant::now();
        }
        let is_over = reading.stop.load(Ordering::Relaxed)
            || reading.duration.is_some_and(|duration| started.elapsed() >= duration);
        if is_over
            || failure.is_some()
            || (sessions.is_done() && (reading.recording.is_none() || sessions.sink.is_done()))
        {
            break false;
        }
    };
    let census = tracker.finish(sessions);
    let (mut problems, dropped) = merge.finish(sessions);
    let failure = failure.or(reading.recording.as_mut().and_then(|recording| recording.finish().err()));
    problems.extend(failure.map(|error| Problem { name: "the recording".into(), error: error.into() }));
    Outcome { census, sessions: sessions.found, problems, dropped, is_complete }
}
