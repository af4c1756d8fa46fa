//! Several inputs as one, in time order.
//!
//! A file is open only while its stretch of time is being read.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::feed::{Feed, NamedFeed};
use super::problem::Problem;
use crate::base::{FileName, PacketId};
use crate::capture::tap::Tap;
use crate::capture::{Error, Input, Step};
use crate::net::{KeyLog, StreamSink};

/// When a file without a first record is opened, which is only to report what is wrong with it.
const AFTER_ALL_RECORDS: i64 = i64::MAX;

/// An input that is open.
struct Active {
    input: NamedFeed,
    /// The time of the record that it has ready, in nanoseconds.
    ready: Option<i64>,
}

/// A file that is not open yet.
struct Scheduled {
    path: PathBuf,
    /// Its place among the files that are read.
    place: usize,
    /// The time of its first record, in nanoseconds.
    opens_at: i64,
}

/// The result of asking for the next record of all.
pub(super) enum Next<'a> {
    /// The feed that holds the record.
    Record(&'a mut NamedFeed),
    /// A live source has nothing yet; ask again.
    Waiting,
    End,
}

#[derive(Default)]
pub struct Merge {
    active: Vec<Active>,
    /// The earliest is last.
    scheduled: Vec<Scheduled>,
    progress: Arc<AtomicU64>,
    problems: Vec<Problem>,
    /// For a tap, the packets that the kernel had no room for.
    dropped: Option<u64>,
    is_live: bool,
    has_several: bool,
}

impl Merge {
    pub fn of_tap(name: &str, tap: Tap) -> Merge {
        Merge::of_live(name, Feed::Tap(tap))
    }

    /// It is read as standard input is.
    pub fn of_pipe(name: &str, pipe: Box<dyn Read + Send>) -> Merge {
        Merge::of_live(name, Feed::Unknown(Some(Input::from_pipe(pipe))))
    }

    fn of_live(name: &str, feed: Feed) -> Merge {
        let mut merge = Merge {
            is_live: true,
            ..Merge::default()
        };
        merge.activate(NamedFeed {
            name: name.into(),
            file: 0,
            packet: PacketId::default(),
            feed,
        });
        merge
    }

    /// For a file that is in memory.
    #[cfg(any(test, fuzzing))]
    pub fn of_bytes(bytes: Vec<u8>) -> Result<Merge, Error> {
        let input = Input::from_reader(Box::new(std::io::Cursor::new(bytes)))?;
        let mut merge = Merge::default();
        merge.activate(NamedFeed {
            name: String::new(),
            file: 0,
            packet: PacketId::default(),
            feed: Feed::Unknown(Some(input)),
        });
        Ok(merge)
    }

    /// Fails before anything is decoded if a file is missing or is no capture.
    pub fn of_files(paths: &[PathBuf], progress: Arc<AtomicU64>) -> Result<Merge, Problem> {
        let mut merge = Merge {
            progress,
            has_several: paths.len() > 1,
            ..Merge::default()
        };
        for (place, path) in paths.iter().enumerate() {
            // A file is read again from its start, so this first look is not progress.
            let input = open(path, Arc::default())?;
            if input.is_pipe() {
                merge.is_live = true;
                merge.activate(merge.cited(path, place, input));
                continue;
            }
            let first_time = time_of_first_record(named(path, place, input));
            // Rotation leaves the newest file empty for a moment.
            if paths.len() > 1 && is_empty_file(path) {
                merge.problems.push(Problem {
                    name: name_of(path),
                    error: Error::CutShort { offset: 0 },
                });
                continue;
            }
            merge.scheduled.push(Scheduled {
                path: path.clone(),
                place,
                opens_at: first_time?.unwrap_or(AFTER_ALL_RECORDS),
            });
        }
        // Files that start at the same time open in the order given.
        merge.scheduled.sort_by_key(|file| file.opens_at);
        merge.scheduled.reverse();
        Ok(merge)
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    /// Finds the next record.
    pub(super) fn advance(&mut self, keys: &mut KeyLog, sink: &mut dyn StreamSink) -> Next<'_> {
        // One input alone needs no comparing of times.
        if self.scheduled.is_empty()
            && let [Active { input, ready: None }] = &mut self.active[..]
        {
            match input.advance() {
                Ok(Step::Record) => return Next::Record(&mut self.active[0].input),
                Ok(Step::Waiting) => return Next::Waiting,
                Ok(Step::End) => self.close(0, None, keys, sink),
                Err(error) => self.close(0, Some(error), keys, sink),
            }
        }
        self.advance_several(keys, sink)
    }

