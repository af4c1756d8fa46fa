use anyhow::Result;

use super::console::Console;
use super::options::Source;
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
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

pub fn run(Arguments { json, source }: Arguments, console: &Console) -> Result<Status> {
    reading::run(
        &source,
        source.files.interpretation.settings(),
        &mut SessionTable::new(console.out(), json),
        console,
    )
}
