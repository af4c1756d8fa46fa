use std::io::IsTerminal;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};

use super::console::Console;
use super::options::Source;
use super::signals::stop_flag;
use super::status::Status;
use super::{input_summary, inputs};
use crate::source::ReadOptions;
use crate::tui::{App, Loader, Shared, browse};

/// A file without Telnet gets a message and not an empty browser, if that shows within this time.
const FIRST_SESSION: Duration = Duration::from_millis(500);

/// Browse the sessions screen by screen, with the timeline in step; `?` lists the keys
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope view capture.pcap
  sudo detscope view -i eth0 --port 23")]
pub struct Arguments {
    /// Start with passwords and the contents of hidden fields shown
    #[arg(long)]
    reveal: bool,
    #[command(flatten)]
    source: Source,
}

pub fn run(Arguments { reveal, source }: Arguments, console: &Console) -> Result<Status> {
    if !std::io::stdout().is_terminal() {
        bail!("view needs a terminal; `detscope screens` prints the same screens as text");
    }
    let (stop, settings) = (stop_flag()?, source.files.interpretation.settings());
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, stop.clone())?;
    let (merge, reading) = inputs::open(&source, console)?;
    let (is_live, reading) = (
        merge.is_live(),
        ReadOptions {
            stop: stop.clone(),
            ..reading
        },
    );
    let library = Shared::new(settings).context("cannot make a temporary file")?;
    let (loader, chosen) = (Loader(library.clone()), source.files.sessions.clone());
    let loading = thread::spawn(move || loader.load(merge, reading, &chosen));
    let (started, is_empty) = (Instant::now(), || library.lock().shelves.is_empty());
    while is_empty() && !loading.is_finished() && started.elapsed() < FIRST_SESSION {
        thread::sleep(Duration::from_millis(2));
    }
    let has_nothing = loading.is_finished() && is_empty();
    let follows = is_live && !loading.is_finished() && (source.interface.is_some() || is_empty());
    let browsed = if has_nothing {
        Ok(())
    } else {
        browse(
            App::new(library.clone(), follows, reveal, console.has_color),
            &stop,
        )
    };
    stop.store(true, Ordering::Relaxed);
    let outcome = loading
        .join()
        .map_err(|_| anyhow!("reading the capture failed"))?;
    browsed.context("the browser failed")?;
    input_summary::print(&outcome, &source.files.sessions, console)
}
