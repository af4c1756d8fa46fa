//! When each file is opened.
//!
//! That is at the time of its first record, unless it continues a file that has not been read yet,
//! as it does after the clock was set back. Only a survey of both shows that. It is a second pass,
//! so large files are spared it while their times and their names agree on their order.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use foldhash::HashSet;

use super::file;
use super::options::ReadOptions;
use crate::base::{Time, limits};
use crate::net::Files;

/// A file that is not open yet.
#[derive(Clone, Copy)]
pub struct Due {
    /// Among the files that are read.
    pub place: usize,
    /// The time of its first record, with `shift`.
    pub opens_at: Time,
    /// By how much its times are taken to be later, so that it follows its predecessor.
    pub shift: Duration,
}

#[derive(Default)]
pub struct Schedule {
    paths: Vec<PathBuf>,
    /// By time, and then in the order given.
    queue: BTreeMap<(i64, usize), Due>,
    /// By the place of the file that they wait for.
    followers: BTreeMap<usize, Vec<Due>>,
    /// The places of the files that have not ended.
    unread: HashSet<usize>,
    /// Those of them that have not been surveyed.
    unsurveyed: HashSet<usize>,
    /// Whether the files are so small that a survey of all costs nothing.
    are_small: bool,
    /// The file that was opened last.
    latest: Option<usize>,
}

impl Schedule {
    pub fn new(paths: &[PathBuf]) -> Schedule {
        let sizes = paths.iter().filter_map(|path| path.metadata().ok());
        Schedule {
            paths: paths.into(),
            are_small: paths.len() > 1
                && sizes.map(|metadata| metadata.len()).sum::<u64>() <= limits::SURVEYED_BYTES,
            ..Schedule::default()
        }
    }

    pub fn path(&self, place: usize) -> &Path {
        &self.paths[place]
    }

    pub fn has_several(&self) -> bool {
        self.paths.len() > 1
    }

    pub fn add(&mut self, place: usize, opens_at: Time) {
        self.unread.insert(place);
        self.unsurveyed.insert(place);
        self.enqueue(Due {
            place,
            opens_at,
            shift: Duration::ZERO,
        });
    }

    fn enqueue(&mut self, due: Due) {
        self.queue.insert((due.opens_at.nanos, due.place), due);
    }

    /// Whether a file is to be opened before a record of this time, in nanoseconds.
    #[inline(always)]
    pub fn has_due_before(&self, time: i64) -> bool {
        let first = self.queue.first_key_value();
        first.is_some_and(|(&(opens_at, _), _)| opens_at < time)
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty() && self.followers.is_empty()
    }

    /// Takes the earliest file. `None` if that turns out to have to wait for another.
    pub fn take_next(
        &mut self,
        is_any_open: bool,
        files: &mut Files,
        options: &ReadOptions,
    ) -> Option<Due> {
        let Some((_, due)) = self.queue.pop_first() else {
            return self.break_circle();
        };
        for place in self.in_doubt(due.place, is_any_open) {
            if self.unsurveyed.remove(&place) {
                files.add_survey(place, file::survey(&self.paths[place], options));
            }
        }
        if let Some(predecessor) = files.unread_predecessor(due.place) {
            self.followers.entry(predecessor).or_default().push(due);
            return None;
        }
        self.latest = Some(due.place);
        Some(due)
    }

    /// The files that must be surveyed before the one at `place` is opened.
    fn in_doubt(&mut self, place: usize, is_any_open: bool) -> Vec<usize> {
        if std::mem::take(&mut self.are_small) {
            return (0..self.paths.len()).collect();
        }
        let named_before = place
            .checked_sub(1)
            .filter(|before| self.unread.contains(before));
        if !is_any_open && named_before.is_none() {
            return Vec::new();
        }
        // Any other open file has overlapped with one already.
        [Some(place), named_before, self.latest]
            .into_iter()
            .flatten()
            .collect()
    }

    /// For when all that are left wait for each other.
    fn break_circle(&mut self) -> Option<Due> {
        let mut waiting = self.followers.first_entry()?;
        let due = waiting.get_mut().pop();
        if waiting.get().is_empty() {
            waiting.remove();
        }
        due
    }

    /// The file has ended, with a record at `last`.
    pub fn end(&mut self, place: usize, last: Option<Time>) {
        self.unread.remove(&place);
        self.unsurveyed.remove(&place);
        for mut due in self.followers.remove(&place).unwrap_or_default() {
            let delay = last.map_or(Duration::ZERO, |last| last.since(due.opens_at));
            due.opens_at = due.opens_at.plus(delay);
            due.shift += delay;
            self.enqueue(due);
        }
    }
}
