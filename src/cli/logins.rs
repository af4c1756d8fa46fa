//! The `logins` command.

use anyhow::Result;

use super::console::Console;
use super::options::{ListChoice, RowChoice, SourceArguments};
use super::reading;
use super::status::Status;
use crate::output::logins::Logins;

/// List each attempt to log in, with its result and the evidence for that
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope logins capture.pcap
  detscope logins captures/ --user root --since 09:30:00
  detscope logins capture.pcap --reveal --csv > passwords.csv")]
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
    let mut report = Logins::new(
        console.out(),
        arguments.list.format(),
        source.files.paths()?,
        arguments.rows.filter(),
    );
    reading::run(source, settings, &mut report, console)
}
