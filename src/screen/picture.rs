//! A screen at one moment, as runs of styled text.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::style::{Style, StyleFlags};
use crate::base::{Position, Size};
use crate::form::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// `None` in the second half of a wide character.
    pub character: Option<char>,
    pub style: Style,
}

impl Default for Cell {
    fn default() -> Cell {
        Cell {
            character: Some(' '),
            style: Style::default(),
        }
    }
}

/// Text in one style, within one row.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub x: u16,
    pub columns: u16,
    pub text: &'a str,
    pub style: Style,
}

/// A span as it is stored. Its text starts where that of the run before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StoredSpan {
    pub text_end: u32,
    pub columns: u16,
    pub style: Style,
}

/// Holds no control characters. Blank cells at the end of a row are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub size: Size,
    pub cursor: Position,
    pub shows_cursor: bool,
    pub fields: Vec<Field>,
    pub(super) text: String,
    pub(super) runs: Vec<StoredSpan>,
    /// For each finished row, the index after its last run.
    pub(super) row_ends: Vec<u32>,
}

/// As the emulator counts.
pub fn columns_of(c: char) -> u16 {
    if c.is_ascii() {
        return 1;
    }
    match c.width() {
        Some(0) => 0,
        Some(2) => 2,
        _ => 1,
    }
}

pub fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.chars().map(|c| usize::from(columns_of(c))).sum()
}

impl Picture {
    pub fn blank(size: Size) -> Picture {
        Picture {
            size,
            shows_cursor: true,
            ..Picture::default()
        }
    }

    /// Empty for a row past the last.
    fn runs_of(&self, y: u16) -> Range<usize> {
        let end_of = |y: u16| match self.row_ends.get(usize::from(y)) {
            Some(&end) => end as usize,
            None => self.runs.len(),
        };
        let start = if y == 0 { 0 } else { end_of(y - 1) };
        start..end_of(y)
    }

    fn text_of(&self, runs: Range<usize>) -> &str {
        let start_of = |run: usize| {
            if run == 0 {
                0
            } else {
                self.runs[run - 1].text_end as usize
            }
        };
        &self.text[start_of(runs.start)..start_of(runs.end)]
    }

    pub fn spans(&self, y: u16) -> impl Iterator<Item = Span<'_>> {
        let mut next_x = 0;
        self.runs_of(y).map(move |index| {
            let StoredSpan { columns, style, .. } = self.runs[index];
            let x = next_x;
            next_x += columns;
            Span {
                x,
                columns,
                text: self.text_of(index..index + 1),
                style,
            }
        })
    }

    /// With the blanks that end it, if they have a style that shows.
    pub fn row_text(&self, y: u16) -> &str {
        self.text_of(self.runs_of(y))
    }

    /// The text of all rows, with nothing between them.
    pub fn joined_text(&self) -> &str {
        &self.text
    }

    /// The columns and the style of each span of a row.
    pub fn styles(&self, y: u16) -> impl Iterator<Item = (u16, Style)> {
        self.runs[self.runs_of(y)]
            .iter()
            .map(|run| (run.columns, run.style))
    }

    /// Where the row's text ends in `joined_text`.
    pub fn row_end(&self, y: u16) -> usize {
        let runs = &self.runs[..self.runs_of(y).end];
        runs.last().map_or(0, |run| run.text_end as usize)
    }

    pub fn line(&self, y: u16) -> &str {
        self.row_text(y).trim_end_matches(' ')
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        (0..self.size.height).map(|y| self.line(y))
    }

    /// Exactly as many as the screen is wide. Combining marks are left out.
    pub fn cells(&self, y: u16) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(self.size.width.into());
        for Span { text, style, .. } in self.spans(y) {
            for c in text.chars() {
                let columns = columns_of(c);
                if columns > 0 {
                    cells.push(Cell {
                        character: Some(c),
                        style,
                    });
                }
                if columns == 2 {
                    cells.push(Cell {
                        character: None,
                        style,
                    });
                }
            }
        }
        cells.resize(self.size.width.into(), Cell::default());
        cells
    }

    pub fn is_blank(&self) -> bool {
        self.runs.is_empty()
    }

    /// The index of the field that holds this cell. `None` also for one off the screen.
    pub fn field_index_at(&self, position: Position) -> Option<usize> {
        if !self.size.contains(position) {
            return None;
        }
        let cell = self.size.index(position);
        if self.fields.last()?.end() > cell + self.size.cells() {
            return Some(self.fields.len() - 1);
        }
        let index = self.fields.partition_point(|field| field.end() <= cell);
        let is_inside = self.fields.get(index)?.start() <= cell;
        is_inside.then_some(index)
    }

    /// Whether some text has any of these flags.
    pub fn has_style(&self, flags: StyleFlags) -> bool {
        self.runs.iter().any(|run| run.style.has(flags))
    }

    /// Whether the two differ in nothing but the cursor.
    pub fn looks_like(&self, other: &Picture) -> bool {
        self.size == other.size
            && self.text == other.text
            && self.runs == other.runs
            && self.row_ends == other.row_ends
    }

    pub fn row_looks_like(&self, other: &Picture, y: u16) -> bool {
        let own = self.spans(y).map(|span| (span.text, span.style));
        own.eq(other.spans(y).map(|span| (span.text, span.style)))
    }

    pub fn footprint(&self) -> usize {
        self.text.capacity()
            + self.runs.capacity() * size_of::<StoredSpan>()
            + self.fields.capacity() * size_of::<Field>()
    }
}
