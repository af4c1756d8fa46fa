//! The library's interface. It is small, since all of it is promised for good.

use std::path::Path;
use std::time::{Duration, SystemTime};

use crate::net::NetOptions;
use crate::screen::Frame;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Sink};
use crate::source::{self, Merge, Problem, ReadOptions};

/// Reads captures and traces.
#[derive(Clone, Debug, Default)]
pub struct Analyzer {
    settings: Settings,
    net: NetOptions,
}

/// What a person saw at one point of a session.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Screen {
    /// Counted from 1, in the order in which the sessions are found.
    pub session: u64,
    /// Counted from 1 within the session.
    pub frame: u64,
    /// When the screen came to look like this.
    pub time: SystemTime,
    /// One for each row, without trailing spaces.
    pub lines: Vec<String>,
}

/// An input that is missing, damaged or no capture. Its text names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Problem);

/// Makes a `Screen` of each frame.
struct ScreenSink<F> {
    on_screen: F,
}

impl<F: FnMut(Screen)> Sink for ScreenSink<F> {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn frame(&mut self, frame: &Frame) {
        let since_epoch = Duration::from_nanos(frame.at.time.nanos.max(0) as u64);
        (self.on_screen)(Screen {
            session: frame.session,
            frame: frame.number,
            time: SystemTime::UNIX_EPOCH + since_epoch,
            lines: frame.picture.lines().map(String::from).collect(),
        });
    }
}

impl Analyzer {
    /// An analyzer that finds Telnet by itself and leaves secrets out.
    pub fn new() -> Analyzer {
        Analyzer::default()
    }

    /// Also takes this TCP port for Telnet.
    pub fn port(mut self, port: u16) -> Analyzer {
        self.net.ports.push(port);
        self
    }

    /// Whether screens show the contents of hidden fields.
    pub fn reveal(mut self, reveal: bool) -> Analyzer {
        self.settings.reveal = reveal;
        self
    }

    /// Calls `each` with every screen, as it is rebuilt. If the file is damaged, it has
    /// had all that came before.
    pub fn screens(&self, path: impl AsRef<Path>, each: impl FnMut(Screen)) -> Result<(), Error> {
        let options = ReadOptions {
            net: self.net.clone(),
            ..ReadOptions::default()
        };
        let paths = [path.as_ref().into()];
        let merge = Merge::of_files(&paths, options.progress.clone()).map_err(Error)?;
        let mut sink = ScreenSink { on_screen: each };
        let outcome = source::read(merge, options, self.settings.clone(), &[], &mut sink);
        for problem in outcome.problems {
            if !problem.is_warning() {
                return Err(Error(problem));
            }
        }
        Ok(())
    }
}
