//! Searches one row of text, as it grows, for known secrets, credentials and the user's patterns.

use std::ops::Range;

use super::found::Found;
use super::known::Medium;
use super::patterns::pattern_matches_in;
use super::store::SecretStore;
use super::text::{Spot, StreamText};
use crate::base::encoding::Encoding;
use crate::base::{MASK, SecretKind};
use crate::credentials::{CredentialSearch, Cues, RowExtent};

/// A longer row is searched in parts, each of which begins with the end of the one before.
const ROW_BYTES: usize = 8192;
const OVERLAP_BYTES: usize = 1024;
/// Trying the table anew for each key takes time by the square of a row's length. So an unfinished
/// row is tried only up to this many bytes in all, and as many again for what is erased from it.
const RETRIED_BYTES: usize = 4096;
/// So much of a secret's start is masked if the rest does not come in time.
const TELLING_START: usize = 4;

/// The text since a side last began a row.
#[derive(Clone, Default)]
pub struct StreamRow {
    text: StreamText,
    cues: Cues,
    credentials: CredentialSearch,
    /// The text before this position has been searched as it stands.
    searched: usize,
    /// Secrets that end by this position have been counted.
    counted: usize,
    /// Where a credential begins, or may turn out to.
    credential_from: Option<usize>,
    /// The text before this position could not be kept back any longer.
    released: usize,
    /// How many bytes the table has been tried on as the row grew, and as it was erased.
    reviewed_bytes: usize,
    erased_bytes: usize,
}

impl StreamRow {
    pub fn text(&self) -> &[u8] {
        self.text.since(0)
    }

    /// The first byte of each, which is enough to count them and to tell blanks.
    pub fn characters(&self) -> impl DoubleEndedIterator<Item = char> {
        let starts = self.text().iter().filter(|&byte| byte & 0xc0 != 0x80);
        starts.map(|&byte| byte.into())
    }

    pub fn may_have_credential(&self) -> bool {
        self.credentials.may_find(self.cues)
    }

    /// Adds text that stands for no bytes that could be marked.
    pub fn add_unmarked(&mut self, text: &[u8]) {
        self.cues.add(text);
        self.text.push(text, None);
    }

    /// Adds the text only if the row still has no cue then.
    pub fn try_add_plain(&mut self, text: &[u8]) -> bool {
        let mut cues = self.cues;
        cues.add(text);
        let is_plain = !self.credentials.may_find(cues) && self.text().len() <= ROW_BYTES;
        if is_plain {
            self.cues = cues;
            self.text.push(text, None);
        }
        is_plain
    }

    /// Begins the next row.
    pub fn clear(&mut self) {
        self.text.clear();
        self.cues = Cues::default();
        self.searched = self.text.end();
        self.counted = 0;
        self.credential_from = None;
        self.reviewed_bytes = 0;
        self.erased_bytes = 0;
    }

    /// Works out what must be kept back, after an event has changed the row.
    pub fn review(&mut self) {
        if !self.may_have_credential() {
            return;
        }
        let text = self.text.since(0);
        self.reviewed_bytes += text.len();
        let index = if self.reviewed_bytes > RETRIED_BYTES {
            Some(0)
        } else {
            self.credentials.undecided_from(text, self.cues)
        };
        self.credential_from = index.map(|index| self.released.max(self.text.start() + index));
    }

    fn credentials(&self, extent: RowExtent) -> Vec<Range<usize>> {
        self.credentials.find(self.text(), self.cues, extent)
    }

    /// `bytes` are in the row as it stands.
    fn report(&mut self, bytes: Range<usize>, kind: SecretKind, found: &mut Found) {
        let start = self.text.start();
        let positions = start + bytes.start..start + bytes.end;
        // Stars, such as a server echoes for a password, have hidden nothing.
        let text = &self.text()[bytes];
        let is_masked = text.iter().all(|&byte| byte == MASK);
        if let Some(texts) = found.credentials.as_mut().filter(|_| !is_masked) {
            texts.push(text.into());
        }
        if positions.start >= self.counted && !is_masked {
            let spot = self.text.spot_from(positions.start);
            found.repeats.push((kind, spot));
            self.counted = positions.end;
        }
        found.places.extend(self.text.places(positions));
    }

    pub fn footprint(&self) -> usize {
        self.text.footprint()
    }
}

#[derive(Clone, Copy)]
pub struct RowSearch<'a> {
    pub store: &'a SecretStore,
    pub encoding: Encoding,
}

