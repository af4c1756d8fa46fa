//! The functions that erase, insert, delete and scroll.

use std::ops::Range;

use super::cell::Cell;
use super::function::{ErasedPart, Erasure};
use super::row::Row;
use super::state::Emulator;

impl Emulator {
    pub(super) fn columns_of(&self, extent: ErasedPart) -> Range<usize> {
        match extent {
            ErasedPart::ToEnd => self.cursor.x..self.width,
            ErasedPart::FromStart => 0..self.cursor.x + 1,
            ErasedPart::All => 0..self.width,
        }
    }

    /// The rows that are erased whole, beside a part of the cursor's.
    pub(super) fn other_rows_of(&self, extent: ErasedPart) -> Range<usize> {
        match extent {
            ErasedPart::ToEnd => self.cursor.y + 1..self.height,
            ErasedPart::FromStart => 0..self.cursor.y,
            ErasedPart::All => 0..self.height,
        }
    }

    fn erase(&mut self, y: usize, columns: Range<usize>, erasure: Erasure) {
        let blank = self.blank();
        let reaches_end = columns.end == self.width;
        let row = &mut self.buffer.rows[y];
        if row.has_text_in(columns.clone()) {
            row.note_change(self.now);
        }
        match erasure {
            Erasure::Everything => row.erase(columns, blank),
            Erasure::Selective => row.erase_unprotected(columns, blank),
        }
        row.wraps &= !reaches_end;
        if row.is_blank() {
            row.history = Default::default();
        }
    }

    pub(super) fn erase_in_line(&mut self, extent: ErasedPart, erasure: Erasure) {
        self.erase(self.cursor.y, self.columns_of(extent), erasure);
        self.cursor.is_wrap_pending = false;
    }

    pub(super) fn erase_in_display(&mut self, extent: ErasedPart, erasure: Erasure) {
        for y in self.other_rows_of(extent) {
            self.erase(y, 0..self.width, erasure);
        }
        self.erase_in_line(extent, erasure);
    }

    pub(super) fn erase_characters(&mut self, count: usize) {
        let columns = self.cursor.x..self.width.min(self.cursor.x + count);
        self.erase(self.cursor.y, columns, Erasure::Everything);
        self.cursor.is_wrap_pending = false;
    }

    pub(super) fn insert_characters(&mut self, count: usize) {
        if self.is_within_margin_columns() {
            let columns = self.cursor.x..self.margin_columns.end;
            let blank = self.blank();
            self.changing_row(self.cursor.y)
                .shift_right(columns, count, blank);
            self.cursor.is_wrap_pending = false;
        }
    }

    pub(super) fn delete_characters(&mut self, count: usize) {
        if self.is_within_margin_columns() {
            let columns = self.cursor.x..self.margin_columns.end;
            let blank = self.blank();
            self.changing_row(self.cursor.y)
                .shift_left(columns, count, blank);
            self.cursor.is_wrap_pending = false;
        }
    }

    pub(super) fn insert_lines(&mut self, count: usize) {
        if self.is_within_margins() {
            self.scroll_down(self.cursor.y..self.margin_rows.end, count);
            self.carriage_return();
        }
    }

    pub(super) fn delete_lines(&mut self, count: usize) {
        if self.is_within_margins() {
            self.scroll_up(self.cursor.y..self.margin_rows.end, count);
            self.carriage_return();
        }
    }

    pub(super) fn insert_columns(&mut self, x: usize, count: usize) {
        if self.is_within_margins() {
            let columns = x..self.margin_columns.end;
            let blank = self.blank();
            for y in self.margin_rows.clone() {
                self.shifting_row(y)
                    .shift_right(columns.clone(), count, blank);
            }
        }
    }

    pub(super) fn delete_columns(&mut self, x: usize, count: usize) {
        if self.is_within_margins() {
            let columns = x..self.margin_columns.end;
            let blank = self.blank();
            for y in self.margin_rows.clone() {
                self.shifting_row(y)
                    .shift_left(columns.clone(), count, blank);
            }
        }
    }

    fn shifting_row(&mut self, y: usize) -> &mut Row {
        let row = &mut self.buffer.rows[y];
        if !row.is_blank() {
            row.note_change(self.now);
        }
        row
    }

    pub(super) fn scrolls_whole_rows(&self) -> bool {
        self.margin_columns.len() == self.width
    }

    pub(super) fn scroll_up(&mut self, rows: Range<usize>, count: usize) {
        let count = count.min(rows.len());
        self.erase_for_scrolling(rows.start..rows.start + count);
        if self.scrolls_whole_rows() {
            self.buffer.rows[rows].rotate_left(count);
        } else {
            for y in rows.start..rows.end - count {
                self.swap_within_margins(y, y + count);
            }
        }
    }

    pub(super) fn scroll_down(&mut self, rows: Range<usize>, count: usize) {
        let count = count.min(rows.len());
        self.erase_for_scrolling(rows.end - count..rows.end);
        if self.scrolls_whole_rows() {
            self.buffer.rows[rows].rotate_right(count);
        } else {
            for y in (rows.start..rows.end - count).rev() {
                self.swap_within_margins(y, y + count);
            }
        }
    }

    fn erase_for_scrolling(&mut self, rows: Range<usize>) {
        let blank = self.blank();
        for y in rows {
            if self.scrolls_whole_rows() {
                self.buffer.rows[y].reset(self.width, blank);
            } else {
                self.erase(y, self.margin_columns.clone(), Erasure::Everything);
            }
        }
    }

    fn swap_within_margins(&mut self, upper: usize, lower: usize) {
        let rows = self.buffer.rows.get_disjoint_mut([upper, lower]);
        let [upper, lower] = rows.expect("two different rows of the screen");
        upper.swap_columns(lower, self.margin_columns.clone());
        upper.note_change(self.now);
        lower.note_change(self.now);
    }

    /// DECALN.
    pub(super) fn fill_with_pattern(&mut self) {
        let cell = Cell {
            character: 'E',
            ..Cell::default()
        };
        let cells = std::iter::repeat_n(cell, self.width);
        for y in 0..self.height {
            self.changing_row(y).write(0, cells.clone());
        }
        self.modes.is_origin = false;
        self.reset_margins();
        self.move_to(0, 0);
    }
}
