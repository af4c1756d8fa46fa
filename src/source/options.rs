//! How the inputs are to be read.

use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

use super::key_file::KeyFile;
use crate::capture::PcapngWriter;
use crate::net::{KeyLog, NetOptions};

#[derive(Default)]
pub struct ReadOptions {
    pub net: NetOptions,
    pub keys: KeyLog,
    /// Where more of them may come from, while a live source is read.
    pub key_file: Option<KeyFile>,
    pub recording: Option<PcapngWriter<Box<dyn Write + Send>>>,
    pub duration: Option<Duration>,
    /// Whether to go on after the chosen sessions, to learn the span of the whole input.
    pub needs_span: bool,
    /// How many may be at work at once. `None` is one for each core.
    pub threads: Option<NonZeroUsize>,
    pub stop: Arc<AtomicBool>,
    /// Bytes read from files.
    pub progress: Arc<AtomicU64>,
}
