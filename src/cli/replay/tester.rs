//! Plays a test against the server, as the options say.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::arguments::Arguments;
use super::planner::Test;
use super::update::{MemoryFile, PlayedSession};
use crate::live::{Recorder, Run, ServerUnderTest, Tested};
use crate::replay::{Outcome, PlayOptions, RuledTest, Scope, Tolerance};

/// What the tests of a run share.
pub struct Tester<'a> {
    pub arguments: &'a Arguments,
    pub server: ServerUnderTest,
    pub recorder: Recorder,
    pub stop: Arc<AtomicBool>,
}

/// What `--update` has made of a test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Update {
    /// With the reason.
    Refused(&'static str),
    /// Its file has no change, or has other sessions that are yet to be played.
    Accepted,
    Written,
}

impl Tester<'_> {
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn test(&self, test: &Test) -> Result<(Tested, Option<Update>)> {
        let prepared = &test.prepared;
        let run = Run {
            prepared,
            options: &self.options_for(test),
            server: &self.server,
            recorder: &self.recorder,
            records_ending: false,
            is_stopped: &|| self.is_stopped(),
        };
        let Some(file) = &test.updated else {
            let mut tested = run.test()?;
            self.name_test_in_rules(&mut tested, test);
            return Ok((tested, None));
        };
        let capture = MemoryFile::default();
        let recorder = &Recorder::new(Some(Box::new(capture.clone())));
        let tested = Run {
            recorder,
            records_ending: true,
            ..run
        }
        .test()?;
        recorder.finish()?;
        if !tested.verdict.has_come_to_end {
            return Ok((
                tested,
                Some(Update::Refused("could not be played to its end")),
            ));
        }
        if tested.verdict.has_missed_expectation {
            return Ok((
                tested,
                Some(Update::Refused("did not show an expected value")),
            ));
        }
        let session = PlayedSession {
            session: prepared.script.start.session,
            capture: capture.take(),
            is_changed: tested.verdict.outcome != Outcome::Matched || prepared.enters_new_values(),
            masked_places: prepared.masked_places.clone(),
            has_given_secret: test.has_given_secret,
        };
        let is_written = file.add(session, &prepared.script.settings)?;
        Ok((
            tested,
            Some(if is_written {
                Update::Written
            } else {
                Update::Accepted
            }),
        ))
    }

    fn options_for(&self, test: &Test) -> PlayOptions {
        let arguments = self.arguments;
        let tolerance = Tolerance {
            patterns: arguments.ignore.clone(),
            rules: test.rules.clone(),
            regions: arguments.ignore_region.clone(),
            learns: arguments.learn.is_some(),
        };
        PlayOptions {
            deadline: arguments.deadline,
            keeps_going: arguments.playing.keep_going || arguments.update,
            ..arguments.playing.play_options(arguments.timeout, tolerance)
        }
    }

    /// The tests of a suite learn into one file, where a step's number alone would be any test's.
    fn name_test_in_rules(&self, tested: &mut Tested, own: &Test) {
        for rule in tested.learned.iter_mut().filter(|_| self.arguments.each) {
            if let Scope::Step { test, .. } = &mut rule.scope {
                *test = Some(RuledTest::new(&own.file, own.prepared.script.start.session));
            }
        }
    }
}
