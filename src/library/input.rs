//! What is read.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::error::Error;
use crate::source::{Merge, expand_folders};

/// A capture or a trace, plain or compressed. Any path converts into one, and `-` is standard
/// input.
pub struct Input(Source);

enum Source {
    Paths(Vec<PathBuf>),
    Reader(Box<dyn Read + Send>),
}

impl Input {
    /// Files, or folders of them, read in time order. A session may run on from one into the next.
    pub fn paths(paths: impl IntoIterator<Item: AsRef<Path>>) -> Input {
        let paths = paths.into_iter().map(|path| path.as_ref().into());
        Input(Source::Paths(paths.collect()))
    }

    /// Read as the commands read a pipe, so that results come while it is still being written.
    ///
    /// It gets a thread of its own, so that a stop need not wait for its next bytes.
    ///
    /// ```
    /// use std::io::Cursor;
    /// use std::ops::ControlFlow;
    ///
    /// use detscope::{Analyzer, Input};
    ///
    /// let bytes = std::fs::read("samples/rfc731-example.pcap")?;
    /// let input = Input::reader(Cursor::new(bytes));
    /// let reading = Analyzer::new().read(input, &[], |_| ControlFlow::Continue(()))?;
    /// assert_eq!(reading.sessions, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reader(reader: impl Read + Send + 'static) -> Input {
        Input(Source::Reader(Box::new(reader)))
    }

    /// Also gives the files that are read.
    pub(super) fn open(self) -> Result<(Merge, Vec<PathBuf>), Error> {
        match self.0 {
            Source::Paths(paths) => {
                let files = expand_folders(&paths).map_err(Error::new)?;
                let merge = Merge::of_files(&files).map_err(Error::new)?;
                Ok((merge, files))
            }
            Source::Reader(reader) => Ok((Merge::of_pipe("the reader", reader), Vec::new())),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Input {
        Input::paths([path])
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Source::Paths(paths) => f.debug_tuple("Input").field(paths).finish(),
            Source::Reader(_) => f.debug_tuple("Input").finish_non_exhaustive(),
        }
    }
}
