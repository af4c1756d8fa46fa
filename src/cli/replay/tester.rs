//! Plays scripts against the server, as the options say.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::arguments::Arguments;
use super::ignore_files;
use crate::cli::addresses::target_addresses;
use crate::cli::console::Console;
use crate::cli::signals::stop_flag;
use crate::live::{self, Recorder, ServerUnderTest, Tested};
use crate::replay::{PlayOptions, Prepared, Rules, Tolerance};

/// What the tests of a run share.
pub struct Tester<'a> {
    pub arguments: &'a Arguments,
    pub server: ServerUnderTest,
    pub stop: Arc<AtomicBool>,
    rules: Rules,
}

impl<'a> Tester<'a> {
    pub fn new(arguments: &'a Arguments, target: &str, console: &Console) -> Result<Tester<'a>> {
        let mut rules = Rules::default();
        let learned = arguments.learn.iter().filter(|path| path.is_file());
        for path in arguments.ignore_file.iter().chain(learned) {
            ignore_files::add_to(&mut rules, path)?;
        }
        Ok(Tester {
            arguments,
            server: ServerUnderTest {
                name: target.into(),
                addresses: target_addresses(target)?,
                tls: arguments.tls.setup(target)?,
                recorder: Recorder::new(arguments.recording.create(&arguments.inputs(), console)?),
            },
            stop: stop_flag()?,
            rules,
        })
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// `own_rules` is a file for this test alone.
    pub fn test(&self, prepared: &Prepared, own_rules: Option<&Path>) -> Result<Tested> {
        let arguments = self.arguments;
        let mut tolerance = Tolerance {
            patterns: arguments.ignore.clone(),
            rules: self.rules.clone(),
            regions: arguments.ignore_region.clone(),
            learns: arguments.learn.is_some(),
            ..Tolerance::default()
        };
        if let Some(path) = own_rules {
            ignore_files::add_to(&mut tolerance.rules, path)?;
        }
        let options = PlayOptions {
            deadline: arguments.deadline,
            ..arguments.playing.play_options(arguments.timeout, tolerance)
        };
        live::run(prepared, options, &self.server, &|| self.is_stopped())
    }
}
