//! The `sessions` command.

use anyhow::Result;

use super::console::Console;
use super::options::{ListChoice, SourceArguments, UserChoice};
use super::reading;
use super::status::Status;
use crate::output::sessions::SessionTable;

/// List the Telnet sessions
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope sessions capture.pcap
  detscope sessions rotated-*.pcap.gz --port 2323 --json")]
pub struct Arguments {
    #[command(flatten)]
    list: ListChoice,
    #[command(flatten)]
    users: UserChoice,
    #[command(flatten)]
    source: SourceArguments,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let mut report = SessionTable::new(
        console.out(),
        arguments.list.format(),
        source.files.paths()?,
        arguments.users.users(),
    );
    reading::run(source, settings, &mut report, console)
}
