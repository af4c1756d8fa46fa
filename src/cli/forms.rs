//! The `forms` command.

use anyhow::Result;

use super::console::Console;
use super::options::{ListChoice, RowChoice, SourceArguments};
use super::reading;
use super::status::Status;
use crate::output::forms::Forms;

/// List what was entered on each DET, 3270 or 5250 form, by label
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope forms capture.pcap
  detscope forms capture.pcap --csv > entries.csv")]
#[command(mut_args = describe_csv)]
pub struct Arguments {
    #[command(flatten)]
    list: ListChoice,
    #[command(flatten)]
    rows: RowChoice,
    #[command(flatten)]
    source: SourceArguments,
}

/// `mut_arg` would move the flag to the end of the help.
fn describe_csv(argument: clap::Arg) -> clap::Arg {
    if argument.get_id() == "csv" {
        argument.help("Write CSV, with a row for each value")
    } else {
        argument
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let mut report = Forms::new(
        console.out(),
        arguments.list.format(),
        source.files.paths()?,
        arguments.rows.filter(),
    );
    reading::run(source, settings, &mut report, console)
}
