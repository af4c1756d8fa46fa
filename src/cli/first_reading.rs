//! Reads the files of an export beforehand, so that it can use what only their end shows.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::console::Console;
use super::options::FileArguments;
use super::progress::Progress;
use super::reading::{Destination, shows_progress};
use crate::base::limits;
use crate::base::paths::can_be_read_again;
use crate::base::text_set::TextSet;
use crate::secrets::PasswordList;
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, NoText, PrintedText, Printer, Secrets, Sink};
use crate::source::{self, Merge, ReadOptions};

/// Of all sessions and hosts, whichever are chosen, so that each is masked in all.
/// A pipe is left out.
pub fn passwords_in(
    files: &FileArguments,
    settings: &Settings,
    stop: &Arc<AtomicBool>,
    console: &Console,
) -> Result<Option<Arc<TextSet>>> {
    let mut paths = files.paths()?.to_vec();
    paths.retain(|path| can_be_read_again(path));
    if paths.is_empty() {
        return Ok(None);
    }
    let mut options = files.read_options()?;
    options.net.hosts.clear();
    options.stop = stop.clone();
    let mut gatherer = Gatherer::default();
    read(
        &paths,
        options,
        settings,
        SessionChoice::default(),
        &mut gatherer,
        console,
    )?;
    if gatherer.list.is_full() {
        let mebibytes = limits::SHARED_PASSWORD_BYTES >> 20;
        console.warning(format_args!(
            "the passwords are past the limit of {mebibytes} MiB, so the later ones are masked \
             only in their own sessions"
        ));
    }
    Ok(gatherer.list.into_set().map(Arc::new))
}

/// Shows progress. The last reading meets the same problems, and reports them.
pub fn read(
    paths: &[PathBuf],
    options: ReadOptions,
    settings: &Settings,
    chosen: SessionChoice,
    sink: &mut dyn Sink,
    console: &Console,
) -> Result<()> {
    let merge = Merge::of_files(paths)?;
    let progress = Progress::new(paths, options.progress.clone())
        .filter(|_| shows_progress(Destination::File, console));
    let mut watched = WithProgress { sink, progress };
    source::read(merge, options, settings.clone(), chosen, &mut watched);
    if let Some(progress) = watched.progress {
        progress.clear();
    }
    Ok(())
}

struct WithProgress<'a> {
    sink: &'a mut dyn Sink,
    progress: Option<Progress>,
}

impl Sink for WithProgress<'_> {
    fn needs(&self) -> Needs {
        self.sink.needs()
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        self.sink.printer()
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.sink.texts(texts);
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        self.sink.take(decoded);
    }

    fn is_done(&mut self) -> bool {
        if let Some(progress) = &self.progress {
            progress.update();
        }
        self.sink.is_done()
    }
}

#[derive(Default)]
struct Gatherer {
    list: PasswordList,
}

impl Sink for Gatherer {
    fn needs(&self) -> Needs {
        Needs {
            secrets: Secrets::List,
            summary: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(NoText))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::End(summary) = decoded {
            self.list.add(&summary.login);
        }
    }

    fn is_done(&mut self) -> bool {
        self.list.is_full()
    }
}