impl RowSearch<'_> {
    /// The texts in a finished row that are secret by a pattern or by the table.
    pub fn new_secrets(&self, row: &StreamRow) -> Vec<Vec<u8>> {
        let mut ranges = pattern_matches_in(self.store.patterns(), row.text(), self.encoding);
        ranges.extend(row.credentials(RowExtent::Whole));
        let text_of = |range: Range<usize>| row.text()[range].to_vec();
        ranges.into_iter().map(text_of).collect()
    }

    pub fn add(&self, row: &mut StreamRow, text: &[u8], first: Spot, found: &mut Found) {
        if text.is_empty() {
            return;
        }
        if row.text().len() > ROW_BYTES {
            self.search(row, Some(RowExtent::Unfinished), found);
            row.text.forget_before(row.text.end() - OVERLAP_BYTES);
        }
        row.cues.add(text);
        row.text.push(text, Some(first));
    }

    /// What is erased or overwritten was there all the same, so it is searched first.
    pub fn take_back(&self, row: &mut StreamRow, columns: usize, found: &mut Found) {
        // A run of backspaces erases nothing that its first has not searched.
        let is_new = row.searched != row.text.end() && row.may_have_credential();
        if is_new {
            row.erased_bytes += row.text().len();
        }
        let is_tried = is_new && row.erased_bytes <= RETRIED_BYTES;
        self.search(row, is_tried.then_some(RowExtent::Whole), found);
        let text = row.text();
        let starts = (0..text.len())
            .rev()
            .filter(|&index| text[index] & 0xc0 != 0x80);
        let length = starts.take(columns).last().unwrap_or(text.len());
        row.text.truncate(row.text.start() + length);
        row.cues.take_back(row.text.since(0));
        row.searched = row.text.end();
        row.released = row.released.min(row.text.end());
    }

    pub fn end(&self, row: &mut StreamRow, found: &mut Found) {
        if row.text.start() < row.text.end() && (!self.store.is_idle() || row.may_have_credential())
        {
            self.search(row, Some(RowExtent::Whole), found);
            row.credentials.end_row(row.text.since(0), row.cues);
        }
        row.clear();
    }

    /// Judges an unfinished row as far as it has come.
    pub fn settle(&self, row: &mut StreamRow, found: &mut Found) {
        self.search(row, Some(RowExtent::Unfinished), found);
        let end = row.text.end();
        let length = self.store.known().longest_start(row.text());
        if length >= TELLING_START {
            found.places.extend(row.text.places(end - length..end));
        }
        row.released = end;
        row.credential_from = None;
    }

    /// Without an `extent`, credentials are left for later.
    fn search(&self, row: &mut StreamRow, extent: Option<RowExtent>, found: &mut Found) {
        let mut secrets = Vec::new();
        if row.searched != row.text.end() {
            row.searched = row.text.end();
            let add = |bytes, kind| secrets.push((bytes, kind));
            self.store
                .find_texts(row.text(), self.encoding, Medium::Stream, add);
        }
        if let Some(extent) = extent {
            let is_value = |bytes: &Range<usize>| {
                let start = row.text.spot_from(row.text.start() + bytes.start);
                start.is_none_or(|start| !found.behind_prompts.contains(&start))
            };
            let credentials = row.credentials(extent).into_iter().filter(is_value);
            secrets.splice(
                0..0,
                credentials.map(|bytes| (bytes, SecretKind::Credential)),
            );
        }
        secrets.sort_by_key(|(bytes, _)| bytes.start);
        for (bytes, kind) in secrets {
            row.report(bytes, kind, found);
        }
    }

    /// The index of the first event with text that more text may show to be secret.
    pub fn undecided_from(&self, row: &StreamRow) -> Option<u64> {
        let mut start = row.credential_from;
        if !self.store.is_idle() && row.searched != row.text.end() {
            let unsearched = self.unsearched_from(row).max(row.searched);
            start = Some(start.map_or(unsearched, |start| start.min(unsearched)));
        }
        Some(row.text.spot_from(start?)?.event)
    }

    /// Where a known secret or a pattern's match may begin.
    fn unsearched_from(&self, row: &StreamRow) -> usize {
        if !self.store.patterns().is_empty() {
            return row.text.start();
        }
        let mut start = row.text.end() - self.store.known().longest_start(row.text());
        self.store
            .known()
            .find(row.text(), Medium::Stream, |range| {
                start = start.min(row.text.start() + range.start)
            });
        start
    }
}
