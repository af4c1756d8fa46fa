//! One row of cells.

use std::ops::Range;

use super::cell::{Cell, SECOND_HALF};
use super::plain_text::PlainText;
use crate::base::Time;

/// What has been done with a row's text. It moves with the row when that scrolls.
#[derive(Clone, Debug, Default)]
pub struct RowHistory {
    /// When it last changed.
    pub time: Time,
    /// Whether it has changed since the last picture.
    pub is_unpictured: bool,
    /// Whether it has changed since the transcript last took it.
    pub is_unlisted: bool,
    /// The columns written since the transcript last looked at it, with those between them.
    pub fresh: Range<u16>,
}

/// The returns that have come since the last text or line feed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RowEnd {
    #[default]
    Plain,
    /// One CR has followed a full row.
    Full,
    /// Two have followed a shorter one.
    Doubled,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RowEnds {
    pub current: RowEnd,
    /// Where every row ends with two, they say nothing.
    pub previous: RowEnd,
}

/// The cells beyond it are blank.
#[derive(Clone, Debug)]
pub(super) enum RowContent {
    /// A row starts as this. It turns into cells when it is edited, and back when it scrolls away.
    Plain(PlainText),
    Cells(Vec<Cell>),
}

impl Default for RowContent {
    fn default() -> RowContent {
        RowContent::Plain(PlainText::default())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub(super) content: RowContent,
    /// Whether its text ran on into the next row.
    pub wraps: bool,
    pub history: RowHistory,
}

impl Row {
    /// How many cells have been written or passed over.
    pub fn length(&self) -> usize {
        match &self.content {
            RowContent::Plain(text) => text.as_str().len(),
            RowContent::Cells(cells) => cells.len(),
        }
    }

    /// Those of the cells in these columns, as far as the row goes.
    pub fn characters(&self, columns: Range<usize>) -> impl DoubleEndedIterator<Item = char> {
        let columns = columns.start..columns.end.min(self.length());
        columns.map(|x| match &self.content {
            RowContent::Plain(text) => text.as_str().as_bytes()[x].into(),
            RowContent::Cells(cells) => cells[x].character,
        })
    }

    pub(super) fn cells_mut(&mut self) -> &mut Vec<Cell> {
        if let RowContent::Plain(text) = &self.content {
            self.content = RowContent::Cells(text.to_cells());
        }
        match &mut self.content {
            RowContent::Cells(cells) => cells,
            RowContent::Plain(_) => unreachable!("it has been turned into cells"),
        }
    }

    pub(super) fn footprint(&self) -> usize {
        size_of::<Row>()
            + match &self.content {
                RowContent::Plain(text) => text.footprint(),
                RowContent::Cells(cells) => cells.capacity() * size_of::<Cell>(),
            }
    }

    pub fn is_blank(&self) -> bool {
        !self.has_text_from(0)
    }

    pub fn has_text_from(&self, column: usize) -> bool {
        self.has_text_in(column..usize::MAX)
    }

    pub(super) fn has_text_in(&self, columns: Range<usize>) -> bool {
        self.characters(columns).any(|character| character != ' ')
    }

    pub fn is_only(&self, character: char) -> bool {
        self.characters(0..1).next() == Some(character) && !self.has_text_from(1)
    }

    /// Whether there is a letter or a digit in these columns.
    pub fn has_word_in(&self, columns: Range<usize>) -> bool {
        self.characters(columns).any(char::is_alphanumeric)
    }

    pub(super) fn note_change(&mut self, now: Time) {
        self.history.time = now;
        self.history.is_unpictured = true;
        self.history.is_unlisted = true;
    }

    pub(super) fn extend_to(&mut self, length: usize) -> &mut [Cell] {
        let cells = self.cells_mut();
        if cells.len() < length {
            cells.resize(length, Cell::default());
        }
        cells
    }

    /// Blanks a wide character that lies across the left edge of this column.
    fn break_at(&mut self, x: usize) {
        if let RowContent::Cells(cells) = &mut self.content
            && x > 0
            && cells
                .get(x)
                .is_some_and(|cell| cell.character == SECOND_HALF)
        {
            cells[x - 1].character = ' ';
            cells[x].character = ' ';
        }
    }

