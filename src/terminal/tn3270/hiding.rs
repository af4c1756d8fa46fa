//! Finds the secret bytes of a record, by the cells that they went into.

use std::ops::Range;
use std::time::Duration;

use super::label::Labels;
use super::screen::{Cell, Screen};
use super::writer::Placed;
use crate::base::ebcdic::{NULL, SPACE};
use crate::base::{SecretKind, Time};
use crate::record::Record;
use crate::secrets::fields::{is_filling, is_password_field};
use crate::terminal::context::Context;
use crate::wire::tn3270::{Order, Orders};

/// The secrets of one record, as they are found.
pub struct Secrets<'a> {
    record: &'a Record,
    found: Vec<(Range<usize>, SecretKind)>,
}

impl<'a> Secrets<'a> {
    pub fn of(record: &'a Record) -> Secrets<'a> {
        Secrets {
            record,
            found: Vec::new(),
        }
    }

    /// Joins the bytes to those before them, so that a secret is counted once.
    pub fn add(&mut self, bytes: Range<usize>, kind: SecretKind) {
        match self.found.last_mut() {
            Some((last, _)) if (last.start..=last.end).contains(&bytes.start) => {
                last.end = last.end.max(bytes.end)
            }
            _ => self.found.push((bytes, kind)),
        }
    }

    /// For each byte of the record, whether it is secret.
    pub fn flags(&self) -> Vec<bool> {
        let mut flags = self.record.secret_flags();
        for (bytes, _) in &self.found {
            flags[bytes.clone()].fill(true);
        }
        flags
    }

    /// Hosts fill hidden fields with blanks, which are no secret.
    pub fn report(mut self, context: &mut Context<'_>) {
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_key(|(bytes, _)| bytes.start);
        for (bytes, kind) in found {
            self.add(bytes, kind);
        }
        let is_blank = |byte: &u8| matches!(*byte, NULL | SPACE);
        for (bytes, kind) in self.found {
            if !self.record.bytes[bytes.clone()].iter().all(is_blank) {
                context.mark_in_record(self.record, bytes, kind);
            }
        }
    }

    /// Takes text that has been put on the screen. Makes cells secret too, by what their rows say.
    pub fn find_in_placed<'p>(
        &mut self,
        placed: impl IntoIterator<Item = Placed<'p>>,
        screen: &mut Screen,
        context: &mut Context<'_>,
    ) {
        if !context.needs.depends_on_secrets() {
            return;
        }
        let placed: Vec<_> = placed.into_iter().collect();
        note_text(&placed, screen, context);
        let mut kinds = search_rows(screen, context);
        if context.search().may_have_label() {
            hide_labelled_fields(screen, &mut kinds);
        }
        if screen.has_hidden_field() {
            kinds.resize(screen.cells.len(), None);
            for (kind, (_, field)) in kinds.iter_mut().zip(screen.cells_in_fields()) {
                if field.starts_hidden_field() {
                    *kind = Some(SecretKind::HiddenField);
                }
            }
        }
        if kinds.is_empty() && self.record.secret.is_empty() {
            return;
        }
        let is_marked = self.record.secret_flags();
        for Placed { text, address } in placed {
            for (index, offset) in text.range().enumerate() {
                let address = screen.wrapped(address + index);
                screen.cells[address].is_secret |= is_marked[offset];
                if let Some(&Some(kind)) = kinds.get(address) {
                    self.add(offset..offset + 1, kind);
                }
            }
        }
    }

    /// For orders that are not drawn: the text that follows the start of a hidden field.
    pub fn find_in_orders(&mut self, orders: Orders<'_>) {
        let mut is_hidden = false;
        for order in orders {
            match order {
                Order::Text(text) | Order::GraphicEscape(text) if is_hidden => {
                    self.add(text.range(), SecretKind::HiddenField);
                }
                _ => {
                    is_hidden = order
                        .field_attribute()
                        .map_or(is_hidden, |attribute| attribute.is_hidden())
                }
            }
        }
    }
}

