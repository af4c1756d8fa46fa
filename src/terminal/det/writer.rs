//! Puts the application's fields and text on the screen.

use std::ops::Range;

use super::cells::{Author, Cell};
use super::screen::DetScreen;
use super::text::{Characters, ReceivedText};
use crate::form::{Field, is_filling};
use crate::terminal::context::Context;
use crate::wire::det::{Dialect, Op};

/// A default field has run into another.
pub struct Overlap {
    /// Of the default field.
    pub start: usize,
    pub field: Field,
}

#[derive(Clone, Default)]
pub struct Writer {
    /// The default field that data is defining under RFC 1043.
    open_field: Option<Range<usize>>,
    /// Whether it has run into another field. Once is enough to say so.
    has_overlapped: bool,
    /// How many characters the latest FORMAT-DATA still expects.
    owed: usize,
    /// Whether a CHAR-INSERT still awaits its character.
    is_inserting: bool,
    /// Where the application's latest update of a form that the user has stopped. The user may
    /// move the cursor before the rest of the update comes.
    update_end: Option<usize>,
}

impl Writer {
    /// The application's next subcommand, or its GA, ends the data of a field.
    pub fn end_field(&mut self) {
        self.open_field = None;
        self.has_overlapped = false;
        self.owed = 0;
    }

    /// After a resize, the cells that follow the open field are others.
    pub fn end_default_field(&mut self) {
        self.open_field = None;
    }

    pub fn pause_update(&mut self, screen: &DetScreen) {
        self.update_end = Some(screen.cursor);
    }

    /// Call before data, or FORMAT-DATA.
    pub fn resume_update(&mut self, screen: &mut DetScreen) {
        if let Some(cell) = self.update_end.take() {
            screen.cursor = cell.min(screen.size().cells() - 1);
        }
    }

    pub fn end_update(&mut self) {
        self.update_end = None;
    }

    /// FORMAT-DATA.
    pub fn expect(&mut self, count: u16) {
        self.owed = count.into();
    }

    /// CHAR-INSERT.
    pub fn begin_insert(&mut self) {
        self.is_inserting = true;
    }

    /// The subcommand whose data is still to come.
    pub fn unfinished(&self) -> Option<Op> {
        if self.is_inserting {
            Some(Op::CharInsert)
        } else if self.owed > 0 {
            Some(Op::FormatData)
        } else {
            None
        }
    }

    /// Writes at the cursor, and goes on at the first cell after the last.
    pub fn text(
        &mut self,
        text: ReceivedText<impl Characters>,
        screen: &mut DetScreen,
        context: &mut Context<'_>,
    ) -> Option<Overlap> {
        let mut overlap = None;
        self.owed = self.owed.saturating_sub(text.len());
        let mut rest = text.characters.clone();
        if self.is_inserting
            && let Some(c) = rest.next()
        {
            self.is_inserting = false;
            screen.insert_character(c);
            let cell = screen.cursor..screen.cursor + 1;
            if !hide_secrets(cell, screen, context).is_empty() {
                context.mark_secret(context.place(text.bytes_of(0..1)));
            }
        }
        while rest.len() > 0 {
            let done = text.len() - rest.len();
            let cells = screen.cursor..screen.size().cells().min(screen.cursor + rest.len());
            screen.put(cells.clone(), rest.clone(), Author::Application);
            // Most text fills the field that has just been defined for it.
            let is_in_field = self.open_field.is_none() && screen.fields.is_in_last(&cells);
            if context.head.dialect == Dialect::Rfc1043 && !is_in_field {
                overlap = self
                    .define_default_fields(cells.clone(), screen)
                    .or(overlap);
            }
            if context.needs().depends_on_secrets() {
                let index_of = |cell: usize| done + cell - cells.start;
                for secret in hide_secrets(cells.clone(), screen, context) {
                    let bytes = text.bytes_of(index_of(secret.start)..index_of(secret.end));
                    context.mark_secret(context.place(bytes));
                }
            }
            if cells.len() == rest.len() {
                break;
            }
            rest.nth(cells.len() - 1);
        }
        overlap
    }

    /// Under RFC 1043, data outside every field defines a field of its own.
    fn define_default_fields(
        &mut self,
        mut cells: Range<usize>,
        screen: &mut DetScreen,
    ) -> Option<Overlap> {
        let mut overlap = None;
        while !cells.is_empty() {
            let slot = screen.slot_at(cells.start);
            let end = slot.field.end().min(cells.end);
            let open = self
                .open_field
                .as_ref()
                .filter(|open| open.end == cells.start);
            let open_start = open.map(|open| open.start);
            if !slot.is_defined {
                let start = open_start.unwrap_or(cells.start);
                screen.fields.define(Field::plain(start..end));
                self.open_field = Some(start..end);
            } else if let Some(start) = open_start
                && !self.has_overlapped
            {
                self.has_overlapped = true;
                overlap = Some(Overlap {
                    start,
                    field: slot.field,
                });
            }
            cells.start = end;
        }
        overlap
    }
}

/// Returns the parts of the cells, just written by the application, that are in a hidden field or in
/// one that is labelled as a password. Those of the second kind are made secret on the screen.
fn hide_secrets(
    cells: Range<usize>,
    screen: &mut DetScreen,
    context: &Context<'_>,
) -> Vec<Range<usize>> {
    if !context.needs().reads_values() {
        screen.review_labels(cells.clone());
    }
    let prompts = context.secrets().prompts();
    let mut hidden = Vec::new();
    let mut labelled = Vec::new();
    for field in screen.fields.within(cells.clone()) {
        let part = field.start().max(cells.start)..field.end().min(cells.end);
        let is_empty = || {
            let mut written = screen.written(part.clone()).iter();
            written.all(|cell| is_filling(cell.shown()))
        };
        if field.is_hidden() {
            hidden.push(part);
        } else if field.takes_input() && !is_empty() && screen.sheet().takes_secret(field, prompts)
        {
            labelled.push(part);
        }
    }
    for part in labelled {
        for cell in screen.cells_mut(part.clone()) {
            *cell = Cell::new(cell.character(), Author::SecretUser);
        }
        hidden.push(part);
    }
    hidden
}
