//! The options of `serve`.

use std::time::Duration;

use crate::cli::options::{FileArguments, Listening, TlsToClients, parse_seconds};
use crate::cli::playing::Playing;

/// Play the server's side to any client, or stand in for the host
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope serve capture.pcap --listen 2323
  detscope serve capture.pcap --listen 2323 --once --keep-going --speed 1
  detscope serve recordings/ --listen 2323 --any-order --any Quantity")]
pub struct Arguments {
    /// Answer by the client's screen and input, from all the sessions, in any order
    #[arg(long, conflicts_with = "keep_going")]
    pub any_order: bool,
    /// Accept any value in the field, or at the prompt, with this label; may repeat
    #[arg(long, value_name = "LABEL", requires = "any_order")]
    pub any: Vec<String>,
    /// How long to wait for the client, each time [default: 60, and no limit with --any-order]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    #[command(flatten)]
    pub listening: Listening,
    #[command(flatten)]
    pub files: FileArguments,
    #[command(flatten)]
    pub playing: Playing,
    #[command(flatten)]
    pub tls: TlsToClients,
}
