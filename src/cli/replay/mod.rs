//! The `replay` command.

mod arguments;
mod dry_run;
mod junit_file;
mod lesson;
mod planner;
mod recordings;
mod suite;
mod tally;
mod tester;
mod update;
mod values;

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::addresses::target_addresses;
use super::console::Console;
use super::error_text::message_with_causes;
use super::signals::stop_flag;
use super::status::Status;
use crate::base::counted;
use crate::live::{Recorder, ServerUnderTest};
use crate::output::TestName;
use crate::output::junit::TestCase;
pub use arguments::Arguments;
use junit_file::JunitFile;
pub use junit_file::report_bad_usage;
use lesson::Lesson;
use planner::Planner;
use tally::Tally;
use tester::Tester;

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let Some(target) = arguments.to.as_deref().filter(|_| !arguments.dry_run) else {
        return dry_run::run(&arguments, console);
    };
    // The files come before the connection, so that a bad path sends the server nothing.
    let name = arguments.name();
    let begin = |path: &PathBuf| JunitFile::begin(path, &name, arguments.inputs());
    let junit_file = arguments.junit.as_ref().map(begin).transpose()?;
    let mut tally = Tally::new(&arguments, console);
    let status = replay(&arguments, target, console, &mut tally);
    if let Err(error) = &status {
        let case = TestCase::error(TestName::of_file(&name), message_with_causes(error));
        tally.cases.push(case);
    }
    if let Some(file) = junit_file {
        file.write(&tally.cases)?;
    }
    status
}

fn replay(
    arguments: &Arguments,
    target: &str,
    console: &Console,
    tally: &mut Tally<'_>,
) -> Result<Status> {
    let server = ServerUnderTest {
        name: target.into(),
        addresses: target_addresses(target)?,
        tls: arguments.tls.setup(target)?,
    };
    let begin = |path: &PathBuf| Lesson::new(path, &arguments.sources());
    let lesson = arguments.learn.as_ref().map(begin).transpose()?;
    let planner = Planner::new(arguments, server.is_exposed())?;
    let tester = Tester {
        arguments,
        server,
        recorder: Recorder::new(arguments.recording.create(&arguments.inputs(), console)?),
        stop: stop_flag()?,
    };
    arguments.recording.announce(console);
    let played = suite::run(&tester, planner, console, tally);
    let recorded = tester.recorder.finish();
    played?;
    let status = tally.conclude(tester.is_stopped())?;
    recorded.context("cannot write the recording")?;
    match lesson {
        Some(lesson) if status == Status::Done => match lesson.write(&tally.learned)? {
            0 => console.remark("nothing new has varied, so no rule is added"),
            count => console.remark(format_args!(
                "{} learned; read them before you rely on them",
                counted(count, "rule")
            )),
        },
        Some(_) if status == Status::Failed => {
            console.say("more differs than what varies from run to run, so no rules are written");
        }
        _ => {}
    }
    Ok(status)
}
