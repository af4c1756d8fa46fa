//! Runs a report over a source, from opening it to the summary of the input.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::console::Console;
use super::console_sink::ConsoleSink;
use super::options::SourceArguments;
use super::progress::Progress;
use super::signals::stop_flag;
use super::status::Status;
use super::{input_summary, inputs};
use crate::output::Report;
use crate::settings::Settings;
use crate::source::{self, ReadOutcome};

/// Where a report writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    Stdout,
    File,
}

/// For a report that writes to standard output.
pub fn run(
    source: &SourceArguments,
    settings: Settings,
    report: &mut dyn Report,
    console: &Console,
) -> Result<Status> {
    let (status, _) = run_to(
        Destination::Stdout,
        source,
        settings,
        report,
        stop_flag()?,
        console,
    )?;
    Ok(status)
}

pub fn run_to(
    destination: Destination,
    source: &SourceArguments,
    settings: Settings,
    report: &mut dyn Report,
    stop: Arc<AtomicBool>,
    console: &Console,
) -> Result<(Status, ReadOutcome)> {
    let (merge, mut options) = inputs::open(source, console)?;
    options.stop = stop.clone();
    options.needs_span = !report.moments().is_empty();
    let is_live = merge.is_live();

    let mut sink = ConsoleSink::new(report, &settings, console);
    if shows_progress(destination, console) {
        sink.progress = Progress::new(source.files.paths()?, options.progress.clone());
    }
    let chosen_sessions = &source.files.chosen();
    let outcome = source::read(merge, options, settings, chosen_sessions.clone(), &mut sink);
    if let Some(span) = outcome.span.filter(|_| outcome.is_all_read()) {
        sink.check_moments(span)?;
    }
    sink.report.take_outcome(&outcome);
    sink.conclude()?;

    // A signal is the ordinary way to end a live source.
    if stop.load(Ordering::Relaxed) && !is_live {
        return Ok((Status::Interrupted, outcome));
    }
    let status = input_summary::print(&outcome, chosen_sessions, console)?;
    Ok((status, outcome))
}

pub fn shows_progress(destination: Destination, console: &Console) -> bool {
    // A bar would get in the way of results that go to the same terminal.
    let has_results_on_terminal = destination == Destination::Stdout && io::stdout().is_terminal();
    !console.is_quiet && io::stderr().is_terminal() && !has_results_on_terminal
}
