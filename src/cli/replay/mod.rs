//! The `replay` command.

mod ignore_files;
mod junit_file;
mod suite;
mod tester;
mod text_file;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use regex::Regex;

use super::addresses::target_addresses;
use super::console::Console;
use super::options::{Files, Recording, TlsToServer, parse_seconds};
use super::playing::Playing;
use super::signals::stop_flag;
use super::status::Status;
use super::{inputs, message_with_causes};
use crate::base::{Side, counted};
use crate::live::Recorder;
use crate::output::decode::{EventPrinter, Filter, Layout};
use crate::output::junit::TestCase;
use crate::output::masked::{masked_in_report, masked_text};
use crate::output::{FileColumn, Moment};
use crate::replay::{FormReader, LearnedRule, Region, Rules, Script, Setting};
use crate::secrets::Redactor;
use crate::sink::{Decoded, Printer};
use ignore_files::Lesson;
use junit_file::JunitFile;
pub use junit_file::report_bad_usage;
use suite::Suite;
use tester::{Prepared, Tested, Tester, prepare};
use values::Values;

/// Play the client's side against a server, and compare the screens with the recorded ones
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope replay capture.pcap --to testhost:23
  detscope replay capture.pcap --to 2323 --set 'Part=M10 washer' --ignore '\\d\\d:\\d\\d:\\d\\d'
  detscope replay masked.jsonl --to 2323 --set-env Password=APP_PASSWORD --stop-before '^exit$'
  detscope replay status.pcapng --to 2323 --learn status.ignore
  detscope replay --each tests/ --to testhost:23 --jobs 4 --junit report.xml")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(long, value_name = "ADDR", required_unless_present = "dry_run")]
    to: Option<String>,
    /// Show what would be sent, and connect to nothing
    #[arg(long)]
    dry_run: bool,
    /// How long to wait for the server, each time
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// How long one whole replay may take
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    deadline: Option<Duration>,
    /// End before the first line or field value that matches
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    stop_before: Option<Regex>,
    /// End at this time in the recording: RFC 3339, HH:MM:SS in UTC, or seconds from its start
    #[arg(long, value_name = "TIME", help_heading = "Input")]
    until: Option<Moment>,
    /// Let text that matches this regular expression differ; may repeat
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Comparing"
    )]
    ignore: Vec<Regex>,
    /// Let this part of the screen differ; may repeat
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT", help_heading = "Comparing")]
    ignore_region: Vec<Region>,
    /// Let what the rules in this file name differ; may repeat
    #[arg(long, value_name = "FILE", help_heading = "Comparing")]
    ignore_file: Vec<PathBuf>,
    /// Add rules to this file for the times, counters and addresses that differ
    #[arg(long, value_name = "FILE", conflicts_with_all = ["dry_run", "keep_going"], help_heading = "Comparing")]
    learn: Option<PathBuf>,
    /// Make every session of every file a test; NAME.ignore beside a file is read with it
    #[arg(long, conflicts_with = "dry_run", help_heading = "Suites")]
    each: bool,
    /// Play this many tests at once
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Suites")]
    jobs: u16,
    /// Also write the report as JUnit XML
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "dry_run",
        help_heading = "Suites"
    )]
    junit: Option<PathBuf>,
    #[command(flatten)]
    values: Values,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    tls: TlsToServer,
}

impl Arguments {
    /// The captures, and the files of keys and of values.
    fn sources(&self) -> Vec<PathBuf> {
        let mut paths = self.files.inputs();
        paths.extend(self.values.files());
        paths.extend(self.tls.files());
        paths
    }

    fn ignore_files(&self) -> Vec<PathBuf> {
        let mut paths = self.ignore_file.clone();
        if self.each {
            let captures = self.files.paths().unwrap_or_default();
            paths.extend(
                captures
                    .iter()
                    .filter_map(|capture| ignore_files::beside(capture)),
            );
        }
        paths
    }

    /// All the files that are read, and so must not be written.
    fn inputs(&self) -> Vec<PathBuf> {
        [self.sources(), self.ignore_files()].concat()
    }

    /// What the one test is called, or the run.
    fn name(&self) -> String {
        let names: Vec<_> = self
            .files
            .names
            .iter()
            .map(|name| name.display().to_string())
            .collect();
        names.join(" ")
    }
}

/// Of the tests so far.
#[derive(Default)]
struct Results {
    cases: Vec<TestCase>,
    learned: Vec<LearnedRule>,
    masked: u64,
    /// Of a single test, once it has been loaded and until it has been played.
    pending_session: Option<u64>,
}

