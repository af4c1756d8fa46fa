//! The options of a run on live traffic: how long it lasts, and where it is recorded.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::Args;

use super::seconds::parse_seconds;
use crate::cli::paths::{cannot_write, is_standard_stream, refuse_overwriting};

const RECORDING_BUFFER_BYTES: usize = 256 * 1024;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Live")]
pub struct Live {
    #[command(flatten)]
    pub recording: Recording,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub duration: Option<Duration>,
}

#[derive(Args, Clone, Default)]
pub struct Recording {
    /// Record to this pcapng file, secrets included
    #[arg(
        short = 'w',
        long = "write",
        value_name = "FILE",
        help_heading = "Live"
    )]
    pub path: Option<PathBuf>,
}

impl Recording {
    /// Creates the file, if one is asked for. It may not be one of `inputs`.
    pub fn create(&self, inputs: &[PathBuf]) -> Result<Option<Box<dyn Write + Send>>> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        if is_standard_stream(path) {
            bail!("-w needs a file, since standard output has the results");
        }
        refuse_overwriting(path, inputs)?;
        let mut options = File::options();
        options.write(true).create(true).truncate(true);
        // Recordings hold passwords.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, crate::cli::paths::OWNER_ONLY);
        let file = options.open(path).with_context(|| cannot_write(path))?;
        let writer = BufWriter::with_capacity(RECORDING_BUFFER_BYTES, file);
        Ok(Some(Box::new(writer)))
    }
}
