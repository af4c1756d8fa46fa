//! Knows a line that its program has wrapped by itself, as BusyBox's shell does.
//!
//! That prints CR LF after a full row, and the terminal driver makes CR CR LF of it.

use super::state::Emulator;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum RowEnd {
    #[default]
    Plain,
    /// One CR has followed a full row.
    Full,
    /// Two have followed a shorter one.
    Doubled,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RowEnds {
    current: RowEnd,
    /// Where every row ends with two, they say nothing.
    previous: RowEnd,
}

impl Emulator {
    /// Call before each CR.
    pub(super) fn note_return(&mut self) {
        let RowEnds { current, previous } = self.row_ends;
        self.row_ends.current = if self.cursor.is_wrap_pending {
            RowEnd::Full
        } else if self.cursor.x > 0 {
            RowEnd::Plain
        } else if current == RowEnd::Full && previous != RowEnd::Doubled {
            self.mark_wrap();
            RowEnd::Full
        } else if self.rows()[self.cursor.y].is_blank() {
            previous
        } else {
            RowEnd::Doubled
        };
    }

    pub(super) fn note_line_feed(&mut self) {
        self.row_ends.previous = std::mem::take(&mut self.row_ends.current);
    }
}
