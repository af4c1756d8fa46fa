//! Reads the screen, as lines of text and as a picture.

use std::ops::Range;

use super::cell::{Cell, SECOND_HALF};
use super::row::{Row, RowContent};
use super::state::Emulator;
use crate::base::Position;
use crate::screen::{Picture, PictureBuilder};

impl Emulator {
    /// The rows of the line that this row is part of. A line goes on where its text wrapped.
    pub fn line_around(&self, y: usize) -> Range<usize> {
        let rows = self.rows();
        let before = rows[..y].iter().rev().take_while(|row| row.wraps).count();
        let after = rows[y..].iter().take_while(|row| row.wraps).count();
        y - before..rows.len().min(y + after + 1)
    }

    /// Appends the text of these rows, blanks at the end included.
    pub fn push_text(&self, rows: Range<usize>, text: &mut String) {
        for row in &self.rows()[rows] {
            self.push_columns(row, 0..usize::MAX, text);
        }
    }

    /// The same, for some columns of one row.
    pub fn push_part(&self, y: usize, columns: Range<usize>, text: &mut String) {
        self.push_columns(&self.rows()[y], columns, text);
    }

    fn push_columns(&self, row: &Row, columns: Range<usize>, text: &mut String) {
        let end = columns.end.min(row.length());
        let columns = columns.start.min(end)..end;
        match &row.content {
            RowContent::Plain(plain) => text.push_str(&plain.as_str()[columns]),
            RowContent::Cells(cells) => self.push_cells(&cells[columns], text),
        }
    }

    fn push_cells(&self, cells: &[Cell], text: &mut String) {
        text.reserve(cells.len());
        if self.clusters.is_empty() {
            text.extend(characters(cells));
        } else {
            text.extend(characters(cells).flat_map(|c| self.clusters.spell(c)));
        }
    }

    /// The cells of the cursor's row that it has passed.
    pub(super) fn cells_before_cursor(&self) -> usize {
        self.cursor.x + usize::from(self.cursor.is_wrap_pending)
    }

    /// The cursor's line, before the cursor and from there on.
    pub fn line_at_cursor(&self) -> (String, String) {
        let Range { start, end } = self.line_around(self.cursor.y);
        let row = &self.rows()[self.cursor.y];
        let x = self.cells_before_cursor();
        let mut before = String::new();
        self.push_text(start..self.cursor.y, &mut before);
        self.push_columns(row, 0..x, &mut before);
        let mut after = String::new();
        self.push_columns(row, x..usize::MAX, &mut after);
        self.push_text(self.cursor.y + 1..end, &mut after);
        (before, after)
    }

    pub fn character_before_cursor(&self) -> char {
        let row = &self.rows()[self.cursor.y];
        let x = self.cells_before_cursor();
        if x > row.length() {
            return ' ';
        }
        row.characters(0..x)
            .rfind(|&character| character != SECOND_HALF)
            .unwrap_or(' ')
    }

    pub fn picture(&self) -> Picture {
        let cursor = Position {
            x: self.cursor.x as u16,
            y: self.cursor.y as u16,
        };
        let mut builder = PictureBuilder::new(self.size());
        for row in self.rows() {
            match &row.content {
                RowContent::Plain(text) => text.draw(&mut builder),
                RowContent::Cells(cells) => self.draw_cells(cells, &mut builder),
            }
            builder.end_row();
        }
        let mut picture = builder.finish(cursor);
        picture.shows_cursor = self.modes.shows_cursor;
        picture
    }

    fn draw_cells(&self, cells: &[Cell], builder: &mut PictureBuilder) {
        let is_visible = |cell: &Cell| cell.character != ' ' || cell.style.shows_on_blanks();
        let end = cells.iter().rposition(is_visible);
        let visible = &cells[..end.map_or(0, |last| last + 1)];
        for run in visible.chunk_by(|first, second| first.style == second.style) {
            let style = run[0].style;
            if !builder.try_push_ascii(run.iter().map(|cell| cell.character.into()), style) {
                builder.push(characters(run).flat_map(|c| self.clusters.spell(c)), style);
            }
        }
    }
}

fn characters(cells: &[Cell]) -> impl DoubleEndedIterator<Item = char> {
    let characters = cells.iter().map(|cell| cell.character);
    characters.filter(|&character| character != SECOND_HALF)
}
