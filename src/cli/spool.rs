//! A writer that never waits. A thread passes its bytes on, as fast as their reader takes them.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::base::limits;
use crate::capture::io_message;

/// How often `drain` asks whether to stop.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// How long the reader is still waited for after a stop.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct Spool(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<SpoolState>,
    changed: Condvar,
}

#[derive(Default)]
struct SpoolState {
    writes: VecDeque<Vec<u8>>,
    /// Of those, and of the one that is being passed on.
    bytes: usize,
    /// Nothing more is taken after it, so that the output has no hole.
    failure: Option<SpoolError>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum SpoolError {
    #[error("its reader has gone")]
    ReaderGone,
    #[error("its reader is more than {} MiB behind", limits::SPOOLED_BYTES >> 20)]
    ReaderTooSlow,
    #[error("{0}")]
    Other(String),
}

impl Spool {
    pub fn new(writer: impl Write + Send + 'static) -> Spool {
        let spool = Spool(Arc::default());
        let own = spool.clone();
        thread::spawn(move || own.pass_on(writer));
        spool
    }

    fn lock(&self) -> MutexGuard<'_, SpoolState> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pass_on(&self, mut writer: impl Write) {
        loop {
            let waited = self
                .0
                .changed
                .wait_while(self.lock(), |state| state.writes.is_empty());
            let bytes = waited
                .unwrap_or_else(PoisonError::into_inner)
                .writes
                .pop_front()
                .unwrap_or_default();
            let written = writer.write_all(&bytes).and_then(|()| writer.flush());
            let mut state = self.lock();
            state.bytes -= cost(&bytes);
            if let Err(error) = written {
                let failure = match error.kind() {
                    io::ErrorKind::BrokenPipe => SpoolError::ReaderGone,
                    _ => SpoolError::Other(io_message(&error)),
                };
                *state = SpoolState {
                    failure: Some(failure),
                    ..SpoolState::default()
                };
                return;
            }
        }
    }

    pub fn failure(&self) -> Option<SpoolError> {
        self.lock().failure.clone()
    }

    /// Waits until the reader has taken everything, or until a while after a stop. Returns whether
    /// it has.
    pub fn drain(&self, is_stopped: &dyn Fn() -> bool) -> bool {
        let mut last_running = Instant::now();
        while self.lock().bytes > 0 {
            if !is_stopped() {
                last_running = Instant::now();
            } else if last_running.elapsed() > GRACE {
                return false;
            }
            thread::sleep(POLL_INTERVAL);
        }
        true
    }
}

fn cost(bytes: &[u8]) -> usize {
    bytes.len() + 2 * size_of::<Vec<u8>>()
}

/// Each write is taken whole, or dropped whole. `failure` says which.
impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.lock();
        if state.bytes > limits::SPOOLED_BYTES {
            state.failure.get_or_insert(SpoolError::ReaderTooSlow);
        }
        if state.failure.is_none() {
            state.bytes += cost(bytes);
            state.writes.push_back(bytes.into());
            self.0.changed.notify_one();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
