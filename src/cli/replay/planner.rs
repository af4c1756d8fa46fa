//! Makes tests of the recorded sessions: one for each row of values, as often as it is to be run.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

use super::arguments::Arguments;
use super::recordings::Recorded;
use super::update::UpdatedFile;
use crate::base::limits;
use crate::cli::error_text::message_with_causes;
use crate::output::TestName;
use crate::replay::{DataRow, Prepared, Rules, Script, Setting, Testable, settings_beside};

pub struct Test {
    pub file: PathBuf,
    pub prepared: Prepared,
    pub rules: Rules,
    pub has_given_secret: bool,
    pub updated: Option<Arc<UpdatedFile>>,
}

/// A test, or why there is none.
pub struct Job {
    pub name: TestName,
    pub test: Result<Arc<Test>>,
    pub cautions: Vec<String>,
}

struct Session {
    file: PathBuf,
    name: TestName,
    testable: Testable,
    updated: Option<Arc<UpdatedFile>>,
}

/// What the files beside a recording add to each of its tests.
struct SideFiles {
    settings: Vec<Setting>,
    /// With those for all tests.
    rules: Rules,
}

pub struct Planner<'a> {
    arguments: &'a Arguments,
    rows: Vec<DataRow>,
    /// Those for all tests.
    rules: Rules,
    is_exposed: bool,
    /// The settings that no session so far has a use for, each with what the latest has said to that.
    unused: Vec<(Setting, Option<String>)>,
    /// Nothing is played until there are none, since one of them may be a slip of the pen.
    held: Vec<Session>,
    held_bytes: usize,
}

impl<'a> Planner<'a> {
    /// `is_exposed` is whether the tests will cross a network without TLS.
    pub fn new(arguments: &'a Arguments, is_exposed: bool) -> Result<Self> {
        let rows = arguments.values.rows()?;
        let mut rules = Rules::default();
        let learned = arguments.learn.iter().filter(|path| path.is_file());
        for path in arguments.ignore_file.iter().chain(learned) {
            rules.read(path)?;
        }
        Ok(Planner {
            arguments,
            unused: rows[0]
                .settings
                .iter()
                .map(|setting| (setting.clone(), None))
                .collect(),
            rows,
            rules,
            is_exposed,
            held: Vec::new(),
            held_bytes: 0,
        })
    }

    pub fn add(&mut self, recorded: Recorded, send: &mut dyn FnMut(Job)) {
        let Recorded {
            file,
            session,
            script,
            updated,
        } = recorded;
        let name = TestName {
            session,
            ..TestName::of_file(&file.display().to_string())
        };
        let testable = match script.and_then(|script| self.testable(script)) {
            Ok(testable) => testable,
            Err(error) => {
                return send(Job {
                    name,
                    test: Err(error),
                    cautions: Vec::new(),
                });
            }
        };
        if self.held_bytes > limits::SCRIPT_BYTES {
            return;
        }
        self.note_uses(&testable);
        self.held_bytes += testable.script.footprint;
        self.held.push(Session {
            file,
            name,
            testable,
            updated,
        });
        if self.unused.is_empty() {
            self.held_bytes = 0;
            for session in std::mem::take(&mut self.held) {
                self.send_tests(&session, send);
            }
        }
    }

    /// Fails if sessions are still held for a setting that none has a use for.
    pub fn finish(self) -> Result<()> {
        let Some((setting, cause)) = self.unused.first().filter(|_| !self.held.is_empty()) else {
            return Ok(());
        };
        match (self.held.len(), cause) {
            (1, Some(cause)) => bail!("{cause}"),
            _ if self.held_bytes > limits::SCRIPT_BYTES => bail!(
                "no test within the limit of the first {} MiB has a use for {:?}",
                limits::SCRIPT_BYTES >> 20,
                setting.label
            ),
            _ => bail!(
                "no test has a use for {:?}; --dry-run lists a test's inputs",
                setting.label
            ),
        }
    }

    fn testable(&self, script: Script) -> Result<Testable> {
        let testable = self.arguments.testable(script, self.is_exposed)?;
        if self.arguments.update && !testable.script.can_be_joined_to_ending() {
            bail!(
                "--update cannot keep the part that is left out, which is typed ahead or compressed; update the whole session"
            );
        }
        Ok(testable)
    }

    fn note_uses(&mut self, testable: &Testable) {
        if self.unused.is_empty() {
            return;
        }
        let settings: Vec<_> = self.unused.drain(..).map(|(setting, _)| setting).collect();
        let causes = testable.unused(&settings);
        self.unused.extend(
            settings
                .into_iter()
                .zip(causes)
                .filter(|(_, cause)| cause.is_some()),
        );
    }

    fn send_tests(&self, session: &Session, send: &mut dyn FnMut(Job)) {
        let mut cautions = session.testable.cautions.clone();
        let side_files = self
            .side_files(session)
            .map_err(|error| message_with_causes(&error));
        for row in &self.rows {
            let mut send_run = |run, test| {
                let name = TestName {
                    data_line: row.line,
                    run,
                    ..session.name.clone()
                };
                send(Job {
                    name,
                    test,
                    cautions: std::mem::take(&mut cautions),
                })
            };
            let test = match &side_files {
                Ok(side_files) => test_of(session, side_files, row).map(Arc::new),
                Err(cause) => Err(anyhow!("{cause}")),
            };
            match (test, self.arguments.repeat) {
                (Ok(test), Some(runs)) => {
                    (1..=runs).for_each(|run| send_run(Some(run), Ok(test.clone())))
                }
                (test, _) => send_run(None, test),
            }
        }
    }

    fn side_files(&self, session: &Session) -> Result<SideFiles> {
        let number = session.testable.script.start.session;
        Ok(SideFiles {
            settings: settings_beside(&session.file)?,
            rules: self.rules.for_test(&session.file, number)?,
        })
    }
}

fn test_of(session: &Session, side_files: &SideFiles, row: &DataRow) -> Result<Test> {
    let settings = [&side_files.settings[..], &row.settings].concat();
    let prepared = session.testable.clone().prepare(&settings);
    Ok(Test {
        file: session.file.clone(),
        rules: side_files.rules.clone(),
        prepared: prepared.map_err(|cause| anyhow!(cause))?,
        has_given_secret: settings.iter().any(|setting| setting.is_secret),
        updated: session.updated.clone(),
    })
}
