//! A screen at one moment, as runs of styled text.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::field::Field;
use super::style::Style;
use crate::base::printable::is_unsafe;
use crate::base::{Position, Size};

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
struct Run {
    text_end: u32,
    columns: u16,
    style: Style,
}

/// Holds no control characters. Blank cells at the end of a row are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub size: Size,
    pub cursor: Position,
    pub shows_cursor: bool,
    pub fields: Vec<Field>,
    text: String,
    runs: Vec<Run>,
    /// For each finished row, the index after its last run.
    row_ends: Vec<u32>,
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

impl Picture {
    /// To be filled with `push` and `end_row`.
    pub fn new(size: Size, cursor: Position) -> Picture {
        Picture {
            size,
            cursor,
            shows_cursor: true,
            fields: Vec::new(),
            text: String::with_capacity(1024),
            runs: Vec::with_capacity(64),
            row_ends: Vec::with_capacity(size.height.into()),
        }
    }

    pub fn blank(size: Size) -> Picture {
        Picture {
            size,
            shows_cursor: true,
            ..Picture::default()
        }
    }

    /// Adds to the row being built.
    pub fn push(&mut self, characters: impl Iterator<Item = char>, style: Style) {
        let mut columns = 0;
        for c in characters {
            columns += columns_of(c);
            if matches!(c, ' '..='~') || !is_unsafe(c) {
                self.text.push(c);
            } else if columns_of(c) > 0 {
                self.text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        self.end_run(columns, style);
    }

    /// Adds a span of another picture to the row being built.
    pub fn push_span(&mut self, span: Span<'_>) {
        self.text.push_str(span.text);
        self.end_run(span.columns, span.style);
    }

    /// Joins the new text to the row's last run if that has the same style.
    fn end_run(&mut self, columns: u16, style: Style) {
        let text_end = self.text.len() as u32;
        let row_start = self.row_ends.last().map_or(0, |&end| end as usize);
        if let Some(run) = self.runs[row_start..].last_mut()
            && run.style == style
        {
            run.text_end = text_end;
            run.columns += columns;
        } else {
            self.runs.push(Run {
                text_end,
                columns,
                style,
            });
        }
    }

    pub fn end_row(&mut self) {
        self.row_ends.push(self.runs.len() as u32);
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
            let Run { columns, style, .. } = self.runs[index];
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

    pub fn line(&self, y: u16) -> &str {
        self.text_of(self.runs_of(y)).trim_end_matches(' ')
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

    /// Whether some text has any of these flags of `Style`.
    pub fn has_style(&self, flags: u16) -> bool {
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
            + self.runs.capacity() * size_of::<Run>()
            + self.fields.capacity() * size_of::<Field>()
    }
}