impl Results {
    fn add(&mut self, file: &str, tested: Tested) {
        let played = tested.played(None);
        self.cases.push(TestCase::of(file, &played));
        self.masked += played.verdict.masked_count();
        self.learned.extend(tested.learned);
        self.pending_session = None;
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let Some(target) = arguments.to.as_deref().filter(|_| !arguments.dry_run) else {
        let script = arguments
            .playing
            .load(&arguments.files, Side::Client, console)?;
        let prepared = prepare_one(script, &arguments, &arguments.values.settings()?, console)?;
        return dry_run(
            prepared.script,
            arguments.files.column()?,
            &arguments.playing,
            console,
        );
    };
    // The files come before the connection, so that a bad path sends the server nothing.
    let name = arguments.name();
    let begin = |path: &PathBuf| JunitFile::begin(path, &name, arguments.inputs());
    let junit_file = arguments.junit.as_ref().map(begin).transpose()?;
    let mut results = Results::default();
    let status = replay(&arguments, target, console, &mut results);
    if let Err(error) = &status {
        results.cases.push(TestCase::error(
            &name,
            results.pending_session,
            message_with_causes(error),
        ));
    }
    if let Some(text) = masked_in_report(results.masked) {
        console.remark(text);
    }
    if let Some(file) = junit_file {
        file.write(&results.cases)?;
    }
    status
}

fn prepare_one(
    script: Script,
    arguments: &Arguments,
    settings: &[Setting],
    console: &Console,
) -> Result<Prepared> {
    let prepared = prepare(script, arguments, settings)?;
    for caution in &prepared.cautions {
        console.warning(caution);
    }
    if arguments.stop_before.is_some() && !prepared.has_stop {
        console.warning("no input matches --stop-before, so all of it is played");
    }
    Ok(prepared)
}

fn replay(
    arguments: &Arguments,
    target: &str,
    console: &Console,
    results: &mut Results,
) -> Result<Status> {
    let settings = arguments.values.settings()?;
    let mut single = None;
    if !arguments.each {
        let script = arguments
            .playing
            .load(&arguments.files, Side::Client, console)?;
        results.pending_session = Some(script.start.session);
        single = Some(prepare_one(script, arguments, &settings, console)?);
    }
    let files = inputs::named_files(&arguments.files)?;
    let begin = |path: &PathBuf| Lesson::new(path, &arguments.sources());
    let lesson = arguments.learn.as_ref().map(begin).transpose()?;
    let tester = tester(arguments, target, console)?;
    arguments.recording.announce(console);
    let status = match single {
        Some(prepared) => test_one(&prepared, &tester, console, results),
        None => Suite {
            tester: &tester,
            settings: &settings,
            console,
        }
        .run(files, results),
    };
    let recorded = tester.recorder.finish();
    let status = status?;
    recorded.context("cannot write the recording")?;
    match lesson {
        Some(lesson) if status == Status::Done => {
            let rules = counted(lesson.write(&results.learned)?, "rule");
            console.remark(format_args!(
                "{rules} learned; read them before you rely on them"
            ));
        }
        Some(_) if status == Status::Failed => {
            console.say("more than times, counters and addresses differs, so no rules are written");
        }
        _ => {}
    }
    Ok(status)
}

fn tester<'a>(arguments: &'a Arguments, target: &'a str, console: &Console) -> Result<Tester<'a>> {
    let mut rules = Rules::default();
    let learned = arguments.learn.iter().filter(|path| path.is_file());
    for path in arguments.ignore_file.iter().chain(learned) {
        ignore_files::add_to(&mut rules, path)?;
    }
    Ok(Tester {
        arguments,
        target,
        addresses: target_addresses(target)?,
        tls: arguments.tls.setup(target)?,
        rules,
        recorder: Recorder::new(arguments.recording.create(&arguments.inputs(), console)?),
        stop: stop_flag()?,
    })
}

fn test_one(
    prepared: &Prepared,
    tester: &Tester<'_>,
    console: &Console,
    results: &mut Results,
) -> Result<Status> {
    let tested = tester.test(prepared, None)?;
    let mut out = console.out();
    let status = tester
        .arguments
        .playing
        .report(&tested.played(None), &mut out);
    results.add(&tester.arguments.name(), tested);
    console.finish(&mut out)?;
    Ok(status)
}

/// Shows the client's events as `decode` would.
fn dry_run(
    script: Script,
    files: FileColumn,
    playing: &Playing,
    console: &Console,
) -> Result<Status> {
    let layout = if playing.json {
        Layout::Trace
    } else {
        Layout::Timeline {
            shows_hex: false,
            files,
        }
    };
    let redacts = !script.settings.reveal;
    let mut printer = EventPrinter::new(layout, console.has_color, redacts, &Filter::default());
    let mut out = console.out();
    let redactor = Redactor::new(script.settings.reveal);
    let mut reader = FormReader::new(script.start.opening.handshake, &script.settings);
    for mut event in script.events {
        let record = reader.read(&event).record;
        if event.head.from == Side::Client {
            redactor.event(&mut event);
            printer.print(&mut out.buffer, Decoded::Event(&event.borrow()));
            if let Some(mut record) = record {
                redactor.record(&mut record.record);
                printer.print(&mut out.buffer, Decoded::Record(&record));
            }
            out.send_if_full();
        }
    }
    console.finish(&mut out)?;
    if let Some(text) = masked_text(&script.secrets).filter(|_| redacts) {
        console.remark(text);
    }
    Ok(Status::Done)
}
