//! Several inputs as one, in time order.
//!
//! A file is open only while its stretch of time is being read.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::feed::{Feed, NamedFeed};
use super::file;
use super::options::ReadOptions;
use super::problem::Problem;
use super::schedule::{Due, Schedule};
use crate::base::{FileName, Time, limits};
use crate::capture::tap::Tap;
use crate::capture::{Error, Input, ReadStep};
use crate::net::{Files, KeyLog, StreamSink};

/// When a file without a first record is opened, which is only to report what is wrong with it.
const AFTER_ALL_RECORDS: Time = Time {
    nanos: i64::MAX,
    digits: 0,
};

/// An input that is open.
struct Active {
    input: NamedFeed,
    /// How many were opened before it. Of two records with one time, the older input's is first.
    rank: usize,
    /// Its part of `limits::OPEN_FILES_BYTES`.
    cost: usize,
}

/// What the merge tells, and asks, when an input begins or ends.
pub(super) struct Surroundings<'a> {
    pub options: &'a ReadOptions,
    pub files: &'a mut Files,
    pub keys: &'a mut KeyLog,
    pub sink: &'a mut dyn StreamSink,
}

/// The result of asking for the next record of all.
pub(super) enum NextOfAll<'a> {
    /// The feed that holds the record.
    Record(&'a mut NamedFeed),
    /// A live source has nothing yet; ask again.
    Waiting,
    End,
}

