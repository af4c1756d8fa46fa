//! The `proxy` command.

use std::net::SocketAddr;

use anyhow::{Context, Result, bail};

use super::addresses::target_addresses;
use super::console::Console;
use super::console_sink::ConsoleSink;
use super::decode::TimelineOptions;
use super::options::{Interpretation, Listening};
use super::status::Status;
use crate::live::{Proxy, Recorder};
use crate::session::Sessions;

/// Relay clients to a server, and decode as it goes; needs no privileges
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope proxy --listen 2323 --to mainframe:23 -w today.pcapng
  detscope proxy --listen 2323 --to mainframe:23 --json | detscope screens -")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(long, value_name = "ADDR")]
    to: String,
    #[command(flatten)]
    timeline: TimelineOptions,
    #[command(flatten)]
    listening: Listening,
    #[command(flatten)]
    interpretation: Interpretation,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let listening = &arguments.listening;
    let server_addresses = target_addresses(&arguments.to)?;
    let listener = listening.bind()?;
    let own_address = listener.address()?;
    if server_addresses
        .iter()
        .any(|&address| reaches(address, own_address))
    {
        bail!("--to is the proxy's own address");
    }

    let recording = &listening.live.recording;
    let recorder = Recorder::new(recording.create(&[])?)?;
    let mut report = arguments.timeline.report(recording, console);
    let mut sink = ConsoleSink::new(&mut report, console);
    let mut sessions = Sessions::new(arguments.interpretation.settings(), &[], &mut sink);

    let is_stopped = listening.announce(&listener, console)?;
    let warn = |text| console.warning(text);
    let proxy = Proxy {
        listener,
        server_addresses,
    };
    let clients = proxy.run(&mut sessions, &recorder, &is_stopped, &warn);
    sink.conclude()?;
    recorder.finish().context("cannot write the recording")?;
    if clients.failed > 0 && clients.relayed == 0 {
        return Ok(Status::Trouble);
    }
    Ok(Status::Done)
}

/// Whether a connection to `target` would come to the socket that listens on `listening`.
fn reaches(target: SocketAddr, listening: SocketAddr) -> bool {
    let is_same_host = target.ip() == listening.ip()
        || (listening.ip().is_unspecified() && target.ip().is_loopback());
    is_same_host && target.port() == listening.port()
}
