//! One row of cells.

use std::ops::Range;

use crate::base::Time;
use crate::screen::Style;

/// Stands in the second cell of a wide character.
pub const SECOND_HALF: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub style: Style,
    /// From selective erasing.
    pub is_protected: bool,
}

impl Default for Cell {
    fn default() -> Cell {
        Cell {
            character: ' ',
            style: Style::default(),
            is_protected: false,
        }
    }
}

/// What has been done with a row's text. It moves with the row when that scrolls.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// When it last changed.
    pub time: Time,
    /// Whether it has changed since the last picture.
    pub is_unpictured: bool,
    /// Whether it has changed since the transcript last took it.
    pub is_unlisted: bool,
    /// The columns written since the transcript last looked at it, with those between them.
    pub fresh: Range<u16>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The cells beyond these are blank.
    pub(super) cells: Vec<Cell>,
    /// Whether its text ran on into the next row.
    pub wraps: bool,
    pub history: History,
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.character == ' ')
    }

    pub fn has_text_from(&self, column: usize) -> bool {
        self.cells
            .iter()
            .skip(column)
            .any(|cell| cell.character != ' ')
    }

    pub fn is_only(&self, character: char) -> bool {
        let mut characters = self.cells.iter().map(|cell| cell.character);
        characters.next() == Some(character) && characters.all(|other| other == ' ')
    }

    /// Whether there is a letter or a digit in these columns.
    pub fn has_word_in(&self, columns: Range<usize>) -> bool {
        let mut cells = self.cells.iter().take(columns.end).skip(columns.start);
        cells.any(|cell| cell.character.is_alphanumeric())
    }

    pub(super) fn note_change(&mut self, now: Time) {
        self.history.time = now;
        self.history.is_unpictured = true;
        self.history.is_unlisted = true;
    }

    pub(super) fn extend_to(&mut self, length: usize) {
        if self.cells.len() < length {
            self.cells.resize(length, Cell::default());
        }
    }

    /// Blanks a wide character that lies across the left edge of this column.
    pub(super) fn break_at(&mut self, x: usize) {
        if x > 0
            && self
                .cells
                .get(x)
                .is_some_and(|cell| cell.character == SECOND_HALF)
        {
            self.cells[x - 1].character = ' ';
            self.cells[x].character = ' ';
        }
    }

    pub(super) fn write(&mut self, x: usize, cells: impl ExactSizeIterator<Item = Cell>) {
        let end = x + cells.len();
        let fresh = &mut self.history.fresh;
        if Range::is_empty(fresh) {
            *fresh = x as u16..end as u16;
        } else {
            *fresh = fresh.start.min(x as u16)..fresh.end.max(end as u16);
        }
        if x >= self.cells.len() {
            self.extend_to(x);
            self.cells.extend(cells);
            return;
        }
        self.break_at(x);
        self.break_at(end);
        self.extend_to(end);
        for (place, cell) in self.cells[x..end].iter_mut().zip(cells) {
            *place = cell;
        }
    }

    pub(super) fn erase(&mut self, columns: Range<usize>, blank: Cell) {
        self.break_at(columns.start);
        self.break_at(columns.end);
        if blank == Cell::default() && columns.end >= self.cells.len() {
            self.cells.truncate(columns.start);
        } else {
            self.extend_to(columns.end);
            self.cells[columns].fill(blank);
        }
    }

    pub(super) fn erase_unprotected(&mut self, columns: Range<usize>, blank: Cell) {
        self.break_at(columns.start);
        self.break_at(columns.end);
        self.extend_to(columns.end);
        for cell in &mut self.cells[columns] {
            if !cell.is_protected {
                *cell = blank;
            }
        }
    }

    /// As good as new, but for its memory.
    pub(super) fn reset(&mut self, width: usize, blank: Cell) {
        self.erase(0..width, blank);
        self.wraps = false;
        self.history = History::default();
    }

    /// Moves the cells of these columns to the left, and drops the first ones.
    pub(super) fn shift_left(&mut self, columns: Range<usize>, by: usize, blank: Cell) {
        let by = by.min(columns.len());
        self.erase(columns.start..columns.start + by, blank);
        self.break_at(columns.end);
        self.extend_to(columns.end);
        self.cells[columns].rotate_left(by);
    }

    pub(super) fn shift_right(&mut self, columns: Range<usize>, by: usize, blank: Cell) {
        let by = by.min(columns.len());
        self.erase(columns.end - by..columns.end, blank);
        self.break_at(columns.start);
        self.extend_to(columns.end);
        self.cells[columns].rotate_right(by);
    }

    /// Exchanges the cells of these columns with those of another row.
    pub(super) fn swap_columns(&mut self, other: &mut Row, columns: Range<usize>) {
        for row in [&mut *self, &mut *other] {
            row.break_at(columns.start);
            row.break_at(columns.end);
            row.extend_to(columns.end);
        }
        self.cells[columns.clone()].swap_with_slice(&mut other.cells[columns]);
    }
}
