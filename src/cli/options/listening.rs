//! The options of the commands that wait for clients.

use std::net::{SocketAddr, TcpListener};
use std::sync::atomic::Ordering;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::Args;

use super::live::Live;
use crate::cli::addresses::listening_addresses;
use crate::cli::console::Console;
use crate::cli::signals::stop_flag;
use crate::live::Listener;

#[derive(Args)]
pub struct Listening {
    /// Where to listen, as ADDRESS:PORT; a bare port is on loopback only
    #[arg(long, value_name = "ADDR", help_heading = "Live")]
    listen: String,
    /// End after the first connection
    #[arg(long, help_heading = "Live")]
    once: bool,
    #[command(flatten)]
    pub live: Live,
}

impl Listening {
    /// Binds the first address that can be had, trying IPv4 before IPv6.
    pub fn bind(&self) -> Result<Listener> {
        let mut addresses = listening_addresses(&self.listen)?;
        addresses.sort_by_key(SocketAddr::is_ipv6);
        let socket = TcpListener::bind(&addresses[..])
            .with_context(|| format!("cannot listen on {}", addresses[0]))?;
        Ok(Listener {
            socket,
            is_once: self.once,
        })
    }

    /// Says that we are ready. Returns a test for Ctrl-C and for the end of `--duration`.
    pub fn announce(
        &self,
        listener: &Listener,
        console: &Console,
    ) -> Result<impl Fn() -> bool + Sync + use<>> {
        let stop = stop_flag()?;
        let started = Instant::now();
        let duration = self.live.duration;
        console.say(format_args!("listening on {}", listener.address()?));
        self.live.recording.announce(console);
        Ok(move || {
            let is_time_up = duration.is_some_and(|duration| started.elapsed() >= duration);
            is_time_up || stop.load(Ordering::Relaxed)
        })
    }
}