    fn note_fresh(&mut self, columns: Range<usize>) {
        let (start, end) = (columns.start as u16, columns.end as u16);
        let fresh = &mut self.history.fresh;
        if Range::is_empty(fresh) {
            *fresh = start..end;
        } else {
            *fresh = fresh.start.min(start)..fresh.end.max(end);
        }
    }

    /// Writes printable ASCII, in cells that are like `look` but for their characters.
    #[inline(always)]
    pub(super) fn write_ascii(&mut self, x: usize, ascii: &str, look: Cell) {
        match &mut self.content {
            RowContent::Plain(text) if x >= text.as_str().len() && !look.is_protected => {
                text.extend_to(x);
                text.push(ascii, look.style);
                self.note_fresh(x..x + ascii.len());
            }
            _ => {
                let characters = ascii.bytes().map(char::from);
                self.write(x, characters.map(|character| Cell { character, ..look }));
            }
        }
    }

    pub(super) fn write(&mut self, x: usize, cells: impl ExactSizeIterator<Item = Cell>) {
        let end = x + cells.len();
        self.note_fresh(x..end);
        if x >= self.length() {
            self.extend_to(x);
            self.cells_mut().extend(cells);
            return;
        }
        self.break_at(x);
        self.break_at(end);
        for (place, cell) in self.extend_to(end)[x..end].iter_mut().zip(cells) {
            *place = cell;
        }
    }

    pub(super) fn erase(&mut self, columns: Range<usize>, blank: Cell) {
        self.break_at(columns.start);
        self.break_at(columns.end);
        if blank != Cell::default() || columns.end < self.length() {
            self.extend_to(columns.end)[columns].fill(blank);
            return;
        }
        match &mut self.content {
            RowContent::Plain(text) => text.truncate(columns.start),
            RowContent::Cells(cells) => cells.truncate(columns.start),
        }
    }

    /// Drops the cells from this column on, and the memory for them.
    pub(super) fn crop(&mut self, width: usize) {
        self.erase(width..usize::MAX, Cell::default());
        if let RowContent::Cells(cells) = &mut self.content {
            cells.shrink_to(width);
        }
    }

    pub(super) fn erase_unprotected(&mut self, columns: Range<usize>, blank: Cell) {
        self.break_at(columns.start);
        self.break_at(columns.end);
        for cell in &mut self.extend_to(columns.end)[columns] {
            if !cell.is_protected {
                *cell = blank;
            }
        }
    }

    /// As good as new, but for its memory.
    pub(super) fn reset(&mut self, width: usize, blank: Cell) {
        // One edited command should not slow the row for good. Text beyond ASCII tends to go on.
        if let RowContent::Cells(cells) = &self.content
            && cells.iter().all(|cell| cell.character.is_ascii())
        {
            self.content = RowContent::default();
        }
        self.erase(0..width, blank);
        self.wraps = false;
        self.history = RowHistory::default();
    }

    /// Moves the cells of these columns to the left, and drops the first ones.
    pub(super) fn shift_left(&mut self, columns: Range<usize>, by: usize, blank: Cell) {
        let by = by.min(columns.len());
        self.erase(columns.start..columns.start + by, blank);
        self.break_at(columns.end);
        self.extend_to(columns.end)[columns].rotate_left(by);
    }

    pub(super) fn shift_right(&mut self, columns: Range<usize>, by: usize, blank: Cell) {
        let by = by.min(columns.len());
        self.erase(columns.end - by..columns.end, blank);
        self.break_at(columns.start);
        self.extend_to(columns.end)[columns].rotate_right(by);
    }

    /// Exchanges the cells of these columns with those of another row.
    pub(super) fn swap_columns(&mut self, other: &mut Row, columns: Range<usize>) {
        for row in [&mut *self, &mut *other] {
            row.break_at(columns.start);
            row.break_at(columns.end);
            row.extend_to(columns.end);
        }
        self.cells_mut()[columns.clone()].swap_with_slice(&mut other.cells_mut()[columns]);
    }
}
