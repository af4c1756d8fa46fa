//! Reads the files of an export beforehand, to find the sessions that `--user` and `--grep` choose.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Result, bail};

use super::console::Console;
use super::first_reading;
use super::inputs::named_files;
use super::options::SourceArguments;
use crate::base::paths::is_standard_stream;
use crate::output::{Users, has_text};
use crate::screen::Search;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, PrintedText, Printer, Sink, Steps};

/// A session must have both.
#[derive(Clone)]
pub struct Criteria {
    pub users: Users,
    pub text: Option<Search>,
}

impl Criteria {
    pub fn chooses_all(&self) -> bool {
        self.users.is_everyone() && self.text.is_none()
    }
}

/// Their numbers, in order.
pub fn find(
    criteria: Criteria,
    source: &SourceArguments,
    settings: &Settings,
    stop: &Arc<AtomicBool>,
    console: &Console,
) -> Result<Vec<u64>> {
    let files = &source.files;
    let is_stream = |path: &PathBuf| is_standard_stream(path) || (path.exists() && !path.is_file());
    if source.interface.is_some() || named_files(files)?.iter().any(is_stream) {
        bail!(
            "to choose sessions by --user or --grep, the input is read twice; save it to a file first"
        );
    }
    let mut finder = Finder {
        criteria,
        with_user: BTreeSet::new(),
        with_text: BTreeSet::new(),
        found: Vec::new(),
    };
    let mut options = files.read_options()?;
    options.stop = stop.clone();
    first_reading::read(
        files.paths()?,
        options,
        settings,
        files.chosen(),
        &mut finder,
        console,
    )?;
    finder.found.sort_unstable();
    Ok(finder.found)
}

struct Finder {
    criteria: Criteria,
    /// Of the open sessions.
    with_user: BTreeSet<u64>,
    with_text: BTreeSet<u64>,
    found: Vec<u64>,
}

/// Prints a byte for each result that has the text, so that the search is spread over the threads.
struct MatchPrinter(Option<Search>);

impl Printer for MatchPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        // An attempt's row is mostly our own words.
        let is_attempt = matches!(decoded, Decoded::Login(_));
        if !is_attempt && self.0.as_ref().is_some_and(|text| has_text(decoded, text)) {
            out.push(1);
        }
    }
}

impl Sink for Finder {
    fn needs(&self) -> Needs {
        let logins = true;
        match self.criteria.text {
            Some(_) => Needs {
                logins,
                frames: Frames::All,
                steps: Steps::Entered,
                entered: true,
                ..Needs::default()
            },
            None => Needs {
                logins,
                ..Needs::default()
            },
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(MatchPrinter(self.criteria.text.clone())))
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.with_text.extend(texts.iter().map(|text| text.session));
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        let Criteria { users, text } = &self.criteria;
        match decoded {
            Decoded::Login(attempt) if users.admits(attempt.user.as_deref()) => {
                self.with_user.insert(attempt.session);
            }
            Decoded::End(summary) => {
                let session = summary.start.session;
                let has_user = self.with_user.remove(&session) || users.is_everyone();
                let has_text = self.with_text.remove(&session) || text.is_none();
                if has_user && has_text {
                    self.found.push(session);
                }
            }
            _ => {}
        }
    }
}