    fn advance_several(&mut self, keys: &mut KeyLog, sink: &mut dyn StreamSink) -> Next<'_> {
        loop {
            // Times can only be compared once every open input has a record ready.
            while let Some(index) = self.active.iter().position(|active| active.ready.is_none()) {
                let active = &mut self.active[index];
                match active.input.advance() {
                    Ok(Step::Record) => active.ready = Some(active.input.feed.time().nanos),
                    Ok(Step::Waiting) => return Next::Waiting,
                    Ok(Step::End) => self.close(index, None, keys, sink),
                    Err(error) => self.close(index, Some(error), keys, sink),
                }
            }
            let earliest = self.earliest_ready();
            let is_due =
                |file: &mut Scheduled| earliest.is_none_or(|(time, _)| file.opens_at < time);
            if let Some(file) = self.scheduled.pop_if(is_due) {
                match open(&file.path, self.progress.clone()) {
                    Ok(input) => self.activate(self.cited(&file.path, file.place, input)),
                    Err(problem) => self.problems.push(problem),
                }
                continue;
            }
            let Some((_, index)) = earliest else {
                return Next::End;
            };
            let active = &mut self.active[index];
            active.ready = None;
            return Next::Record(&mut active.input);
        }
    }

    /// The time of the earliest record that is ready, and the index of its input.
    fn earliest_ready(&self) -> Option<(i64, usize)> {
        self.active
            .iter()
            .enumerate()
            .filter_map(|(index, active)| Some((active.ready?, index)))
            .min()
    }

    fn cited(&self, path: &Path, place: usize, input: Input) -> NamedFeed {
        let mut feed = named(path, place, input);
        feed.packet.file = self.has_several.then(|| FileName::new(path));
        feed
    }

    fn activate(&mut self, input: NamedFeed) {
        self.active.push(Active { input, ready: None });
    }

    fn close(
        &mut self,
        index: usize,
        error: Option<Error>,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) {
        let NamedFeed { name, mut feed, .. } = self.active.remove(index).input;
        feed.finish(keys, sink);
        self.dropped = feed.dropped();
        if let Some(error) = error {
            self.problems.push(Problem { name, error });
        }
    }

    /// Closes what is still open. Returns all problems, and for a tap the packets it dropped.
    pub(super) fn finish(
        mut self,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) -> (Vec<Problem>, Option<u64>) {
        while !self.active.is_empty() {
            self.close(0, None, keys, sink);
        }
        (self.problems, self.dropped)
    }
}

fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

fn open(path: &Path, progress: Arc<AtomicU64>) -> Result<Input, Problem> {
    Input::open(path, progress).map_err(|error| Problem {
        name: name_of(path),
        error,
    })
}

fn named(path: &Path, file: usize, input: Input) -> NamedFeed {
    NamedFeed {
        name: name_of(path),
        file,
        packet: PacketId::default(),
        feed: Feed::Unknown(Some(input)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contents {
    /// Or a trace.
    Capture,
    Dump,
    Other,
}

/// By its first bytes. A file that cannot be opened may be a capture, and is reported in its turn.
pub(super) fn contents_of(path: &Path) -> Contents {
    let Ok(input) = open(path, Arc::default()) else {
        return Contents::Capture;
    };
    let mut file = named(path, 0, input);
    let first = file.advance();
    match file.feed {
        Feed::Unknown(_) => Contents::Other,
        // Other JSON begins as a trace does.
        Feed::Trace(_) if first.is_err() => Contents::Other,
        Feed::Packets(reader) if reader.is_dump() => Contents::Dump,
        Feed::Trace(_) | Feed::Packets(_) | Feed::Tap(_) => Contents::Capture,
    }
}

pub(super) fn is_empty_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.len() == 0)
}

/// In nanoseconds. Fails only if the format is not ours: other damage is reported when the file
/// has its turn.
fn time_of_first_record(mut file: NamedFeed) -> Result<Option<i64>, Problem> {
    match file.advance() {
        Ok(Step::Record) => Ok(Some(file.feed.time().nanos)),
        Err(error) if matches!(file.feed, Feed::Unknown(_)) => Err(Problem {
            name: file.name,
            error,
        }),
        Ok(Step::Waiting | Step::End) | Err(_) => Ok(None),
    }
}
