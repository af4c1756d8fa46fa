//! Finds secrets by their text, on either side: known ones that come again, and the user's
//! patterns.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::credentials;
use super::found::Found;
use super::known::KnownSecrets;
use super::printout::{Piece, Printout};
use super::text::{Spot, Text};
use crate::base::encoding::Encoding;
use crate::base::{Both, Side};
use crate::event::Event;
use crate::settings::Settings;
use crate::sink::SecretKind;
use crate::telnet::{Command, Kind, TelnetOption};

/// A longer row is searched in parts, each of which begins with the end of the one before.
const ROW_BYTES: usize = 8192;
const OVERLAP_BYTES: usize = 1024;
/// So much of a secret's start is masked if the rest does not come in time.
const TELLING_START: usize = 4;

const BACKSPACE: u8 = 0x08;
const ERASE_LINE: u8 = 0x15;
const DELETE: u8 = 0x7f;

/// How the client's data comes about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Lines,
    Forms,
}

/// The text since a side last began a row.
#[derive(Clone, Default)]
struct Row {
    text: Text,
    /// The text before this position has been searched as it stands.
    searched: usize,
    /// Secrets that end by this position have been counted.
    counted: usize,
}

#[derive(Clone)]
struct Search {
    known: KnownSecrets,
    patterns: Arc<[Regex]>,
    encoding: Encoding,
}

#[derive(Clone)]
pub struct Scrubber {
    search: Search,
    rows: Both<Row>,
    printout: Printout,
    /// A string for the terminal, which interrupts a row.
    string: Row,
}

impl Scrubber {
    pub fn new(settings: &Settings) -> Scrubber {
        Scrubber {
            search: Search {
                known: KnownSecrets::default(),
                patterns: settings.secret_patterns.clone(),
                encoding: settings.encoding,
            },
            rows: Both::default(),
            printout: Printout::default(),
            string: Row::default(),
        }
    }

    pub fn learn(&mut self, secret: &[u8]) {
        self.search.known.add(secret);
    }

    pub fn is_idle(&self) -> bool {
        self.search.known.is_empty() && self.search.patterns.is_empty()
    }

    pub fn matches_pattern(&self, text: &str) -> bool {
        self.search
            .patterns
            .iter()
            .any(|pattern| pattern.is_match(text))
    }

    /// The known secrets, and the matches of patterns, in a line of text.
    pub fn find(&self, line: &[u8]) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        self.search.find_patterns(line, |range| ranges.push(range));
        self.search.known.find(line, |range| ranges.push(range));
        ranges
    }

    pub fn follow(&mut self, event: &Event<'_>, typing: Typing, found: &mut Found) {
        let from = event.head.from;
        let index = event.head.index;
        let mut body = Cow::Borrowed(event.token.body);
        if let Kind::Data(encoding) = event.token.kind {
            self.search.encoding.follow(encoding);
            body = encoding.without_parity(event.token.body);
        }
        let body = &body[..];
        match (from, event.token.kind) {
            (_, Kind::Data(Encoding::Ebcdic(_)) | Kind::Negotiation(..) | Kind::Opaque(_)) => {}
            (Side::Server, Kind::Data(_)) => self.output(index, body, found),
            // A form's hidden values are known by their fields, and its terminal checks them.
            (Side::Client, Kind::Data(_)) if typing == Typing::Forms && !self.has_patterns() => {}
            (Side::Client, Kind::Data(_)) => self.keys(index, body, found),
            (Side::Client, Kind::Command(Command::EC)) => self.edit(BACKSPACE, found),
            (Side::Client, Kind::Command(Command::EL)) => self.edit(ERASE_LINE, found),
            (_, Kind::Subnegotiation(option, _)) if credentials::may_carry_text(option) => {
                self.parameters(index, body, found);
            }
            (_, Kind::Subnegotiation(TelnetOption::DET, _) | Kind::Command(Command::IP)) => {
                self.end_row(from, found);
            }
            (_, Kind::Command(Command::GA)) if typing == Typing::Forms => self.end_row(from, found),
            _ => {}
        }
    }

    fn has_patterns(&self) -> bool {
        !self.search.patterns.is_empty()
    }

    fn output(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let search = &self.search;
        let row = &mut self.rows[Side::Server];
        let string = &mut self.string;
        self.printout.read(bytes, |piece| {
            if !matches!(piece, Piece::String(_)) {
                search.end(string, found);
            }
            match piece {
                Piece::Text(run) => search.add(row, event, bytes, run, found),
                Piece::String(run) => search.add(string, event, bytes, run, found),
                Piece::NewRow | Piece::Return => search.end(row, found),
                Piece::Back(columns) => search.take_back(row, columns, found),
                Piece::Forward => row.text.push(b" ", None),
                Piece::Column => {}
            }
        });
    }

    fn keys(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let mut start = 0;
        for piece in bytes.split_inclusive(is_control) {
            let control = piece.last().copied().filter(is_control);
            let run = start..start + piece.len() - usize::from(control.is_some());
            start += piece.len();
            let row = &mut self.rows[Side::Client];
            self.search.add(row, event, bytes, run, found);
            if let Some(control) = control {
                self.edit(control, found);
            }
        }
    }

    fn edit(&mut self, key: u8, found: &mut Found) {
        let row = &mut self.rows[Side::Client];
        match key {
            0 => {}
            BACKSPACE | DELETE => self.search.take_back(row, 1, found),
            _ => self.end_row(Side::Client, found),
        }
    }

    /// Each run of text between the codes is a row of its own.
    fn parameters(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let mut start = 0;
        for text in bytes.split(is_control) {
            let mut row = Row::default();
            let run = start..start + text.len();
            start = run.end + 1;
            self.search.add(&mut row, event, bytes, run, found);
            self.search.end(&mut row, found);
        }
    }

    fn end_row(&mut self, side: Side, found: &mut Found) {
        let row = &mut self.rows[side];
        // What the user types for a pattern is masked in its echo too, however that is drawn.
        let mut matches = Vec::new();
        if side == Side::Client {
            let text = row.text.since(0);
            self.search
                .find_patterns(text, |range| matches.push(text[range].to_vec()));
        }
        self.search.end(row, found);
        for text in matches {
            self.learn(&text);
        }
    }

    /// The index of the first event with text that more text may show to be secret.
    pub fn undecided_from(&self) -> Option<u64> {
        if self.is_idle() {
            return None;
        }
        let rows = self.rows.iter().chain([&self.string]);
        rows.filter_map(|row| self.search.undecided_from(row)).min()
    }

    /// Judges the unfinished rows that hold back this event, as far as they have come.
    pub fn settle(&mut self, event: u64, found: &mut Found) {
        for row in self.rows.iter_mut().chain([&mut self.string]) {
            if self
                .search
                .undecided_from(row)
                .is_none_or(|from| from > event)
            {
                continue;
            }
            self.search.search(row, found);
            let end = row.text.end();
            let length = self.search.known.longest_start(row.text.since(0));
            if length >= TELLING_START {
                found.places.extend(row.text.places(end - length..end));
            }
        }
    }

    pub fn footprint(&self) -> usize {
        let rows = self.rows.iter().chain([&self.string]);
        self.search.known.footprint() + rows.map(|row| row.text.footprint()).sum::<usize>()
    }
}

