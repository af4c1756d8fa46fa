use std::cell::Cell;

use anyhow::{Context, Result, bail};

use super::arguments::{Interpretation, Listening, target_addresses};
use super::console::Console;
use super::decode::TimelineOptions;
use super::reading::Attendant;
use super::status::Status;
use crate::live::{Proxy, Recorder, relay};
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

pub fn run(
    Arguments {
        to,
        timeline,
        listening,
        interpretation,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let (target, listener) = (target_addresses(&to)?, listening.bind()?);
    let own = listener.local_addr()?;
    if target.iter().any(|target| {
        target.port() == own.port()
            && (target.ip() == own.ip() || (own.ip().is_unspecified() && target.ip().is_loopback()))
    }) {
        bail!("--to is the proxy's own address");
    }
    let recorder = Recorder::new(listening.live.recording.create(&[])?)?;
    let mut report = timeline.report(listening.live.recording.path.is_some(), console);
    let mut attendant = Attendant::new(&mut report, console);
    let (is_stopped, has_failed) = (listening.announce(&listener, console)?, Cell::new(false));
    let warn = |text: String| {
        has_failed.set(true);
        console.warning(text);
    };
    let mut sessions = Sessions::new(interpretation.settings(false), &[], &mut attendant);
    let relayed = relay(
        Proxy {
            listener,
            target,
            is_once: listening.once,
        },
        &mut sessions,
        &recorder,
        &is_stopped,
        &warn,
    );
    attendant.conclude()?;
    recorder.finish().context("cannot write the recording")?;
    Ok(if has_failed.get() && relayed == 0 {
        Status::Trouble
    } else {
        Status::Done
    })
}
