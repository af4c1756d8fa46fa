//! The `view` command.

use std::io::IsTerminal;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};

use super::console::Console;
use super::options::SourceArguments;
use super::signals::stop_flag;
use super::status::Status;
use super::{input_summary, inputs};
use crate::base::Time;
use crate::tui::{App, BrowserOptions, Loader, SharedStore, browse};

/// A file without Telnet gets a message and not an empty browser, if that shows within this time.
const FIRST_SESSION_TIMEOUT: Duration = Duration::from_millis(500);
/// A pipe with packets this recent, or one that pauses this long, comes from a live source.
const RECENT: Duration = Duration::from_secs(60);
const PAUSE: Duration = Duration::from_millis(300);
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// Browse the sessions screen by screen, with the timeline in step; `?` lists the keys
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope view capture.pcap
  sudo detscope view -i eth0 --port 23")]
pub struct Arguments {
    #[command(flatten)]
    source: SourceArguments,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    if !std::io::stdout().is_terminal() {
        bail!("view needs a terminal; `detscope screens` prints the same screens as text");
    }
    let source = &arguments.source;
    let mut settings = source.files.interpretation.settings();
    // The browser is told apart, since a key changes it.
    let reveal = std::mem::take(&mut settings.reveal);
    let stop = stop_flag()?;
    let (merge, mut options) = inputs::open(source, console)?;
    options.stop = stop.clone();
    let is_live = merge.is_live();

    let store = SharedStore::new(settings).context("cannot make a temporary file")?;
    let loader = Loader(store.clone());
    let chosen_sessions = source.files.chosen();
    let loading = thread::spawn(move || loader.load(merge, options, chosen_sessions));
    let is_empty = || store.lock().sessions.is_empty();
    let started = Instant::now();
    while is_empty() && !loading.is_finished() && started.elapsed() < FIRST_SESSION_TIMEOUT {
        thread::sleep(POLL_INTERVAL);
    }

    let has_nothing = loading.is_finished() && is_empty();
    let is_still_live = is_live && !loading.is_finished();
    let follows = is_still_live && (source.interface.is_some() || is_happening_now(&store));
    let browsed = if has_nothing {
        Ok(())
    } else {
        let options = BrowserOptions {
            follows,
            reveal,
            has_color: console.has_color,
        };
        browse(App::new(store.clone(), options), &stop)
    };
    stop.store(true, Ordering::Relaxed);
    let outcome = loading
        .join()
        .map_err(|_| anyhow!("reading the capture failed"))?;
    browsed.context("the browser failed")?;
    input_summary::print(&outcome, &source.files.chosen(), console)
}

/// Tells a live source behind a pipe from a file that is being piped in.
fn is_happening_now(store: &SharedStore) -> bool {
    let latest = || {
        let store = store.lock();
        store
            .sessions
            .get(store.last_active)
            .map(|session| session.latest)
    };
    let Some(first) = latest() else {
        return true;
    };
    if Time::now().since(first.time) < RECENT {
        return true;
    }
    thread::sleep(PAUSE);
    let second = latest();
    thread::sleep(PAUSE / 3);
    store.lock().is_loading && latest() == second
}
