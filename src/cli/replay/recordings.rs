//! Reads the sessions that are to be tests: the only one, or with `--each` every one of every file.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, anyhow, bail};

use super::arguments::Arguments;
use super::update::UpdatedFile;
use crate::base::{Side, limits};
use crate::cli::console::Console;
use crate::cli::inputs;
use crate::replay::{Script, ScriptLoader};
use crate::source::{self, Merge, ReadOptions, ReadOutcome};

/// A session, or why a file or a session cannot be played.
pub struct Recorded {
    pub file: PathBuf,
    pub session: Option<u64>,
    pub script: Result<Script>,
    /// With `--update`.
    pub updated: Option<Arc<UpdatedFile>>,
}

/// The one session that the files hold, or that is chosen.
pub fn read_one(arguments: &Arguments, console: &Console) -> Result<Recorded> {
    let (script, outcome) = arguments
        .playing
        .load(&arguments.files, Side::Client, console)?;
    let paths = arguments.files.paths()?;
    let file = script
        .start
        .at
        .packet
        .path()
        .unwrap_or_else(|| paths[0].clone());
    let checked = || {
        refuse_damage(&outcome, arguments)?;
        if arguments.update && paths.len() > 1 {
            bail!("--update needs each session in one file; give --each, or name one file");
        }
        let updated = || UpdatedFile::new(&file, &[&script], &outcome, arguments);
        arguments.update.then(updated).transpose()
    };
    let session = Some(script.start.session);
    let (script, updated) = match checked() {
        Ok(updated) => (Ok(script), updated.map(Arc::new)),
        Err(error) => (Err(error), None),
    };
    Ok(Recorded {
        file,
        session,
        script,
        updated,
    })
}

fn refuse_damage(outcome: &ReadOutcome, arguments: &Arguments) -> Result<()> {
    match outcome
        .problems
        .first()
        .filter(|_| arguments.until.is_none())
    {
        Some(problem) => bail!(
            "nothing is played from a damaged input ({}); --until TIME plays its sound part",
            problem.error
        ),
        None => Ok(()),
    }
}

/// Reads file after file.
pub struct SuiteReader<'a> {
    arguments: &'a Arguments,
    files: &'a [PathBuf],
    /// Once for all files, since the key log may be a pipe.
    options: ReadOptions,
}

impl<'a> SuiteReader<'a> {
    pub fn new(arguments: &'a Arguments, stop: Arc<AtomicBool>) -> Result<Self> {
        Ok(SuiteReader {
            arguments,
            files: inputs::named_files(&arguments.files)?,
            options: ReadOptions {
                stop,
                ..arguments.files.read_options()?
            },
        })
    }

    pub fn read(mut self, warn: &dyn Fn(String), take: &mut dyn FnMut(Recorded)) {
        for file in self.files {
            if self.options.stop.load(Ordering::Relaxed) {
                break;
            }
            if let Err(error) = self.read_file(file, warn, take) {
                take(Recorded {
                    file: file.clone(),
                    session: None,
                    script: Err(error),
                    updated: None,
                });
            }
        }
    }

    fn read_file(
        &mut self,
        file: &Path,
        warn: &dyn Fn(String),
        take: &mut dyn FnMut(Recorded),
    ) -> Result<()> {
        let arguments = self.arguments;
        let merge = Merge::of_files(&[file.into()]).map_err(|problem| problem.error)?;
        let options = ReadOptions {
            net: self.options.net.clone(),
            keys: self.options.keys.clone(),
            // Only a live source follows a log that grows.
            key_file: self.options.key_file.take_if(|_| merge.is_live()),
            stop: self.options.stop.clone(),
            ..ReadOptions::default()
        };
        let mut take = |session, script, updated| {
            take(Recorded {
                file: file.into(),
                session: Some(session),
                script,
                updated,
            })
        };
        // Only the file's end shows whether it has cut a session short, and whether it can be replaced.
        let (mut held, mut held_bytes) = (Vec::new(), 0);
        let mut receive = |session, script: Result<Script, String>| match script {
            Ok(script) if script.close.is_none() || arguments.update => {
                held_bytes += script.footprint;
                if held_bytes <= limits::SCRIPT_BYTES {
                    held.push(script);
                } else if !arguments.update {
                    take(session, Ok(script), None);
                }
            }
            script => take(session, script.map_err(|cause| anyhow!(cause)), None),
        };
        let settings = arguments.files.interpretation.settings();
        let mut loader = ScriptLoader::new(settings.clone(), u64::MAX, &mut receive);
        let outcome = source::read(
            merge,
            options,
            settings,
            arguments.files.chosen(),
            &mut loader,
        );
        if loader.sessions == 0 {
            match outcome.problems.into_iter().next() {
                Some(problem) => return Err(problem.error.into()),
                None => bail!("there is no session to play"),
            }
        }
        refuse_damage(&outcome, arguments)?;
        outcome
            .problems
            .iter()
            .for_each(|problem| warn(problem.to_string()));
        if arguments.update && held_bytes > limits::SCRIPT_BYTES {
            bail!(
                "its sessions need more than the limit of {} MiB to update",
                limits::SCRIPT_BYTES >> 20
            );
        }
        let updated = || UpdatedFile::new(file, &Vec::from_iter(&held), &outcome, arguments);
        let updated = arguments.update.then(updated).transpose()?.map(Arc::new);
        for script in held {
            take(script.start.session, Ok(script), updated.clone());
        }
        Ok(())
    }
}
