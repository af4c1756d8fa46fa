//! The bar that shows how much of the input files has been read.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is done sooner shows no bar.
const DELAY: Duration = Duration::from_millis(700);
const TEMPLATE: &str = "{wide_bar} {bytes}/{total_bytes}, {eta} left";

pub struct Progress {
    bar: ProgressBar,
    bytes_read: Arc<AtomicU64>,
    started: Instant,
}

impl Progress {
    /// `None` if the inputs have no size, as pipes have not.
    pub fn new(paths: &[PathBuf], bytes_read: Arc<AtomicU64>) -> Option<Progress> {
        let total_bytes = paths
            .iter()
            .filter_map(|path| path.metadata().ok())
            .map(|metadata| metadata.len())
            .sum();
        if total_bytes == 0 {
            return None;
        }
        let style = ProgressStyle::with_template(TEMPLATE).expect("a valid template");
        Some(Progress {
            bar: ProgressBar::new(total_bytes).with_style(style),
            bytes_read,
            started: Instant::now(),
        })
    }

    pub fn update(&self) {
        if self.started.elapsed() > DELAY {
            self.bar
                .set_position(self.bytes_read.load(Ordering::Relaxed));
        }
    }

    /// Takes the bar away while `write` uses standard error.
    pub fn suspend(&self, write: impl FnOnce()) {
        self.bar.suspend(write);
    }

    pub fn clear(self) {
        self.bar.finish_and_clear();
    }
}
