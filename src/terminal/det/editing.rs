//! What the cursor, edit, erase and transmit subcommands do to the screen (RFC 731, section 2).

use std::ops::Range;

use super::cells::{Author, Cell};
use super::fields::Slot;
use super::screen::{DetScreen, TAB_COLUMNS};
use crate::form::{Field, FieldFlags};
use crate::wire::det::{Op, Parameters};

impl DetScreen {
    /// Carries out a cursor, edit or erase subcommand. Any other changes nothing.
    pub fn edit(&mut self, op: Op, parameters: Parameters<'_>) {
        let cursor = self.cursor;
        let total = self.size().cells();
        let line = self.line_of(cursor);
        let width = line.len();
        match (op, parameters) {
            (Op::SkipToLine, Parameters::Line(y)) => {
                self.cursor = (usize::from(y) * width + cursor - line.start) % total;
            }
            (Op::SkipToChar, Parameters::Column(x)) => {
                self.cursor = (line.start + usize::from(x)) % total
            }
            (Op::Up, _) => self.cursor = (cursor + total - width) % total,
            (Op::Down, _) => self.obey_control('\n'),
            (Op::Left, _) => self.obey_control('\x08'),
            (Op::Right, _) => self.cursor = (cursor + 1) % total,
            (Op::HomeCursor, _) => self.cursor = 0,
            (Op::ReverseTab, _) => self.cursor = self.previous_tab(),
            (Op::LineInsert, _) => {
                // A field that spans the place is parted, since the new line is in none.
                self.fields.remove(line.start..line.start);
                self.shift_forward(line.start..total, width);
            }
            (Op::LineDelete, _) => self.shift_back(line.start..total, width),
            (Op::CharDelete, _) => self.shift_back(cursor..line.end, 1),
            (Op::EraseScreen, _) => self.erase(),
            (Op::EraseLine, _) => {
                self.cursor = line.start;
                self.erase_with_fields(line);
            }
            (Op::EraseRestOfScreen, _) => self.erase_with_fields(cursor..total),
            (Op::EraseRestOfLine, _) => self.erase_with_fields(cursor..line.end),
            (Op::EraseField, _) => {
                let field = self.slot_at(cursor).field;
                self.blank(field.cells());
                self.cursor = field.start();
            }
            (Op::EraseRestOfField, _) => self.blank(cursor..self.slot_at(cursor).field.end()),
            (Op::EraseUnprotected, _) => self.erase_inputs(),
            _ => {}
        }
    }

    pub fn obey_control(&mut self, control: char) {
        self.cursor = self.after_control(self.cursor, control);
    }

    /// Makes room for a character at the cursor, which stays where it is.
    pub fn insert_character(&mut self, c: char) {
        let cursor = self.cursor;
        self.shift_forward(cursor..self.line_of(cursor).end, 1);
        self.cells_mut(cursor..cursor + 1)[0] = Cell::new(c, Author::Application);
    }

    /// Fields move with their cells.
    fn shift_forward(&mut self, range: Range<usize>, by: usize) {
        let cells = self.cells_mut(range.clone());
        cells.rotate_right(by);
        cells[..by].fill(Cell::BLANK);
        self.fields.shift_forward(range, by);
    }

    fn shift_back(&mut self, range: Range<usize>, by: usize) {
        let cells = self.cells_mut(range.clone());
        cells[..by].fill(Cell::BLANK);
        cells.rotate_left(by);
        self.fields.shift_back(range.clone(), by);
        self.review_labels(range);
    }

    fn erase_with_fields(&mut self, cells: Range<usize>) {
        self.blank(cells.clone());
        self.fields.remove(cells);
    }

    fn erase_inputs(&mut self) {
        let mut from = 0;
        while let Some(slot) = self.input_from(from) {
            self.blank(slot.field.cells());
            from = slot.field.end();
        }
        self.cursor = self.first_input();
    }

    pub fn first_input(&self) -> usize {
        self.input_from(0).map_or(0, |slot| slot.field.start())
    }

    /// On a protected form the tab stops are the starts of the input fields.
    pub fn previous_tab(&self) -> usize {
        if self.fields.all().iter().any(|field| field.is_protected()) {
            let starts = self.inputs().map(|slot| slot.field.start());
            return starts
                .take_while(|&start| start < self.cursor)
                .last()
                .unwrap_or(0);
        }
        let before = self.cursor.saturating_sub(1);
        let column = before - self.line_of(before).start;
        before - column % TAB_COLUMNS
    }

    /// The cells that a TRANSMIT subcommand asks for with the cursor at `cursor`. `None` if it asks
    /// for fields.
    pub fn cells_asked(&self, op: Op, cursor: usize) -> Option<Range<usize>> {
        let total = self.size().cells();
        match op {
            Op::TransmitScreen => Some(0..total),
            Op::TransmitLine => Some(self.line_of(cursor)),
            Op::TransmitField => Some(self.slot_at(cursor).field.cells()),
            Op::TransmitRestOfScreen => Some(cursor..total),
            Op::TransmitRestOfLine => Some(cursor..self.line_of(cursor).end),
            Op::TransmitRestOfField => Some(cursor..self.slot_at(cursor).field.end()),
            _ => None,
        }
    }

    /// The end of the text in `cells`, or their start if they are blank.
    pub fn end_of_text(&self, cells: Range<usize>) -> usize {
        let written = self.written(cells.clone());
        let last = written.iter().rposition(|cell| cell.character() != ' ');
        cells.start + last.map_or(0, |last| last + 1)
    }

    /// Moves the cursor as a request does under RFC 731 and RFC 732.
    pub fn move_past_request(&mut self, op: Op) {
        let after = match (op, self.cells_asked(op, self.cursor)) {
            (Op::TransmitUnprotected, _) => self.first_input(),
            (Op::TransmitField, Some(cells)) => match self.input_from(cells.end) {
                Some(slot) => slot.field.start().max(cells.end),
                None => self.first_input(),
            },
            (Op::TransmitRestOfScreen, Some(cells)) => self.end_of_text(cells),
            (_, Some(cells)) => cells.end,
            (_, None) => self.cursor,
        };
        self.cursor = after % self.size().cells();
    }

    /// The field at or after `cell` that has a place among the separators, in the answer to this
    /// request or to none. TRANSMIT-MODIFIED also brings protected fields that are marked so.
    pub fn returned_from(&self, cell: usize, request: Option<Op>) -> Option<Slot> {
        if request != Some(Op::TransmitModified) {
            return self.input_from(cell);
        }
        let is_marked = |field: &Field| field.has(FieldFlags::MODIFIED);
        let mut fields = self.fields.from(cell).iter().copied();
        let returned = if self.protects_outside {
            // One search of the fields does for both kinds.
            fields.find(|field| is_marked(field) || !field.is_protected())
        } else {
            let input = self.input_from(cell);
            let end = input.map_or(self.size().cells(), |slot| slot.field.start());
            let marked = fields
                .take_while(|field| field.start() < end)
                .find(is_marked);
            if marked.is_none() {
                return input;
            }
            marked
        };
        returned.map(|field| Slot {
            field,
            is_defined: true,
        })
    }

    /// The fields of a response without addresses. It starts at the first input field.
    pub fn returned(&self, request: Option<Op>) -> impl Iterator<Item = Slot> {
        let next = move |slot: &Slot| self.returned_from(slot.field.end(), request);
        std::iter::successors(self.input_from(0), next)
    }
}
