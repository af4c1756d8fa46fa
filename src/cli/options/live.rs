//! The options of a run on live traffic: how long it lasts, and where it is recorded.

use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;

use super::seconds::parse_seconds;
use crate::base::paths::is_standard_stream;
use crate::cli::console::Console;
use crate::cli::recording_file::RecordingFile;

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
    /// Let the file that is written replace a capture or a trace
    #[arg(long, help_heading = "General")]
    pub force: bool,
}

impl Recording {
    /// The file, if one is asked for. It may not be one of `inputs`.
    pub fn create(
        &self,
        inputs: &[PathBuf],
        console: &Console,
    ) -> Result<Option<Box<dyn Write + Send>>> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        if is_standard_stream(path) {
            bail!("-w needs a file, since standard output has the results");
        }
        let file = RecordingFile::new(path, inputs, self.force, console)?;
        let writer = BufWriter::with_capacity(RECORDING_BUFFER_BYTES, file);
        Ok(Some(Box::new(writer)))
    }

    /// It comes after any line with `listening`, which scripts wait for.
    pub fn announce(&self, console: &Console) {
        if let Some(path) = &self.path {
            console.remark(format_args!(
                "recording to {}, which holds everything, secrets included",
                path.display()
            ));
        }
    }
}
