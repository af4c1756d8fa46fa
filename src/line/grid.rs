//! The screen as the model of lines reads it: the cursor's line, within its pane or box.

use std::ops::Range;

use super::prompt::STARS;
use crate::emulator::{Cursor, Emulator};

/// Of a longer line, only about so many cells on either side of the cursor are read.
const LINE_CELLS: usize = 2048;
/// A label stands at most this far above its field.
pub const LABEL_ROWS: usize = 3;

/// A line of the screen, parted at the cursor.
#[derive(Clone, Debug, Default)]
pub struct RowView {
    pub text: String,
    cursor: usize,
}

impl RowView {
    pub fn before(&self) -> &str {
        &self.text[..self.cursor]
    }

    pub fn after(&self) -> &str {
        &self.text[self.cursor..]
    }

    /// What has been written up to the cursor, or all of the line if that has returned.
    pub fn written(&self) -> &str {
        if self.cursor == 0 {
            &self.text
        } else {
            self.before()
        }
    }
}

/// Text in a row above the cursor.
pub struct TextAbove {
    pub text: String,
    /// Whether the edge of a box comes between.
    pub is_over_box: bool,
}

#[derive(Clone)]
pub struct LineGrid {
    pub emulator: Emulator,
    /// Where the cursor stood, while a jump away from there is being told.
    pub left_at: Option<Cursor>,
    /// Whether the cursor came to its row by address.
    pub is_addressed: bool,
    /// The start of a line, which the latest prompt and its answer have used up.
    used: String,
    /// How many rows further down the cursor has been fed since. `None` after a jump.
    rows_below_used: Option<usize>,
}

impl LineGrid {
    pub fn new(emulator: Emulator) -> LineGrid {
        LineGrid {
            emulator,
            left_at: None,
            is_addressed: false,
            used: String::new(),
            rows_below_used: Some(0),
        }
    }

    /// Whether a program draws the screen as it likes, so that only a prompt shows that it reads
    /// a line.
    pub fn is_full_screen(&self) -> bool {
        self.is_addressed || self.emulator.is_alternate()
    }

    pub fn cursor(&self) -> Cursor {
        self.left_at.unwrap_or(self.emulator.cursor())
    }

    pub fn view(&self) -> RowView {
        let cursor = self.cursor();
        let (x, y) = (cursor.x + usize::from(cursor.is_wrap_pending), cursor.y);
        let columns = self.pane_around(cursor.x, y);
        let mut rows = y..y + 1;
        if columns == (0..usize::MAX) {
            let line = self.emulator.line_around(y);
            let reach = LINE_CELLS / usize::from(self.emulator.size().width);
            rows = line.start.max(y.saturating_sub(reach))..line.end.min(y + reach + 1);
        }
        let mut text = String::with_capacity(self.emulator.size().width.into());
        self.emulator.push_text(rows.start..y, &mut text);
        self.emulator.push_part(y, columns.start..x, &mut text);
        let unwritten = x.saturating_sub(self.emulator.rows()[y].length());
        text.extend(std::iter::repeat_n(' ', unwritten));
        let cursor = text.len();
        self.emulator.push_part(y, x..columns.end, &mut text);
        self.emulator.push_text(y + 1..rows.end, &mut text);
        RowView { text, cursor }
    }

    /// The columns between the nearest borders.
    fn pane_around(&self, x: usize, y: usize) -> Range<usize> {
        if !self.is_full_screen() {
            return 0..usize::MAX;
        }
        let length = self.emulator.rows()[y].length();
        let left = (0..x.min(length)).rfind(|&x| self.is_border(x, y));
        let right = (x..length).find(|&x| self.is_border(x, y));
        left.map_or(0, |left| left + 1)..right.unwrap_or(usize::MAX)
    }

    fn is_border(&self, x: usize, y: usize) -> bool {
        let rows = self.emulator.rows();
        let at = |y: usize| rows.get(y)?.characters(x..x + 1).next();
        match at(y) {
            Some('│' | '┃' | '║') => true,
            // Alone, that is a shell's pipe.
            Some('|') => [y.wrapping_sub(1), y + 1]
                .into_iter()
                .all(|y| y >= rows.len() || matches!(at(y), Some('|' | '+'))),
            _ => false,
        }
    }

    /// The nearest text above the cursor, within its pane or box.
    pub fn text_above(&self) -> Option<TextAbove> {
        let Cursor { x, y, .. } = self.cursor();
        let mut is_over_box = false;
        for y in (y.saturating_sub(LABEL_ROWS)..y).rev() {
            let mut row = String::new();
            self.emulator.push_part(y, self.pane_around(x, y), &mut row);
            let text = row.trim_matches(|c| matches!(c, ' ' | '+' | '-' | '─'..='╿'));
            if text.contains(char::is_alphanumeric) {
                let text = text.into();
                return Some(TextAbove { text, is_over_box });
            }
            is_over_box |= !row.trim().is_empty();
        }
        None
    }

    /// Whether the cursor is shown, and stands where there is room to type.
    pub fn has_room(&self) -> bool {
        let Cursor { x, y, .. } = self.cursor();
        self.emulator.modes().shows_cursor && !self.emulator.rows()[y].has_word_in(x..x + 2)
    }

    /// Whether the cursor is in a box that is no higher than its row.
    pub fn is_in_input_box(&self) -> bool {
        let Cursor { x, y, .. } = self.cursor();
        let rows = self.emulator.rows();
        let is_edge = |y: usize| {
            let character = rows.get(y).and_then(|row| row.characters(x..x + 1).next());
            matches!(character, Some('─' | '━' | '═' | '-'))
        };
        self.pane_around(x, y).start > 0 && is_edge(y.wrapping_sub(1)) && is_edge(y + 1)
    }

    /// The part of the cursor's line that no prompt has used.
    pub fn unused<'a>(&self, line: &'a str) -> &'a str {
        match self.rows_below_used {
            Some(0) => line.strip_prefix(&self.used).unwrap_or(line),
            _ => line,
        }
    }

    /// `start` is a start of the cursor's line. What stands above that is used up too.
    pub fn use_up(&mut self, start: &str) {
        self.used.clear();
        self.used
            .push_str(start.trim_end_matches(|c| c == ' ' || STARS.contains(&c)));
        self.rows_below_used = Some(0);
    }

    pub fn note_feed(&mut self) {
        self.is_addressed = false;
        self.rows_below_used = Some(self.rows_below_used.unwrap_or(0) + 1);
    }

    pub fn note_jump(&mut self) {
        self.used.clear();
        self.rows_below_used = None;
    }

    /// The text above the cursor's line that has come since the latest prompt, nearest first. After
    /// a jump that may be anywhere, so it is then all of the other rows.
    pub fn unused_rows(&self) -> impl Iterator<Item = String> {
        let line = self.emulator.line_around(self.cursor().y);
        let (mut end, mut lines_left) = match self.rows_below_used {
            Some(count) => (line.start, count),
            None => (self.emulator.rows().len(), usize::MAX),
        };
        let next = move || {
            lines_left = lines_left.checked_sub(1)?;
            let rows = self.emulator.line_around(end.checked_sub(1)?);
            end = rows.start;
            let mut text = String::new();
            if rows != line {
                self.emulator.push_text(rows, &mut text);
            }
            if lines_left == 0 && text.starts_with(&self.used) {
                text.drain(..self.used.len());
            }
            Some(text)
        };
        std::iter::from_fn(next).filter(|text| !text.trim().is_empty())
    }
}
