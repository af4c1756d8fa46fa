//! Where a line goes on in the next row although the terminal did not wrap it, and the reverse.
//!
//! BusyBox's shell prints CR LF after a full row, and the terminal driver makes CR CR LF of it.

use super::row::{RowEnd, RowEnds};
use super::state::Emulator;
use crate::base::is_pager_prompt;

impl Emulator {
    /// A pager puts its prompt where a long line would have gone on.
    pub fn part_pager_prompt(&mut self) {
        let y = self.cursor.y;
        if y > 0 && self.rows()[y - 1].wraps {
            let mut row = String::new();
            self.push_text(y..y + 1, &mut row);
            self.rows_mut()[y - 1].wraps = !is_pager_prompt(row.trim_end());
        }
    }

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
