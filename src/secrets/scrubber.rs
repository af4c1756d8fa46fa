//! Cuts the text of either side into rows, and has `RowSearch` find the secrets in them. It also
//! finds concealed text.

use std::borrow::Cow;

use super::found::Found;
use super::known::Confidence;
use super::row_search::{RowSearch, StreamRow};
use super::store::SecretStore;
use super::subnegotiations;
use super::text::Spot;
use crate::base::encoding::Encoding;
use crate::base::{Both, SecretKind, Side};
use crate::event::{Event, Place};
use crate::line::{OutputPiece, OutputPieces, editor};
use crate::settings::Settings;
use crate::wire::telnet::{Command, TelnetOption, TokenKind};

/// How the client's data comes about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClientInput {
    Lines,
    Forms,
}

#[derive(Clone)]
pub struct Scrubber {
    encoding: Encoding,
    rows: Both<StreamRow>,
    /// A string for the terminal, which interrupts a row.
    string: StreamRow,
    /// Whether the latest text was concealed, and has been counted.
    is_in_concealed: bool,
}

impl Scrubber {
    pub fn new(settings: &Settings) -> Scrubber {
        Scrubber {
            encoding: settings.encoding,
            rows: Both::default(),
            string: StreamRow::default(),
            is_in_concealed: false,
        }
    }

