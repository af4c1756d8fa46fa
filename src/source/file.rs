//! Opens one file: to read it, or to find something out beforehand.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::feed::{Feed, NamedFeed};
use super::options::ReadOptions;
use super::problem::Problem;
use crate::base::Time;
use crate::base::paths::is_standard_stream;
use crate::capture::{Input, ReadStep};
use crate::net::Survey;

pub fn name_of(path: &Path) -> String {
    if is_standard_stream(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

pub fn open(path: &Path, progress: Arc<AtomicU64>) -> Result<Input, Problem> {
    Input::open(path, progress).map_err(|error| Problem {
        name: name_of(path),
        error,
    })
}

pub fn feed_of(path: &Path, input: Input) -> NamedFeed {
    NamedFeed::new(name_of(path), Feed::Unknown(Some(input)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    /// Or a trace.
    Capture,
    Dump,
    Other,
}

/// By its first bytes. A file that cannot be opened may be a capture, and is reported in its turn.
pub fn contents_of(path: &Path) -> Contents {
    let Ok(input) = open(path, Arc::default()) else {
        return Contents::Capture;
    };
    let mut file = feed_of(path, input);
    let first = file.advance();
    match file.feed {
        Feed::Unknown(_) => Contents::Other,
        // Other JSON begins as a trace does.
        Feed::Trace(_) if first.is_err() => Contents::Other,
        Feed::Packets(reader) if reader.is_dump() => Contents::Dump,
        Feed::Trace(_) | Feed::Packets(_) | Feed::X3270(_) | Feed::Tap(_) => Contents::Capture,
    }
}

pub fn is_empty_file(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| metadata.is_file() && metadata.len() == 0)
}

/// Fails only if the format is not ours: other damage is reported when the file has its turn.
pub fn time_of_first_record(mut file: NamedFeed) -> Result<Option<Time>, Problem> {
    match file.advance() {
        Ok(ReadStep::Record) => Ok(Some(file.feed.time())),
        Err(error) if matches!(file.feed, Feed::Unknown(_)) => Err(Problem {
            name: file.name,
            error,
        }),
        Ok(ReadStep::Waiting | ReadStep::End) | Err(_) => Ok(None),
    }
}

/// Goes as far as the file can be read. The sessions of a trace, ours or x3270's, never run on.
pub fn survey<'a>(path: &Path, options: &'a ReadOptions) -> Survey<'a> {
    let mut survey = Survey::new(&options.net);
    let Ok(input) = open(path, Arc::default()) else {
        return survey;
    };
    let mut file = feed_of(path, input);
    while !options.stop.load(Ordering::Relaxed)
        && let Ok(ReadStep::Record) = file.advance()
        && let Feed::Packets(reader) = &file.feed
    {
        survey.add(&reader.packet());
    }
    survey
}
