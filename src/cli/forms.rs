//! The `forms` command.

use anyhow::Result;

use super::console::Console;
use super::options::{ListChoice, Source};
use super::reading;
use super::status::Status;
use crate::output::forms::Forms;

/// List what was entered on each DET form, by label
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope forms capture.pcap
  detscope forms capture.pcap --csv > entries.csv")]
#[command(mut_arg("csv", |csv| csv.help("Write CSV, with a row for each value")))]
pub struct Arguments {
    #[command(flatten)]
    list: ListChoice,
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
    let mut report = Forms::new(console.out(), arguments.list.format());
    reading::run(source, settings, &mut report, console)
}
