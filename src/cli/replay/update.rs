//! `--update`: replaces a recording with what the server does now.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, bail};

use super::arguments::Arguments;
use crate::base::limits;
use crate::capture::{Format, Storage};
use crate::cli::output_file::{OutputFile, Readers};
use crate::cli::paths::cannot_write;
use crate::output::decode::{Decode, DecodeLayout, EventFilter};
use crate::output::pcapng::PcapngExport;
use crate::output::{Out, Report};
use crate::replay::{MaskedPlaces, Script, has_secrets_in_clear};
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::source::{self, Merge, ReadOptions, ReadOutcome};

/// A file that is replaced once all of its sessions have been played to their ends.
pub struct UpdatedFile {
    path: PathBuf,
    storage: Storage,
    sessions: usize,
    /// A file that shows no secret gets none.
    has_secrets_in_clear: bool,
    played: Mutex<Vec<PlayedSession>>,
}

pub struct PlayedSession {
    pub session: u64,
    /// As pcapng, with all its secrets.
    pub capture: Vec<u8>,
    pub is_changed: bool,
    pub masked_places: MaskedPlaces,
    /// Whether a value from the environment or from a file was entered.
    pub has_given_secret: bool,
}

impl UpdatedFile {
    /// Fails if the file could not be replaced without a loss or a leak. `scripts` are those to be played.
    pub fn new(
        path: &Path,
        scripts: &[&Script],
        outcome: &ReadOutcome,
        arguments: &Arguments,
    ) -> Result<UpdatedFile> {
        const EXTRACT: &str = "`detscope export` makes a .pcapng of the sessions to test";
        let storage = path
            .is_file()
            .then(|| Storage::of(path))
            .transpose()?
            .flatten();
        let is_writable =
            |storage: &Storage| !matches!(storage.format, Format::Dump | Format::X3270);
        let Some(storage) = storage.filter(is_writable) else {
            bail!("--update replaces only a file in pcap, pcapng or JSON; {EXTRACT}");
        };
        let has_more = outcome.sessions > scripts.len() as u64 || !outcome.is_complete;
        if has_more || !arguments.files.hosts.is_empty() || !outcome.counts.skipped().is_empty() {
            bail!(
                "the file holds other traffic than what is played, which --update would drop; {EXTRACT}"
            );
        }
        if arguments.files.has_key_log() && scripts.iter().any(|script| script.is_decrypted) {
            bail!("the file is encrypted, and --update would write it in the clear; {EXTRACT}");
        }
        OutputFile::new(path, &[], Readers::Usual)?;
        Ok(UpdatedFile {
            path: path.into(),
            storage,
            sessions: scripts.len(),
            has_secrets_in_clear: scripts.iter().any(|script| has_secrets_in_clear(script)),
            played: Mutex::default(),
        })
    }

    /// Returns whether the file has now been replaced. It is not if no session has changed.
    pub fn add(&self, session: PlayedSession, settings: &Settings) -> Result<bool> {
        let mut played = self.played.lock().unwrap_or_else(PoisonError::into_inner);
        played.push(session);
        if played.len() < self.sessions || !played.iter().any(|session| session.is_changed) {
            return Ok(false);
        }
        played.sort_by_key(|session| session.session);
        let readers =
            if self.has_secrets_in_clear && played.iter().any(|session| session.has_given_secret) {
                Readers::Owner
            } else {
                Readers::Usual
            };
        let bytes = self.contents(&played, settings)?;
        let file = OutputFile::new(&self.path, &[], readers)?;
        self.storage
            .write(bytes, file.writer()?)
            .with_context(|| cannot_write(&self.path))?;
        file.persist()?;
        Ok(true)
    }

    /// A trace, or else a pcapng capture.
    fn contents(&self, played: &[PlayedSession], settings: &Settings) -> Result<Vec<u8>> {
        let (mut prompts, mut patterns) = (
            settings.secret_prompts.to_vec(),
            settings.secret_patterns.to_vec(),
        );
        let mut capture = Vec::new();
        for session in played {
            prompts.extend_from_slice(&session.masked_places.prompts);
            patterns.extend_from_slice(&session.masked_places.patterns);
            capture.extend_from_slice(&session.capture);
        }
        let settings = Settings {
            reveal: self.has_secrets_in_clear,
            secret_prompts: prompts.into(),
            secret_patterns: patterns.into(),
            ..settings.clone()
        };
        let memory = MemoryFile::default();
        let has_color = false;
        let (out, redacts) = (Out::new(memory.clone(), has_color), !settings.reveal);
        let mut report: Box<dyn Report> = match self.storage.format {
            Format::Trace => Box::new(Decode::new(
                out,
                DecodeLayout::Trace,
                redacts,
                EventFilter::default(),
            )),
            _ => Box::new(PcapngExport::new(out, redacts, None)),
        };
        let outcome = source::read(
            Merge::of_bytes(capture)?,
            ReadOptions::default(),
            settings,
            SessionChoice::default(),
            &mut *report,
        );
        report.out().finish()?;
        if outcome.sessions != played.len() as u64 || !outcome.problems.is_empty() {
            bail!(
                "the new recording cannot be read back, so {} stays as it is",
                self.path.display()
            );
        }
        Ok(memory.take())
    }
}

/// Secrets in the clear are kept off the disk. Its clones write to the same bytes.
#[derive(Clone, Default)]
pub struct MemoryFile(Arc<Mutex<Vec<u8>>>);

impl MemoryFile {
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Write for MemoryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if held.len() + bytes.len() > limits::SCRIPT_BYTES {
            let mebibytes = limits::SCRIPT_BYTES >> 20;
            return Err(io::Error::other(format!(
                "the new recording is past the limit of {mebibytes} MiB"
            )));
        }
        held.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
