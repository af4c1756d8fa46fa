//! Reads the files of an export beforehand, so that a password from one session is masked in all.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::console::Console;
use super::options::FileArguments;
use super::paths::is_standard_stream;
use super::progress::Progress;
use super::reading::{Destination, shows_progress};
use crate::base::limits;
use crate::base::text_set::TextSet;
use crate::secrets::PasswordList;
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, NoText, Printer, Secrets, Sink};
use crate::source::{self, Merge};

/// Of all sessions and hosts, whichever are chosen. A pipe can be read only once, and is left out.
pub fn passwords_in(
    files: &FileArguments,
    settings: &Settings,
    stop: &Arc<AtomicBool>,
    console: &Console,
) -> Result<Option<Arc<TextSet>>> {
    let mut paths = files.paths()?.to_vec();
    paths.retain(|path| !is_standard_stream(path) && path.is_file());
    if paths.is_empty() {
        return Ok(None);
    }
    let mut options = files.read_options()?;
    options.net.hosts.clear();
    options.stop = stop.clone();
    let merge = Merge::of_files(&paths)?;
    let mut gatherer = Gatherer {
        list: PasswordList::default(),
        progress: Progress::new(&paths, options.progress.clone())
            .filter(|_| shows_progress(Destination::File, console)),
    };
    // The second reading meets the same problems, and reports them.
    source::read(
        merge,
        options,
        settings.clone(),
        SessionChoice::default(),
        &mut gatherer,
    );
    if let Some(progress) = gatherer.progress {
        progress.clear();
    }
    if gatherer.list.is_full() {
        let mebibytes = limits::SHARED_PASSWORD_BYTES >> 20;
        console.warning(format_args!(
            "the passwords are past the limit of {mebibytes} MiB, so the later ones are masked \
             only in their own sessions"
        ));
    }
    Ok(gatherer.list.into_set().map(Arc::new))
}

struct Gatherer {
    list: PasswordList,
    progress: Option<Progress>,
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
        if let Some(progress) = &self.progress {
            progress.update();
        }
        self.list.is_full()
    }
}
