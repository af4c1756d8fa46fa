//! Runs the tests: one thread reads and plans them, several play them, and ours reports.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{Receiver, Sender, channel, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

use super::planner::{Job, Planner};
use super::recordings::{SuiteReader, read_one};
use super::tally::{Done, Tally};
use super::tester::Tester;
use crate::cli::console::Console;

const PROGRESS_TEMPLATE: &str = "{wide_bar} {pos}/{len} tests";

pub fn run(
    tester: &Tester<'_>,
    mut planner: Planner<'_>,
    console: &Console,
    tally: &mut Tally<'_>,
) -> Result<()> {
    let arguments = tester.arguments;
    let reader = arguments
        .each
        .then(|| SuiteReader::new(arguments, tester.stop.clone()))
        .transpose()?;
    let single = (!arguments.each)
        .then(|| read_one(arguments, console))
        .transpose()?;
    let bar = progress_bar(tester, console);
    let (job_sender, jobs) = sync_channel(0);
    let jobs = Mutex::new(jobs);
    let (done_sender, all_done) = channel();
    let bar = &bar;
    let plan = move || {
        let mut count = 0;
        let mut send = |job| {
            count += 1;
            bar.set_length(count.max(bar.length().unwrap_or(0)));
            // The receiver lasts as long as we do.
            let _ = job_sender.send(job);
        };
        if let Some(recorded) = single {
            planner.add(recorded, &mut send);
        }
        if let Some(reader) = reader {
            let warn = |text| bar.suspend(|| console.warning(text));
            reader.read(&warn, &mut |recorded| planner.add(recorded, &mut send));
        }
        planner.finish()
    };
    let planned = thread::scope(|scope| {
        let planning = scope.spawn(plan);
        for sender in std::iter::repeat_n(done_sender, arguments.jobs.into()) {
            scope.spawn(|| play_jobs(tester, &jobs, sender));
        }
        for done in all_done {
            bar.suspend(|| tally.add(done));
            bar.inc(1);
        }
        planning
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    bar.finish_and_clear();
    planned
}

/// It starts with the runs of a test for each file, and grows as further tests are found.
fn progress_bar(tester: &Tester<'_>, console: &Console) -> ProgressBar {
    let arguments = tester.arguments;
    if !arguments.is_suite() || console.is_quiet || !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let files = match arguments.files.paths() {
        Ok(paths) if arguments.each => paths.len() as u64,
        _ => 1,
    };
    let style = ProgressStyle::with_template(PROGRESS_TEMPLATE).expect("a valid template");
    let bar = ProgressBar::new(files * arguments.repeat.unwrap_or(1)).with_style(style);
    bar.tick();
    bar
}

fn play_jobs(tester: &Tester<'_>, jobs: &Mutex<Receiver<Job>>, sender: Sender<Done>) {
    let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).recv();
    while let Ok(Job {
        name,
        test,
        cautions,
    }) = next_job()
    {
        if !tester.is_stopped() {
            let result = test.and_then(|test| tester.test(&test));
            let _ = sender.send(Done {
                name,
                result,
                cautions,
            });
        }
    }
}
