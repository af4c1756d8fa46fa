use anyhow::Result;

use super::console::Console;
use super::options::Source;
use super::reading;
use super::status::Status;
use crate::output::forms::{FormFormat, Forms};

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

pub fn run(
    Arguments {
        json,
        csv,
        reveal,
        source,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let format = match (json, csv) {
        (true, _) => FormFormat::Json,
        (_, true) => FormFormat::Csv,
        _ => FormFormat::Text,
    };
    reading::run(
        &source,
        source.files.interpretation.settings_with_reveal(reveal),
        &mut Forms::new(console.out(), format),
        console,
    )
}
