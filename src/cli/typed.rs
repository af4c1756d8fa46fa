//! The `typed` command.

use anyhow::Result;

use super::console::Console;
use super::options::{ListChoice, RowChoice, SourceArguments};
use super::reading;
use super::status::Status;
use crate::output::typed::Typed;

/// List each line entered in an ordinary session, with its time and prompt
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope typed capture.pcap
  detscope typed captures/ --user root --grep wget
  detscope typed capture.pcap --csv > commands.csv")]
pub struct Arguments {
    #[command(flatten)]
    list: ListChoice,
    #[command(flatten)]
    rows: RowChoice,
    #[command(flatten)]
    source: SourceArguments,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let mut report = Typed::new(
        console.out(),
        arguments.list.format(),
        source.files.paths()?,
        arguments.rows.filter(),
    );
    reading::run(source, settings, &mut report, console)
}
