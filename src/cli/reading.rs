//! Runs a report over a source, and tells the user what there is to know about the input.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};

use super::console::Console;
use super::options::Source;
use super::signals::stop_flag;
use super::status::Status;
use crate::base::counted;
use crate::capture::PcapngWriter;
use crate::capture::tap::{Selection, Tap};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::output::Report;
use crate::screen::{Form, Frame};
use crate::session::Sessions;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Sink, Summary};
use crate::source::{self, Merge, Outcome, Problem, ReadOptions};

const PROGRESS_DELAY: Duration = Duration::from_millis(700);
/// After this many, warnings about sessions are only counted.
const WARNINGS: u64 = 20;

pub fn open(source: &Source, console: &Console) -> Result<(Merge, ReadOptions)> {
    let (files, progress) = (&source.files, Arc::<AtomicU64>::default());
    let merge = match &source.interface {
        Some(name) => {
            let tap = Tap::open(
                name,
                &Selection {
                    ports: &files.ports,
                    hosts: &source.hosts,
                },
            );
            let tap = tap.map_err(|error| Problem {
                name: name.clone(),
                error,
            })?;
            Merge::of_tap(name, tap)
        }
        None if files.paths.is_empty() => {
            bail!("name a capture or a trace to read, or `-` for standard input; see --help")
        }
        None if files.paths.iter().any(|file| file.as_os_str() == "-")
            && std::io::stdin().is_terminal() =>
        {
            bail!("standard input is a terminal; pipe a capture into it")
        }
        None => Merge::of_files(&files.paths, progress.clone())?,
    };
    let recording = source
        .live
        .recording
        .create(&files.paths)?
        .map(PcapngWriter::new)
        .transpose()?;
    let reading = ReadOptions {
        ports: files.ports.clone(),
        recording,
        duration: source.live.duration,
        stop: Arc::default(),
        progress,
    };
    source
        .interface
        .iter()
        .for_each(|name| console.say(format_args!("listening on {name}")));
    Ok((merge, reading))
}

/// Stands between the sessions and a report, and takes care of standard error.
pub struct Attendant<'a> {
    report: &'a mut dyn Report,
    console: &'a Console,
    progress: Option<Progress>,
    warnings: u64,
    started: u64,
}

struct Progress {
    bar: ProgressBar,
    read: Arc<AtomicU64>,
    started: Instant,
}

impl<'a> Attendant<'a> {
    pub fn new(report: &'a mut dyn Report, console: &'a Console) -> Self {
        Attendant {
            report,
            console,
            progress: None,
            warnings: 0,
            started: 0,
        }
    }

    /// A bar would get in the way of results that go to the same terminal.
    fn show_progress(&mut self, source: &Source, read: Arc<AtomicU64>, uses_stdout: bool) {
        let total = source
            .files
            .paths
            .iter()
            .filter_map(|path| path.metadata().ok())
            .map(|metadata| metadata.len())
            .sum();
        if total > 0
            && !self.console.is_quiet
            && std::io::stderr().is_terminal()
            && !(uses_stdout && std::io::stdout().is_terminal())
        {
            let style =
                ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left")
                    .expect("a valid template");
            self.progress = Some(Progress {
                bar: ProgressBar::new(total).with_style(style),
                read,
                started: Instant::now(),
            });
        }
    }

    fn warn(&mut self, session: u64, text: &str) {
        self.warnings += 1;
        if self.warnings <= WARNINGS && !self.console.is_quiet {
            let say = || self.console.say(format_args!("session {session}: {text}"));
            self.progress
                .as_ref()
                .map_or_else(say, |progress| progress.bar.suspend(say));
        }
    }

    pub fn conclude(&mut self) -> Result<()> {
        self.progress
            .take()
            .into_iter()
            .for_each(|progress| progress.bar.finish_and_clear());
        let remark = self.report.conclude().filter(|_| self.started > 0);
        self.console.finish(self.report.out())?;
        if self.warnings > WARNINGS {
            self.console.remark(format_args!(
                "and {} more like these; `detscope check` lists them",
                self.warnings - WARNINGS
            ));
        }
        remark
            .into_iter()
            .for_each(|remark| self.console.remark(remark));
        Ok(())
    }
}

