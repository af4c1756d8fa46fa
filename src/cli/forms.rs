//! The `forms` command.

use anyhow::Result;

use super::console::Console;
use super::options::Source;
use super::reading;
use super::status::Status;
use crate::output::ListFormat;
use crate::output::forms::Forms;

/// List what was entered on each DET form, by label
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope forms capture.pcap
  detscope forms capture.pcap --csv > entries.csv")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// Write CSV, with a row for each value
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Show the contents of hidden fields
    #[arg(long)]
    reveal: bool,
    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source
        .files
        .interpretation
        .settings_with_reveal(arguments.reveal);
    let format = if arguments.json {
        ListFormat::Json
    } else if arguments.csv {
        ListFormat::Csv
    } else {
        ListFormat::Text
    };
    let mut report = Forms::new(console.out(), format);
    reading::run(source, settings, &mut report, console)
}
