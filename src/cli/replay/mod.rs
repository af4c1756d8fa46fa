//! The `replay` command.

mod arguments;
mod ignore_files;
mod junit_file;
mod suite;
mod tally;
mod tester;
mod text_file;
mod values;

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::console::Console;
use super::error_text::message_with_causes;
use super::inputs;
use super::playing::Playing;
use super::status::Status;
use crate::base::{Side, counted};
use crate::output::FileColumn;
use crate::output::decode::{DecodeLayout, EventFilter, EventPrinter};
use crate::output::junit::TestCase;
use crate::output::masked::{masked_in_report, masked_text};
use crate::output::verdict::Played;
use crate::replay::{FormReader, Prepared, Script, Setting};
use crate::secrets::Redactor;
use crate::sink::{Decoded, Printer};
pub use arguments::Arguments;
use ignore_files::Lesson;
use junit_file::JunitFile;
pub use junit_file::report_bad_usage;
use suite::Suite;
use tally::Tally;
use tester::Tester;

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
    let mut tally = Tally::default();
    let status = replay(&arguments, target, console, &mut tally);
    if let Err(error) = &status {
        tally.cases.push(TestCase::error(
            &name,
            tally.pending_session,
            message_with_causes(error),
        ));
    }
    if let Some(text) = masked_in_report(tally.masked) {
        console.remark(text);
    }
    if let Some(file) = junit_file {
        file.write(&tally.cases)?;
    }
    status
}

fn prepare_one(
    script: Script,
    arguments: &Arguments,
    settings: &[Setting],
    console: &Console,
) -> Result<Prepared> {
    let prepared = arguments.prepare(script, settings)?;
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
    tally: &mut Tally,
) -> Result<Status> {
    let settings = arguments.values.settings()?;
    let mut single = None;
    if !arguments.each {
        let script = arguments
            .playing
            .load(&arguments.files, Side::Client, console)?;
        tally.pending_session = Some(script.start.session);
        single = Some(prepare_one(script, arguments, &settings, console)?);
    }
    let files = inputs::named_files(&arguments.files)?;
    let begin = |path: &PathBuf| Lesson::new(path, &arguments.sources());
    let lesson = arguments.learn.as_ref().map(begin).transpose()?;
    let tester = Tester::new(arguments, target, console)?;
    arguments.recording.announce(console);
    let status = match single {
        Some(prepared) => test_one(&prepared, &tester, console, tally),
        None => Suite {
            tester: &tester,
            settings: &settings,
            console,
        }
        .run(files, tally),
    };
    let recorded = tester.server.recorder.finish();
    let status = status?;
    recorded.context("cannot write the recording")?;
    match lesson {
        Some(lesson) if status == Status::Done => {
            let rules = counted(lesson.write(&tally.learned)?, "rule");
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

fn test_one(
    prepared: &Prepared,
    tester: &Tester<'_>,
    console: &Console,
    tally: &mut Tally,
) -> Result<Status> {
    let tested = tester.test(prepared, None)?;
    let mut out = console.out();
    let status = tester
        .arguments
        .playing
        .report(&Played::of(&tested, None), &mut out);
    tally.add(&tester.arguments.name(), tested);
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
        DecodeLayout::Trace
    } else {
        DecodeLayout::Timeline {
            shows_hex: false,
            files,
        }
    };
    let redacts = !script.settings.reveal;
    let mut printer =
        EventPrinter::new(layout, console.has_color, redacts, &EventFilter::default());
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
