//! What is known of the files that are read, to tell which connections run on from one into another.

use foldhash::{HashMap, HashSet};

use super::fit::Fit;
use super::key::{ConnectionKey, KeyEnd};
use super::survey::{SequenceSpan, Survey, SurveyedConnection};
use crate::base::limits;

/// A file is named by its place among those that are read.
#[derive(Default)]
pub struct Files {
    ended: HashSet<usize>,
    /// By the ends of a connection, what each surveyed file has of it.
    extents: HashMap<ConnectionKey, Vec<(usize, SurveyedConnection)>>,
    extent_count: usize,
    /// For each surveyed file that has not ended, the ends of the connections whose start it lacks.
    loose_starts: HashMap<usize, Vec<ConnectionKey>>,
}

impl Files {
    pub fn end(&mut self, file: usize) {
        self.ended.insert(file);
        self.loose_starts.remove(&file);
    }

    pub fn has_ended(&self, file: usize) -> bool {
        self.ended.contains(&file)
    }

    /// Without room, the file counts as not surveyed.
    pub fn add_survey(&mut self, file: usize, survey: Survey<'_>) {
        let extents = survey.into_extents();
        let has_room = |count: usize| count + extents.len() <= limits::SURVEYED_CONNECTIONS;
        if !has_room(self.extent_count) {
            self.forget_ended();
        }
        if !has_room(self.extent_count) {
            return;
        }
        self.extent_count += extents.len();
        for (ends, extent) in extents {
            let in_files = self
                .extents
                .entry(ends)
                .or_insert_with(|| Vec::with_capacity(1));
            in_files.push((file, extent));
            if extent.lacks_start() {
                self.loose_starts.entry(file).or_default().push(ends);
            }
        }
    }

    fn forget_ended(&mut self) {
        self.extents.retain(|_, in_files| {
            in_files.retain(|(file, _)| !self.ended.contains(file));
            !in_files.is_empty()
        });
        self.extent_count = self.extents.values().map(Vec::len).sum();
    }

    /// A file that has not ended, and that this one continues.
    pub fn unread_predecessor(&self, file: usize) -> Option<usize> {
        let loose_starts = self.loose_starts.get(&file)?.iter();
        let predecessors = loose_starts.filter_map(|&ends| self.predecessor(file, ends));
        predecessors.filter(|&other| !self.has_ended(other)).min()
    }

    fn predecessor(&self, file: usize, ends: ConnectionKey) -> Option<usize> {
        let own = self.extent(file, ends)?;
        let fit_after = |&(other, earlier): &(usize, SurveyedConnection)| {
            let fit = Fit {
                distance: own.distance_after(&earlier)?,
                is_in_other_network: false,
                pause: own.first_time.distance(earlier.last_time),
                files_apart: file.wrapping_sub(other),
            };
            (other != file).then_some((fit, other))
        };
        let (_, best) = self.extents[&ends].iter().filter_map(fit_after).min()?;
        Some(best)
    }

    /// `None` if the file has nothing from that sender, or has not been surveyed.
    pub(super) fn span(
        &self,
        file: usize,
        key: ConnectionKey,
        sender: KeyEnd,
    ) -> Option<SequenceSpan> {
        self.extent(file, key.ends())?.span(sender)
    }

    fn extent(&self, file: usize, ends: ConnectionKey) -> Option<&SurveyedConnection> {
        let in_files = self.extents.get(&ends)?;
        let (_, extent) = in_files.iter().rfind(|(other, _)| *other == file)?;
        Some(extent)
    }
}