impl Sink for Attendant<'_> {
    fn needs(&self) -> Needs {
        self.report.needs()
    }

    fn start(&mut self, start: &SessionStart) {
        self.started += 1;
        self.report.start(start);
    }

    fn event(&mut self, event: &Event<'_>) {
        self.report.event(event);
    }

    fn finding(&mut self, finding: &Finding) {
        if !self.report.lists_findings() && finding.rule.affects_reading() {
            self.warn(finding.session, &finding.message);
        }
        self.report.finding(finding);
    }

    fn frame(&mut self, frame: &Frame) {
        self.report.frame(frame);
    }

    fn form(&mut self, form: &Form) {
        self.report.form(form);
    }

    fn line(&mut self, session: u64, text: &str) {
        self.report.line(session, text);
    }

    fn end(&mut self, summary: &Summary) {
        let needs = self.needs();
        if let Some(undrawn) = summary
            .protocol
            .undrawn()
            .filter(|_| needs.frames != Frames::None || needs.transcript)
        {
            self.warn(
                summary.start.session,
                &format!("{undrawn}; `detscope decode` shows their records as text"),
            );
        }
        self.report.end(summary);
    }

    fn flush(&mut self) {
        self.report.flush();
        self.report.out().send();
    }

    fn is_done(&mut self) -> bool {
        if let Some(progress) = self
            .progress
            .as_ref()
            .filter(|progress| progress.started.elapsed() > PROGRESS_DELAY)
        {
            progress
                .bar
                .set_position(progress.read.load(Ordering::Relaxed));
        }
        self.report.out().has_failed() || self.report.is_done()
    }
}

pub fn run(
    source: &Source,
    settings: Settings,
    report: &mut dyn Report,
    console: &Console,
) -> Result<Status> {
    Ok(run_to(source, settings, report, console, true)?.0)
}

pub fn run_to(
    source: &Source,
    settings: Settings,
    report: &mut dyn Report,
    console: &Console,
    uses_stdout: bool,
) -> Result<(Status, Outcome)> {
    let stop = stop_flag()?;
    let (merge, reading) = open(source, console)?;
    let reading = ReadOptions {
        stop: stop.clone(),
        ..reading
    };
    let is_live = merge.is_live();
    let mut attendant = Attendant::new(report, console);
    attendant.show_progress(source, reading.progress.clone(), uses_stdout);
    let outcome = source::read(
        merge,
        reading,
        &mut Sessions::new(settings, &source.files.sessions, &mut attendant),
    );
    attendant.conclude()?;
    if stop.load(Ordering::Relaxed) && !is_live {
        return Ok((Status::Interrupted, outcome));
    }
    Ok((tell(&outcome, &source.files.sessions, console)?, outcome))
}

pub fn tell(outcome: &Outcome, chosen: &[u64], console: &Console) -> Result<Status> {
    let Outcome {
        counts,
        sessions,
        problems,
        dropped,
        is_complete,
    } = outcome;
    let (skipped, packets) = (
        counts.skipped().join(", "),
        counted(counts.packets, "packet"),
    );
    let has_failed = problems.iter().any(|problem| !problem.is_warning());
    if *sessions == 0 && counts.packets == 0 {
        if *is_complete && !has_failed {
            console.say("the input holds no packets");
        }
    } else if *sessions == 0 {
        let held = if skipped.is_empty() {
            String::new()
        } else {
            format!(": {skipped}")
        };
        let port = counts
            .busiest_other_port()
            .map_or("P".into(), |port| port.to_string());
        console.say(format_args!(
            "no Telnet in {packets}{held}. If it runs on another port, name that with --port {port}"
        ));
    } else if counts.may_hide_telnet() {
        console.warning(format_args!("skipped {skipped}"));
    } else if !skipped.is_empty() {
        console.remark(format_args!("skipped {skipped}"));
    }
    if counts.evicted > 0 {
        console.warning(format_args!(
            "{} given up to stay within the limit on open connections",
            counted(counts.evicted, "connection")
        ));
    }
    dropped
        .iter()
        .for_each(|dropped| console.say(format_args!("{packets} seen, {dropped} dropped")));
    for problem in problems {
        if problem.is_warning() {
            console.warning(problem)
        } else {
            console.error(problem)
        }
    }
    if let Some(missing) = chosen
        .iter()
        .find(|&chosen| chosen > sessions)
        .filter(|_| *is_complete && !has_failed)
    {
        bail!(
            "there is no session {missing}: the capture has {}",
            counted(*sessions, "session")
        );
    }
    Ok(if has_failed {
        Status::Trouble
    } else {
        Status::Done
    })
}
