//! The `decode` command, and the options of its timeline, which `proxy` has too.

use anyhow::Result;

use super::console::Console;
use super::options::{PeriodChoice, SourceArguments};
use super::reading;
use super::status::Status;
use crate::base::Side;
use crate::output::decode::{Decode, DecodeLayout, EventFilter, TYPES};
use crate::output::{FileColumn, Out};
use crate::settings::Settings;

/// Show the timeline of events with their named fields, or dump it as a JSON trace
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope decode capture.pcap --session 2
  detscope decode capture.pcap --from client --type data,det --hex
  detscope decode capture.pcap --json > trace.jsonl
  detscope decode capture.pcap --json --reveal > lossless.jsonl
  sudo detscope decode -i eth0 --port 23 -w today.pcapng")]
pub struct Arguments {
    #[command(flatten)]
    timeline: TimelineOptions,
    #[command(flatten)]
    source: SourceArguments,
}

#[derive(clap::Args)]
pub struct TimelineOptions {
    /// Write the trace, as JSON Lines
    #[arg(long)]
    json: bool,
    /// Show each event's bytes as well
    #[arg(long, conflicts_with = "json")]
    hex: bool,
    /// Only what this side sent
    #[arg(long, value_name = "SIDE", help_heading = "Filtering")]
    from: Option<Side>,
    /// Only events of these types
    #[arg(
        long = "type",
        value_name = "TYPE",
        value_delimiter = ',',
        value_parser = TYPES,
        help_heading = "Filtering"
    )]
    types: Vec<String>,
    /// Only events with these names, such as FORMAT-DATA, NAWS, GA, WILL or a rule's id
    #[arg(
        long = "name",
        value_name = "NAME",
        value_delimiter = ',',
        help_heading = "Filtering"
    )]
    names: Vec<String>,
    #[command(flatten)]
    period: PeriodChoice,
}

impl TimelineOptions {
    pub fn report(self, out: Out, settings: &Settings, files: FileColumn) -> Decode {
        let filter = EventFilter {
            from: self.from,
            types: self.types,
            names: self.names,
            period: self.period.period(),
        };
        let layout = if self.json {
            DecodeLayout::Trace
        } else {
            DecodeLayout::Timeline {
                shows_hex: self.hex,
                files,
            }
        };
        Decode::new(out, layout, !settings.reveal, filter)
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let files = source.files.column()?;
    let mut report = arguments.timeline.report(console.out(), &settings, files);
    reading::run(source, settings, &mut report, console)
}