fn is_control(byte: &u8) -> bool {
    byte.is_ascii_control()
}

impl Search {
    fn add(&self, row: &mut Row, event: u64, bytes: &[u8], run: Range<usize>, found: &mut Found) {
        if run.is_empty() {
            return;
        }
        if row.text.end() - row.text.start() > ROW_BYTES {
            self.search(row, found);
            row.text.forget_before(row.text.end() - OVERLAP_BYTES);
        }
        let offset = run.start;
        row.text.push(&bytes[run], Some(Spot { event, offset }));
    }

    /// What is erased or overwritten was there all the same, so it is searched first.
    fn take_back(&self, row: &mut Row, columns: usize, found: &mut Found) {
        self.search(row, found);
        let text = row.text.since(0);
        let starts = (0..text.len())
            .rev()
            .filter(|&index| text[index] & 0xc0 != 0x80);
        let length = starts.take(columns).last().unwrap_or(0);
        row.text.truncate(row.text.start() + length);
        row.searched = row.text.end();
    }

    fn end(&self, row: &mut Row, found: &mut Found) {
        if row.text.start() < row.text.end() {
            self.search(row, found);
            row.text.forget_before(row.text.end());
            row.counted = 0;
        }
    }

    fn search(&self, row: &mut Row, found: &mut Found) {
        if row.searched == row.text.end() {
            return;
        }
        row.searched = row.text.end();
        let start = row.text.start();
        let counted = row.counted;
        let mut add = |range: Range<usize>, kind: SecretKind| {
            let positions = start + range.start..start + range.end;
            if positions.start >= counted && !positions.is_empty() {
                found
                    .repeats
                    .push((kind, row.text.spot_from(positions.start)));
                row.counted = row.counted.max(positions.end);
            }
            found.places.extend(row.text.places(positions));
        };
        let text = row.text.since(start);
        self.find_patterns(text, |range| add(range, SecretKind::Pattern));
        self.known
            .find(text, |range| add(range, SecretKind::Repeated));
    }

    fn find_patterns(&self, row: &[u8], mut each: impl FnMut(Range<usize>)) {
        if self.patterns.is_empty() {
            return;
        }
        for range in pattern_matches_in(&self.patterns, row, self.encoding) {
            each(range);
        }
    }

    fn undecided_from(&self, row: &Row) -> Option<u64> {
        let end = row.text.end();
        if row.searched == end {
            return None;
        }
        let text = row.text.since(0);
        let mut start = end - self.known.longest_start(text);
        self.known.find(text, |range| {
            start = start.min(row.text.start() + range.start)
        });
        if !self.patterns.is_empty() {
            start = 0;
        }
        Some(row.text.spot_from(start.max(row.searched))?.event)
    }
}

/// Where each pattern matches, or its first group that takes part in the match.
pub fn pattern_matches(patterns: &[Regex], text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    for pattern in patterns {
        for groups in pattern.captures_iter(text) {
            let group = groups.iter().skip(1).flatten().next();
            ranges.push(group.unwrap_or(groups.get_match()).range());
        }
    }
    ranges
}

/// The same, in bytes that are in this encoding.
pub fn pattern_matches_in(patterns: &[Regex], row: &[u8], encoding: Encoding) -> Vec<Range<usize>> {
    let text = encoding.decode(row);
    // Bytes that are not the UTF-8 they should be have been read as Latin-1.
    let encoding = match encoding {
        Encoding::Utf8 => Encoding::Latin1,
        other => other,
    };
    let is_verbatim = text.as_bytes() == row;
    let offset_of = |index: usize| {
        if is_verbatim {
            index
        } else {
            let count = text[..index].chars().count();
            encoding.characters(row).take(count).map(<[u8]>::len).sum()
        }
    };
    let matches = pattern_matches(patterns, &text).into_iter();
    matches
        .map(|range| offset_of(range.start)..offset_of(range.end))
        .collect()
}