#[derive(Default)]
pub struct Merge {
    /// The open inputs that have a record ready, by its time in nanoseconds and their rank.
    ready: BTreeMap<(i64, usize), Box<Active>>,
    /// Those that must be advanced. The last has given the latest record.
    #[expect(
        clippy::vec_box,
        reason = "they move to `ready` and back for each record"
    )]
    spent: Vec<Box<Active>>,
    schedule: Schedule,
    opened: usize,
    /// Of all open inputs.
    cost: usize,
    has_delayed_files: bool,
    problems: Vec<Problem>,
    /// For a tap, the packets that the kernel had no room for.
    dropped: Option<u64>,
    is_live: bool,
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
        merge.activate(NamedFeed::new(name.into(), feed), 0);
        merge
    }

    /// For a file that is in memory.
    pub fn of_bytes(bytes: Vec<u8>) -> Result<Merge, Error> {
        let input = Input::from_reader(Box::new(std::io::Cursor::new(bytes)))?;
        let mut merge = Merge::default();
        merge.activate(NamedFeed::new(String::new(), Feed::Unknown(Some(input))), 0);
        Ok(merge)
    }

    /// Fails before anything is decoded if a file is missing, or if the only one is no capture. Of
    /// several, one that cannot be read is among the problems at the end.
    pub fn of_files(paths: &[PathBuf]) -> Result<Merge, Problem> {
        let mut merge = Merge {
            schedule: Schedule::new(paths),
            ..Merge::default()
        };
        for place in 0..paths.len() {
            let Err(problem) = merge.add_file(place) else {
                continue;
            };
            let is_missing =
                matches!(&problem.error, Error::Io(error) if error.kind() == ErrorKind::NotFound);
            if is_missing || !merge.schedule.has_several() {
                return Err(problem);
            }
            merge.problems.push(problem);
        }
        Ok(merge)
    }

    fn add_file(&mut self, place: usize) -> Result<(), Problem> {
        let path = self.schedule.path(place);
        // Rotation leaves the newest file empty for a moment.
        if self.schedule.has_several() && file::is_empty_file(path) {
            return Err(Problem {
                name: file::name_of(path),
                error: Error::CutShort { offset: 0 },
            });
        }
        // A file is read again from its start, so this first look is not progress.
        let input = file::open(path, Arc::default())?;
        if input.is_pipe() {
            self.is_live = true;
            self.activate(self.feed_at(place, input), 0);
        } else {
            let first_time = file::time_of_first_record(file::feed_of(path, input))?;
            self.schedule
                .add(place, first_time.unwrap_or(AFTER_ALL_RECORDS));
        }
        Ok(())
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    pub(super) fn has_delayed_files(&self) -> bool {
        self.has_delayed_files
    }

    /// Finds the next record.
    #[inline(always)]
    pub(super) fn advance(&mut self, around: &mut Surroundings<'_>) -> NextOfAll<'_> {
        // Times can only be compared once every open input has a record ready.
        loop {
            let is_alone = self.spent.len() == 1 && self.ready.is_empty();
            let Some(active) = self.spent.last_mut() else {
                if self.open_due(around) {
                    continue;
                }
                let Some((_, earliest)) = self.ready.pop_first() else {
                    return NextOfAll::End;
                };
                self.spent.push(earliest);
                break;
            };
            match active.input.advance() {
                Ok(ReadStep::Record) if is_alone && self.schedule.is_empty() => break,
                Ok(ReadStep::Record) => {
                    let NamedFeed { feed, clock, .. } = &mut active.input;
                    let time = clock.merged(feed.time()).nanos;
                    if is_alone && !self.schedule.has_due_before(time) {
                        break;
                    }
                    let key = (time, active.rank);
                    self.ready
                        .extend(self.spent.pop().map(|active| (key, active)));
                }
                Ok(ReadStep::Waiting) => return NextOfAll::Waiting,
                Ok(ReadStep::End) => self.close_last(None, around),
                Err(error) => self.close_last(Some(error), around),
            }
        }
        match self.spent.last_mut() {
            Some(active) => NextOfAll::Record(&mut active.input),
            None => NextOfAll::End,
        }
    }

    /// Returns whether a file was due, and has been seen to.
    fn open_due(&mut self, around: &mut Surroundings<'_>) -> bool {
        let earliest = self.ready.first_key_value().map(|(&(time, _), _)| time);
        let is_due = match earliest {
            Some(time) => self.schedule.has_due_before(time),
            None => !self.schedule.is_empty(),
        };
        if !is_due {
            return false;
        }
        if self.cost >= limits::OPEN_FILES_BYTES {
            self.has_delayed_files = true;
            return false;
        }
        if let Some(due) = self
            .schedule
            .take_next(earliest.is_some(), around.files, around.options)
        {
            self.open(due, around);
        }
        true
    }

    fn open(&mut self, due: Due, around: &mut Surroundings<'_>) {
        match file::open(
            self.schedule.path(due.place),
            around.options.progress.clone(),
        ) {
            Ok(input) => {
                let cost = cost_of(&input);
                let mut feed = self.feed_at(due.place, input);
                feed.clock.shift = due.shift;
                self.activate(feed, cost);
            }
            Err(problem) => {
                self.problems.push(problem);
                self.schedule.end(due.place, None);
                around.files.end(due.place);
            }
        }
    }

    fn feed_at(&self, place: usize, input: Input) -> NamedFeed {
        let path = self.schedule.path(place);
        let mut feed = file::feed_of(path, input);
        feed.file = place;
        feed.packet.file = self.schedule.has_several().then(|| FileName::new(path));
        feed
    }

    fn activate(&mut self, input: NamedFeed, cost: usize) {
        let rank = self.opened;
        self.opened += 1;
        self.cost += cost;
        self.spent.push(Box::new(Active { input, rank, cost }));
    }

    /// Closes the last of those that are spent.
    fn close_last(&mut self, error: Option<Error>, around: &mut Surroundings<'_>) {
        let Some(active) = self.spent.pop() else {
            return;
        };
        let NamedFeed {
            name,
            file,
            clock,
            mut feed,
            ..
        } = active.input;
        feed.finish(around.keys, around.sink);
        self.cost -= active.cost;
        self.schedule.end(file, clock.latest);
        around.files.end(file);
        self.dropped = feed.dropped();
        if let Some(error) = error {
            self.problems.push(Problem { name, error });
        }
    }

    /// Closes what is still open. Returns all problems, and for a tap the packets it dropped.
    pub(super) fn finish(mut self, around: &mut Surroundings<'_>) -> (Vec<Problem>, Option<u64>) {
        self.spent
            .extend(std::mem::take(&mut self.ready).into_values());
        self.spent
            .sort_by_key(|active| std::cmp::Reverse(active.rank));
        while !self.spent.is_empty() {
            self.close_last(None, around);
        }
        (self.problems, self.dropped)
    }
}

/// A small file's bytes count three times, for its sessions are open as long as it is.
fn cost_of(input: &Input) -> usize {
    const READER_BYTES: usize = 1024;
    match input.whole_length() {
        Some(length) => (3 * length + READER_BYTES).min(limits::OPEN_FILE_BYTES),
        None => limits::OPEN_FILE_BYTES,
    }
}