fn note_text(placed: &[Placed<'_>], screen: &Screen, context: &mut Context<'_>) {
    let characters = screen.code_page.characters();
    for (index, Placed { text, address }) in placed.iter().enumerate() {
        let is_continued = placed
            .get(index + 1)
            .is_some_and(|next| next.address == address + text.bytes.len());
        let text = text.bytes.iter().map(|&byte| characters[usize::from(byte)]);
        context.search().note_text(text);
        if !is_continued {
            context.search().note_text(" ".chars());
        }
    }
}

/// Makes secret what stands in the visible input fields that are labelled as passwords.
fn hide_labelled_fields(screen: &mut Screen, kinds: &mut Vec<Option<SecretKind>>) {
    let mut fields = screen.fields();
    let labels = Labels::of(screen, &fields);
    fields.retain(|&field| {
        field.takes_input()
            && !field.attribute.is_hidden()
            && !screen
                .contents(field)
                .all(|cell| is_filling(screen.shown(cell)))
            && is_password_field(&labels.of_field(field), field.length)
    });
    for field in fields {
        kinds.resize(screen.cells.len(), None);
        for address in screen.parts_of(field).into_iter().flatten() {
            if !screen.cells[address].is_null() {
                screen.cells[address].is_secret = true;
                kinds[address] = Some(SecretKind::Password);
            }
        }
    }
}

/// Makes secret the cells in which the search finds something. Returns why each is, or nothing if
/// none is.
fn search_rows(screen: &mut Screen, context: &mut Context<'_>) -> Vec<Option<SecretKind>> {
    let mut kinds = Vec::new();
    let search = context.search();
    if search.is_idle() {
        return kinds;
    }
    let width = usize::from(screen.size.width);
    let text_of = |row: &[Cell]| row.iter().map(|&cell| screen.shown(cell)).collect();
    let rows: Vec<String> = screen.cells.chunks(width).map(text_of).collect();
    for (y, found) in search.find_in_rows(&rows).into_iter().enumerate() {
        let (row_start, line) = (y * width, &rows[y]);
        for (bytes, kind) in found {
            kinds.resize(screen.cells.len(), None);
            for x in characters_in(line, bytes) {
                screen.cells[row_start + x].is_secret = true;
                kinds[row_start + x] = Some(kind);
            }
        }
    }
    kinds
}

/// Which characters of the text these bytes of it are.
pub fn characters_in(text: &str, bytes: Range<usize>) -> Range<usize> {
    let first = text[..bytes.start].chars().count();
    first..first + text[bytes].chars().count()
}

/// The hidden input fields that the user has been offered since the last input. A password that was
/// typed into one may cross the write that takes it away, and seem to be for a visible field.
#[derive(Clone, Default)]
pub struct OfferedFields(Vec<Offered>);

#[derive(Clone, Copy)]
struct Offered {
    start: usize,
    since: Time,
    withdrawn: Option<Time>,
}

impl OfferedFields {
    /// No input is on its way for longer.
    const CROSSING: Duration = Duration::from_secs(5);
    /// z/VM hides its input field for an instant after each command, too short to type in.
    const TYPING: Duration = Duration::from_secs(1);
    const MOST: usize = 64;

    pub fn note_erasure(&mut self, now: Time) {
        for offered in &mut self.0 {
            offered.withdrawn.get_or_insert(now);
        }
    }

    /// A write has ended with the keyboard free.
    pub fn review(&mut self, screen: &Screen, now: Time) {
        let mut hidden = screen.fields();
        hidden.retain(|field| field.takes_input() && field.attribute.is_hidden());
        hidden.truncate(Self::MOST);
        self.0.retain_mut(|offered| match offered.withdrawn {
            Some(time) => now.since(time) < Self::CROSSING,
            None if hidden.iter().any(|field| field.start == offered.start) => true,
            None => {
                offered.withdrawn = Some(now);
                now.since(offered.since) >= Self::TYPING
            }
        });
        for field in hidden {
            let is_known =
                |offered: &Offered| offered.start == field.start && offered.withdrawn.is_none();
            if !self.0.iter().any(is_known) {
                self.0.push(Offered {
                    start: field.start,
                    since: now,
                    withdrawn: None,
                });
            }
        }
        self.0.drain(..self.0.len().saturating_sub(2 * Self::MOST));
    }

    pub fn may_have_crossed(&self, start: usize, now: Time) -> bool {
        let is_recent = |time: Time| now.since(time) < Self::CROSSING;
        self.0
            .iter()
            .any(|offered| offered.start == start && offered.withdrawn.is_none_or(is_recent))
    }
}
