//! Cuts the text of either side into rows, and has `RowSearch` find the secrets in them. It also
//! finds concealed text.

use std::borrow::Cow;
use std::ops::Range;

use super::found::Found;
use super::known::{Confidence, KnownSecrets};
use super::printout::{Piece, Printout};
use super::row_search::{Row, RowSearch};
use super::subnegotiations;
use super::text::Spot;
use crate::base::encoding::Encoding;
use crate::base::{Both, SecretKind, Side};
use crate::credentials::CredentialSearch;
use crate::event::{Event, Place};
use crate::settings::Settings;
use crate::wire::telnet::{Command, Kind, TelnetOption};

const BACKSPACE: u8 = 0x08;
const ERASE_LINE: u8 = 0x15;
const DELETE: u8 = 0x7f;

/// How the client's data comes about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Lines,
    Forms,
}

#[derive(Clone)]
pub struct Scrubber {
    search: RowSearch,
    rows: Both<Row>,
    printout: Printout,
    /// A string for the terminal, which interrupts a row.
    string: Row,
    /// Whether the latest text was concealed, and has been counted.
    is_in_concealed: bool,
}

impl Scrubber {
    pub fn new(settings: &Settings) -> Scrubber {
        Scrubber {
            search: RowSearch::new(settings),
            rows: Both::default(),
            printout: Printout::default(),
            string: Row::default(),
            is_in_concealed: false,
        }
    }

    pub fn learn(&mut self, secret: &[u8], confidence: Confidence) {
        self.search.known.add(secret, confidence);
    }

    pub fn known(&self) -> &KnownSecrets {
        &self.search.known
    }

    /// Whether a user's name must not be given.
    pub fn is_secret_name(&self, name: &str) -> bool {
        !self.search.pattern_matches(name.as_bytes()).is_empty()
            || self.search.known.is_of_any_session(name.as_bytes())
    }

    /// The secrets in a line of text that stands by itself.
    pub fn find(&self, line: &[u8]) -> Vec<Range<usize>> {
        let mut ranges = self.search.pattern_matches(line);
        ranges.extend(CredentialSearch::default().find_in_whole(line));
        self.search.known.find(line, |range| ranges.push(range));
        ranges
    }

    /// A quicker `follow` for a DET form's text or subcommand. If there may be anything to find, it
    /// does nothing and returns `false`.
    pub fn try_pass_form_part(&mut self, event: &Event<'_>) -> bool {
        let row = &mut self.rows[event.head.from];
        if !self.search.is_idle() || row.may_have_credential() {
            return false;
        }
        if let Kind::Data(_) = event.token.kind {
            // A control may end the row, or erase some of it.
            let text = event.token.body;
            return !text.iter().any(is_control) && row.try_add_plain(text);
        }
        row.clear();
        true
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
        let repeats_before = found.repeats.len();
        match (from, event.token.kind) {
            (_, Kind::Data(Encoding::Ebcdic(_)) | Kind::Negotiation(..) | Kind::Opaque(_)) => {}
            (Side::Server, Kind::Data(_)) => self.output(index, body, found),
            (Side::Client, Kind::Data(_)) => self.keys(index, body, found),
            (Side::Client, Kind::Command(Command::EC)) => self.edit(BACKSPACE, found),
            (Side::Client, Kind::Command(Command::EL)) => self.edit(ERASE_LINE, found),
            (_, Kind::Subnegotiation(option, _)) if subnegotiations::may_carry_text(option) => {
                self.parameters(index, body, found);
            }
            (_, Kind::Subnegotiation(TelnetOption::DET, _) | Kind::Command(Command::IP)) => {
                self.end_row(from, found);
            }
            (_, Kind::Command(Command::GA)) if typing == Typing::Forms => self.end_row(from, found),
            _ => {}
        }
        self.rows[from].review();
        // A password in its field is counted there, by the form's terminal.
        if from == Side::Client && typing == Typing::Forms {
            let is_repeat = |(kind, _): &mut _| *kind == SecretKind::Repeated;
            let repeats = found.repeats.extract_if(repeats_before.., is_repeat);
            repeats.for_each(drop);
        }
    }

