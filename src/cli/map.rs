//! The `map` command.

use anyhow::{Result, bail};

use super::console::Console;
use super::options::SourceArguments;
use super::reading;
use super::status::Status;
use crate::base::limits;
use crate::output::map::{MapFormat, MapReport};

/// List an application's distinct screens, and the steps between them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope map captures/
  detscope map captures/ --host 192.0.2.20 --json
  detscope map capture.pcap --dot | dot -Tsvg > map.svg")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// Write a graph for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    #[command(flatten)]
    source: SourceArguments,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let format = if arguments.json {
        MapFormat::Json
    } else if arguments.dot {
        MapFormat::Dot
    } else {
        MapFormat::Tables
    };
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let mut report = MapReport::new(console.out(), format);
    let status = reading::run(source, settings, &mut report, console)?;
    if report.is_partial() {
        bail!(
            "the distinct screens and steps are past the limit of {} MiB, so this map is of the \
             input's start only; choose fewer sessions with --host or --session",
            limits::MAP_BYTES >> 20
        );
    }
    Ok(status)
}