    fn search<'a>(&self, store: &'a SecretStore) -> RowSearch<'a> {
        RowSearch {
            store,
            encoding: self.encoding,
        }
    }

    /// A quicker `follow` for a DET form's subcommand, or its text, which is printable. If there may
    /// be anything to find, it does nothing and returns `false`.
    pub fn try_pass_form_part(&mut self, event: &Event<'_>, store: &SecretStore) -> bool {
        let row = &mut self.rows[event.head.from];
        if !store.is_idle() || row.may_have_credential() {
            return false;
        }
        if let TokenKind::Data(_) = event.token.kind {
            return row.try_add_plain(event.token.body);
        }
        row.clear();
        true
    }

    /// Takes the event's own pieces off `pieces`.
    pub fn follow(
        &mut self,
        event: &Event<'_>,
        typing: ClientInput,
        pieces: &mut OutputPieces,
        store: &mut SecretStore,
        found: &mut Found,
    ) {
        let from = event.head.from;
        let index = event.head.index;
        let mut body = Cow::Borrowed(event.token.body);
        if let TokenKind::Data(encoding) = event.token.kind {
            self.encoding.follow(encoding);
            body = encoding.without_parity(event.token.body);
        }
        let body = &body[..];
        let repeats_before = found.repeats.len();
        match (from, event.token.kind) {
            (
                _,
                TokenKind::Data(Encoding::Ebcdic(_))
                | TokenKind::Negotiation(..)
                | TokenKind::Opaque(_),
            ) => {}
            (Side::Server, TokenKind::Data(_)) => self.output(index, body, pieces, store, found),
            (Side::Client, TokenKind::Data(_)) => self.keys(index, body, store, found),
            (Side::Client, TokenKind::Command(Command::EC)) => {
                self.edit(editor::BACKSPACE, store, found)
            }
            (Side::Client, TokenKind::Command(Command::EL)) => {
                self.edit(editor::ERASE_LINE, store, found)
            }
            (_, TokenKind::Subnegotiation(option, _))
                if subnegotiations::may_carry_text(option) =>
            {
                self.parameters(index, body, store, found);
            }
            (
                _,
                TokenKind::Subnegotiation(TelnetOption::DET, _) | TokenKind::Command(Command::IP),
            ) => {
                self.end_row(from, store, found);
            }
            (_, TokenKind::Command(Command::GA)) if typing == ClientInput::Forms => {
                self.end_row(from, store, found)
            }
            _ => {}
        }
        self.rows[from].review();
        // A password in its field is counted there, by the form's terminal.
        if from == Side::Client && typing == ClientInput::Forms {
            let is_repeat = |(kind, _): &mut _| *kind == SecretKind::Repeated;
            let repeats = found.repeats.extract_if(repeats_before.., is_repeat);
            repeats.for_each(drop);
        }
    }

    fn output(
        &mut self,
        event: u64,
        bytes: &[u8],
        pieces: &mut OutputPieces,
        store: &SecretStore,
        found: &mut Found,
    ) {
        let search = self.search(store);
        let row = &mut self.rows[Side::Server];
        let string = &mut self.string;
        let is_in_concealed = &mut self.is_in_concealed;
        let spot = |offset| Spot { event, offset };
        while let Some((_, piece)) = pieces.pop_front_if(|(own, _)| *own == event) {
            if !matches!(piece, OutputPiece::String(_)) && !string.text().is_empty() {
                search.end(string, found);
            }
            match piece {
                OutputPiece::Text(run) => {
                    *is_in_concealed = false;
                    search.add(row, &bytes[run.clone()], spot(run.start), found);
                }
                OutputPiece::Concealed(run) if !bytes[run.clone()].trim_ascii().is_empty() => {
                    if !std::mem::replace(is_in_concealed, true) {
                        let first = Some(spot(run.start));
                        found.repeats.push((SecretKind::HiddenField, first));
                    }
                    found.places.push(Place { event, bytes: run });
                    row.add_unmarked(b" ");
                }
                OutputPiece::String(run) => {
                    search.add(string, &bytes[run.clone()], spot(run.start), found)
                }
                OutputPiece::NewRow => search.end(row, found),
                OutputPiece::Back(columns) => search.take_back(row, columns, found),
                OutputPiece::Forward | OutputPiece::Concealed(_) => row.add_unmarked(b" "),
            }
        }
        string.review();
    }

    fn keys(&mut self, event: u64, bytes: &[u8], store: &mut SecretStore, found: &mut Found) {
        let mut offset = 0;
        for piece in bytes.split_inclusive(is_control) {
            let control = piece.last().copied().filter(is_control);
            let text = &piece[..piece.len() - usize::from(control.is_some())];
            self.search(store).add(
                &mut self.rows[Side::Client],
                text,
                Spot { event, offset },
                found,
            );
            offset += piece.len();
            if let Some(control) = control {
                self.edit(control.into(), store, found);
            }
        }
    }

    fn edit(&mut self, key: char, store: &mut SecretStore, found: &mut Found) {
        let search = self.search(store);
        let row = &mut self.rows[Side::Client];
        if editor::is_erasing(key) {
            let count = editor::erased_by(key, row.characters());
            search.take_back(row, count, found);
        } else if key != '\0' {
            self.end_row(Side::Client, store, found);
        }
        // Where the client echoes, what the server prints after `Password:` is not its value.
        let shown = self.rows[Side::Server].text();
        if matches!(key, '\r' | '\n') && shown.trim_ascii_end().ends_with(b":") {
            self.end_row(Side::Server, store, found);
        }
    }

    /// Each run of text between the codes is a row of its own.
    fn parameters(&mut self, event: u64, bytes: &[u8], store: &SecretStore, found: &mut Found) {
        let search = self.search(store);
        let mut offset = 0;
        for text in bytes.split(is_control) {
            let mut row = StreamRow::default();
            search.add(&mut row, text, Spot { event, offset }, found);
            search.end(&mut row, found);
            offset += text.len() + 1;
        }
    }

    fn end_row(&mut self, side: Side, store: &mut SecretStore, found: &mut Found) {
        let search = self.search(store);
        let row = &mut self.rows[side];
        // A secret that the user types is masked in its echo too, however that is drawn.
        let typed = match side {
            Side::Client => search.new_secrets(row),
            Side::Server => Vec::new(),
        };
        search.end(row, found);
        for text in typed {
            store.learn(&text, Confidence::Sure);
        }
    }

    /// The index of the first event with text that more text may show to be secret.
    pub fn undecided_from(&self, store: &SecretStore) -> Option<u64> {
        let rows = self.rows.iter().chain([&self.string]);
        rows.filter_map(|row| self.search(store).undecided_from(row))
            .min()
    }

    /// Judges the unfinished rows that hold back this event, as far as they have come.
    pub fn settle(&mut self, event: u64, store: &SecretStore, found: &mut Found) {
        let search = self.search(store);
        for row in self.rows.iter_mut().chain([&mut self.string]) {
            let undecided = search.undecided_from(row);
            if undecided.is_some_and(|from| from <= event) {
                search.settle(row, found);
            }
        }
    }

    pub fn footprint(&self) -> usize {
        let rows = self.rows.iter().chain([&self.string]);
        rows.map(StreamRow::footprint).sum()
    }
}

/// A file that is sent has no escape sequences, but may have credentials.
pub fn add_rows_of_file(event: &Event<'_>, pieces: &mut OutputPieces) {
    let mut start = 0;
    for row in event
        .token
        .body
        .split(|byte| is_control(byte) && *byte != b'\t')
    {
        if start > 0 {
            pieces.push_back((event.head.index, OutputPiece::NewRow));
        }
        pieces.push_back((
            event.head.index,
            OutputPiece::Text(start..start + row.len()),
        ));
        start += row.len() + 1;
    }
}

fn is_control(byte: &u8) -> bool {
    byte.is_ascii_control()
}