    fn output(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let search = &self.search;
        let row = &mut self.rows[Side::Server];
        let string = &mut self.string;
        let is_in_concealed = &mut self.is_in_concealed;
        let spot = |offset| Spot { event, offset };
        self.printout.read(bytes, |piece| {
            if !matches!(piece, Piece::String(_)) && !string.text().is_empty() {
                search.end(string, found);
            }
            match piece {
                Piece::Text(run) => {
                    *is_in_concealed = false;
                    search.add(row, &bytes[run.clone()], spot(run.start), found);
                }
                Piece::Concealed(run) if !bytes[run.clone()].trim_ascii().is_empty() => {
                    if !std::mem::replace(is_in_concealed, true) {
                        let first = Some(spot(run.start));
                        found.repeats.push((SecretKind::HiddenField, first));
                    }
                    found.places.push(Place { event, bytes: run });
                    row.add_unmarked(b" ");
                }
                Piece::String(run) => {
                    search.add(string, &bytes[run.clone()], spot(run.start), found)
                }
                Piece::NewRow | Piece::Return => search.end(row, found),
                Piece::Back(columns) => search.take_back(row, columns, found),
                Piece::Forward | Piece::Concealed(_) => row.add_unmarked(b" "),
                Piece::Column => {}
            }
        });
        string.review();
    }

    fn keys(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let mut offset = 0;
        for piece in bytes.split_inclusive(is_control) {
            let control = piece.last().copied().filter(is_control);
            let text = &piece[..piece.len() - usize::from(control.is_some())];
            let row = &mut self.rows[Side::Client];
            self.search.add(row, text, Spot { event, offset }, found);
            offset += piece.len();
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
        // Where the client echoes, what the server prints after `Password:` is not its value.
        let shown = self.rows[Side::Server].text();
        if matches!(key, b'\r' | b'\n') && shown.trim_ascii_end().ends_with(b":") {
            self.end_row(Side::Server, found);
        }
    }

    /// Each run of text between the codes is a row of its own.
    fn parameters(&mut self, event: u64, bytes: &[u8], found: &mut Found) {
        let mut offset = 0;
        for text in bytes.split(is_control) {
            let mut row = Row::default();
            self.search
                .add(&mut row, text, Spot { event, offset }, found);
            self.search.end(&mut row, found);
            offset += text.len() + 1;
        }
    }

    fn end_row(&mut self, side: Side, found: &mut Found) {
        let row = &mut self.rows[side];
        // A secret that the user types is masked in its echo too, however that is drawn.
        let typed = match side {
            Side::Client => self.search.new_secrets(row),
            Side::Server => Vec::new(),
        };
        self.search.end(row, found);
        for text in typed {
            self.learn(&text, Confidence::Sure);
        }
    }

    /// The index of the first event with text that more text may show to be secret.
    pub fn undecided_from(&self) -> Option<u64> {
        let rows = self.rows.iter().chain([&self.string]);
        rows.filter_map(|row| self.search.undecided_from(row)).min()
    }

    /// Judges the unfinished rows that hold back this event, as far as they have come.
    pub fn settle(&mut self, event: u64, found: &mut Found) {
        for row in self.rows.iter_mut().chain([&mut self.string]) {
            let undecided = self.search.undecided_from(row);
            if undecided.is_some_and(|from| from <= event) {
                self.search.settle(row, found);
            }
        }
    }

    pub fn footprint(&self) -> usize {
        let rows = self.rows.iter().chain([&self.string]);
        self.search.known.footprint() + rows.map(Row::footprint).sum::<usize>()
    }
}

fn is_control(byte: &u8) -> bool {
    byte.is_ascii_control()
}
