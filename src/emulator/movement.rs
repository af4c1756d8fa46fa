//! The functions that move the cursor.

use super::state::{Cursor, Emulator, SavedCursor};

impl Emulator {
    fn place_cursor(&mut self, x: usize, y: usize) {
        self.cursor = Cursor {
            x,
            y,
            is_wrap_pending: false,
        };
    }

    /// In origin mode, addresses count from the margins, and stay within them.
    pub(super) fn move_to(&mut self, row: usize, column: usize) {
        let (rows, columns) = if self.modes.is_origin {
            (self.margin_rows.clone(), self.margin_columns.clone())
        } else {
            (0..self.height, 0..self.width)
        };
        let x = (columns.start + column).min(columns.end - 1);
        let y = (rows.start + row).min(rows.end - 1);
        self.place_cursor(x, y);
    }

    pub(super) fn row_address(&self) -> usize {
        if self.modes.is_origin {
            self.cursor.y.saturating_sub(self.margin_rows.start)
        } else {
            self.cursor.y
        }
    }

    pub(super) fn column_address(&self) -> usize {
        if self.modes.is_origin {
            self.cursor.x.saturating_sub(self.margin_columns.start)
        } else {
            self.cursor.x
        }
    }

    /// A margin stops the cursor, unless that is beyond it already.
    fn left_limit(&self) -> usize {
        if self.cursor.x < self.margin_columns.start {
            0
        } else {
            self.margin_columns.start
        }
    }

    /// The column after the last that the cursor can reach.
    pub(super) fn right_limit(&self) -> usize {
        if self.cursor.x < self.margin_columns.end {
            self.margin_columns.end
        } else {
            self.width
        }
    }

    pub(super) fn move_up(&mut self, count: usize) {
        let Cursor { x, y, .. } = self.cursor;
        let top = if y < self.margin_rows.start {
            0
        } else {
            self.margin_rows.start
        };
        self.place_cursor(x, y.saturating_sub(count).max(top));
    }

    pub(super) fn move_down(&mut self, count: usize) {
        let Cursor { x, y, .. } = self.cursor;
        let end = if y < self.margin_rows.end {
            self.margin_rows.end
        } else {
            self.height
        };
        self.place_cursor(x, (y + count).min(end - 1));
    }

    pub(super) fn move_right(&mut self, count: usize) {
        let Cursor { x, y, .. } = self.cursor;
        self.place_cursor((x + count).min(self.right_limit() - 1), y);
    }

    pub(super) fn move_left(&mut self, count: usize) {
        let Cursor { x, y, .. } = self.cursor;
        let left = self.left_limit();
        if !(self.modes.wraps_backwards && self.modes.wraps) {
            self.place_cursor(x.saturating_sub(count).max(left), y);
            return;
        }
        // The cursor goes on at the end of the row above, and from the first row at the last.
        let count = count - usize::from(self.cursor.is_wrap_pending);
        if count <= x - left {
            self.place_cursor(x - count, y);
            return;
        }
        if x == left && y == self.margin_rows.start && self.is_within_margins() {
            self.place_cursor(self.margin_columns.end - 1, self.margin_rows.end - 1);
            return;
        }
        let length = self.margin_columns.end - left;
        let cells = length * self.height;
        let cell = (y * length + x - left + cells - count % cells) % cells;
        self.place_cursor(left + cell % length, cell / length);
    }

    pub(super) fn carriage_return(&mut self) {
        let left = if self.modes.is_origin {
            self.margin_columns.start
        } else {
            self.left_limit()
        };
        self.place_cursor(left, self.cursor.y);
    }

    pub(super) fn is_within_margin_columns(&self) -> bool {
        self.margin_columns.contains(&self.cursor.x)
    }

    pub(super) fn is_within_margins(&self) -> bool {
        self.is_within_margin_columns() && self.margin_rows.contains(&self.cursor.y)
    }

    pub(super) fn index_scrolls(&self) -> bool {
        self.cursor.y + 1 == self.margin_rows.end && self.is_within_margin_columns()
    }

    pub(super) fn reverse_index_scrolls(&self) -> bool {
        self.cursor.y == self.margin_rows.start && self.is_within_margin_columns()
    }

    pub(super) fn index(&mut self) {
        if self.index_scrolls() {
            self.scroll_up(self.margin_rows.clone(), 1);
        }
        self.move_down(1);
    }

    pub(super) fn reverse_index(&mut self) {
        if self.reverse_index_scrolls() {
            self.scroll_down(self.margin_rows.clone(), 1);
        }
        self.move_up(1);
    }

    pub(super) fn back_index(&mut self) {
        if self.cursor.x == self.margin_columns.start {
            self.insert_columns(self.margin_columns.start, 1);
        } else {
            self.move_left(1);
        }
    }

    pub(super) fn forward_index(&mut self) {
        if self.cursor.x + 1 == self.margin_columns.end {
            self.delete_columns(self.margin_columns.start, 1);
        } else {
            self.move_right(1);
        }
    }

    /// A pending wrap stays pending.
    pub(super) fn tab(&mut self, count: usize) {
        let last = self.margin_columns.end - 1;
        let mut stops = (self.cursor.x + 1..last).filter(|&x| self.tab_stops.has(x));
        self.cursor.x = stops.nth(count - 1).unwrap_or(last);
    }

    pub(super) fn back_tab(&mut self, count: usize) {
        let first = if self.modes.is_origin {
            self.margin_columns.start
        } else {
            0
        };
        let mut stops = (first..self.cursor.x).filter(|&x| self.tab_stops.has(x));
        self.cursor.x = stops.nth_back(count - 1).unwrap_or(first);
    }

    pub(super) fn save_cursor(&mut self) {
        self.buffer.saved = SavedCursor {
            cursor: self.cursor,
            pen: self.pen,
            charsets: self.charsets,
            is_origin_mode: self.modes.is_origin,
        };
    }

    pub(super) fn restore_cursor(&mut self) {
        let saved = self.buffer.saved;
        self.pen = saved.pen;
        self.charsets.slots = saved.charsets.slots;
        self.charsets.locked = saved.charsets.locked;
        self.modes.is_origin = saved.is_origin_mode;
        self.cursor = saved.cursor;
        self.move_to(self.row_address(), self.column_address());
        self.cursor.x = self.cursor.x.min(saved.cursor.x);
        self.cursor.is_wrap_pending = saved.cursor.is_wrap_pending;
    }
}
