//! Reports each test as it ends, and how they have gone together.

use std::collections::BTreeMap;
use std::time::Instant;

use anyhow::Result;

use super::arguments::Arguments;
use super::tester::Update;
use crate::base::counted;
use crate::base::printable::printable;
use crate::cli::console::Console;
use crate::cli::error_text::message_with_causes;
use crate::cli::status::Status;
use crate::live::Tested;
use crate::output::junit::{Counts, TestCase, TestResult};
use crate::output::masked::masked_in_report;
use crate::output::timings::{Timings, put_steps};
use crate::output::verdict::{Played, put_json_error};
use crate::output::{Out, TestName};
use crate::replay::{LearnedRule, Outcome};

/// A test that has ended.
pub struct Done {
    pub name: TestName,
    pub result: Result<(Tested, Option<Update>)>,
    pub cautions: Vec<String>,
}

pub struct Tally<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    out: Out,
    started: Instant,
    pub cases: Vec<TestCase>,
    pub learned: Vec<LearnedRule>,
    masked: u64,
    /// With `--repeat`.
    timings: BTreeMap<TestName, Timings>,
}

impl<'a> Tally<'a> {
    pub fn new(arguments: &'a Arguments, console: &'a Console) -> Self {
        Tally {
            arguments,
            console,
            out: console.out(),
            started: Instant::now(),
            cases: Vec::new(),
            learned: Vec::new(),
            masked: 0,
            timings: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, done: Done) {
        let Done {
            name,
            result,
            cautions,
        } = done;
        let is_suite = self.arguments.is_suite();
        let lead = if is_suite {
            format!("{name}: ")
        } else {
            String::new()
        };
        for caution in cautions {
            self.console.warning(format_args!("{lead}{caution}"));
        }
        let (tested, update) = match result {
            Ok(result) => result,
            Err(error) => {
                let message = message_with_causes(&error);
                self.console.error(format_args!("{lead}{message}"));
                if is_suite && self.arguments.playing.json {
                    put_json_error(&mut self.out.buffer, &name, &message);
                    self.out.send();
                }
                return self.cases.push(TestCase::error(name, message));
            }
        };
        if tested.has_run_twice {
            self.console.say(format_args!(
                "{lead}played twice, to tell a value that varies from one that is wrong"
            ));
        }
        let mut case = self.report(&name, &tested);
        let file = printable(name.file.as_deref().unwrap_or_default());
        match update {
            Some(Update::Refused(cause)) => self
                .console
                .say(format_args!("{file} stays as it is, since a test {cause}")),
            Some(Update::Written) => self.console.say(format_args!("updated {file}")),
            Some(Update::Accepted) | None => {}
        }
        if matches!(update, Some(Update::Accepted | Update::Written)) {
            case.result = TestResult::Passed;
        }
        self.cases.push(case);
        self.masked += tested.verdict.masked_count();
        self.learned.extend(tested.learned);
    }

    fn report(&mut self, name: &TestName, tested: &Tested) -> TestCase {
        let (arguments, verdict) = (self.arguments, &tested.verdict);
        let shown_name = TestName {
            file: name.file.clone().filter(|_| arguments.is_suite()),
            ..name.clone()
        };
        let played = Played::of(tested, &shown_name);
        let is_text = !arguments.playing.json;
        if arguments.repeat.is_some() {
            let test = TestName {
                run: None,
                ..name.clone()
            };
            self.timings.entry(test).or_default().add(&verdict.steps);
        } else if is_text && !arguments.is_suite() {
            put_steps(&mut self.out.buffer, &verdict.steps);
        }
        // The table of times stands for the runs that pass.
        if !(is_text && arguments.repeat.is_some() && verdict.outcome == Outcome::Matched) {
            arguments.playing.report(&played, &mut self.out);
        }
        TestCase::of(name.clone(), &played)
    }

    pub fn conclude(&mut self, is_stopped: bool) -> Result<Status> {
        let is_json = self.arguments.playing.json;
        for (name, timings) in &self.timings {
            if is_json {
                timings.put_json(&mut self.out.buffer, name);
            } else {
                timings.put_text(&mut self.out.buffer, name);
            }
        }
        let Counts {
            passed,
            failed,
            errors,
        } = Counts::of(&self.cases);
        if self.arguments.is_suite() {
            let tests = counted(passed + failed + errors, "test");
            let seconds = self.started.elapsed().as_secs_f64();
            let summary = format!(
                "{tests} in {seconds:.2}s: {passed} passed, {failed} failed, {errors} could not be played"
            );
            if is_json {
                self.console.remark(summary);
            } else {
                self.out.line(summary);
            }
        }
        self.console.finish(&mut self.out)?;
        if let Some(text) = masked_in_report(self.masked) {
            self.console.remark(text);
        }
        if is_stopped && (self.arguments.is_suite() || self.cases.is_empty()) {
            let name = TestName::of_file("detscope replay");
            self.cases
                .push(TestCase::error(name, "the run was interrupted".into()));
        }
        Ok(if is_stopped {
            Status::Interrupted
        } else if errors > 0 {
            Status::Trouble
        } else if failed > 0 {
            Status::Failed
        } else {
            Status::Done
        })
    }
}
