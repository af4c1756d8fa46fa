//! Opens the files or the interface that the options name, and the recording.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::console::Console;
use super::options::{FileArguments, SourceArguments};
use crate::base::paths::is_standard_stream;
use crate::capture::PcapngWriter;
use crate::capture::tap::{KernelFilter, Tap};
use crate::source::{Merge, Problem, ReadOptions};

pub fn open(source: &SourceArguments, console: &Console) -> Result<(Merge, ReadOptions)> {
    let mut options = source.files.read_options()?;
    let merge = match &source.interface {
        Some(name) => open_interface(name, source)?,
        None => Merge::of_files(named_files(&source.files)?)?,
    };
    let recording = &source.live.recording;
    let file = recording.create(&source.files.inputs(), console)?;
    options.recording = file.map(PcapngWriter::new);
    if let Some(name) = &source.interface {
        console.say(format_args!("listening on {name}"));
    }
    recording.announce(console);
    options.duration = source.live.duration;
    Ok((merge, options))
}

fn open_interface(name: &str, source: &SourceArguments) -> Result<Merge, Problem> {
    let selection = KernelFilter {
        ports: &source.files.ports,
        hosts: &source.files.hosts,
    };
    let tap = Tap::open(name, &selection).map_err(|error| Problem {
        name: name.into(),
        error,
    })?;
    Ok(Merge::of_tap(name, tap))
}

/// Fails unless there is something to read.
pub fn named_files(files: &FileArguments) -> Result<&[PathBuf]> {
    let paths = files.paths()?;
    if paths.is_empty() {
        bail!("name a capture or a trace to read, or `-` for standard input; see --help");
    }
    let reads_stdin = paths.iter().any(|path| is_standard_stream(path));
    if reads_stdin && io::stdin().is_terminal() {
        bail!("standard input is a terminal; pipe a capture into it");
    }
    Ok(paths)
}
