//! A screen at one moment, as runs of styled text.

use unicode_width::UnicodeWidthChar;

use super::fields::Field;
use crate::base::encoding::is_unsafe;
use crate::base::{Position, Size};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    #[default]
    Default,
    Indexed(u8),
    Rgb(u8, u8, u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub foreground: Color,
    pub background: Color,
    pub flags: u16,
}

impl Style {
    pub const BOLD: u16 = 1;
    pub const FAINT: u16 = 1 << 1;
    pub const ITALIC: u16 = 1 << 2;
    pub const UNDERLINE: u16 = 1 << 3;
    pub const STRIKE: u16 = 1 << 4;
    pub const BLINK: u16 = 1 << 5;
    pub const INVERSE: u16 = 1 << 6;
    /// In a DET field that takes input.
    pub const INPUT: u16 = 1 << 7;
    /// Sent by the DET terminal, not by the application.
    pub const TYPED: u16 = 1 << 8;
    /// In a DET field that the terminal does not show.
    pub const HIDDEN: u16 = 1 << 9;

    pub fn has(self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}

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

#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub x: u16,
    pub columns: u16,
    pub text: &'a str,
    pub style: Style,
}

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
pub(super) fn columns_of(c: char) -> u16 {
    match c.width().filter(|_| !c.is_ascii()) {
        Some(width @ (0 | 2)) => width as u16,
        _ => 1,
    }
}

impl Picture {
    pub(super) fn new(size: Size, cursor: Position, shows_cursor: bool) -> Picture {
        let (text, runs, row_ends) = (
            String::with_capacity(1024),
            Vec::with_capacity(64),
            Vec::with_capacity(size.height.into()),
        );
        Picture {
            size,
            cursor,
            shows_cursor,
            fields: Vec::new(),
            text,
            runs,
            row_ends,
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
    #[inline]
    pub(super) fn push(&mut self, characters: impl Iterator<Item = char>, style: Style) {
        let mut columns = 0;
        for c in characters {
            columns += columns_of(c);
            match c {
                ' '..='~' => self.text.push(c),
                _ if !is_unsafe(c) => self.text.push(c),
                _ => self
                    .text
                    .extend((columns_of(c) > 0).then_some(char::REPLACEMENT_CHARACTER)),
            }
        }
        let (text_end, row_start) = (
            self.text.len() as u32,
            self.row_ends.last().map_or(0, |&end| end as usize),
        );
        match self.runs[row_start..].last_mut() {
            Some(run) if run.style == style => {
                (run.text_end, run.columns) = (text_end, run.columns + columns)
            }
            _ => self.runs.push(Run {
                text_end,
                columns,
                style,
            }),
        }
    }

    pub(super) fn end_row(&mut self) {
        self.row_ends.push(self.runs.len() as u32);
    }

    fn runs_of(&self, y: u16) -> std::ops::Range<usize> {
        let end = |y: usize| {
            self.row_ends
                .get(y)
                .map_or(self.runs.len(), |&end| end as usize)
        };
        usize::from(y).checked_sub(1).map_or(0, end)..end(y.into())
    }

    fn text_start(&self, run: usize) -> usize {
        run.checked_sub(1)
            .map_or(0, |before| self.runs[before].text_end as usize)
    }

    pub fn spans(&self, y: u16) -> impl Iterator<Item = Span<'_>> {
        self.runs_of(y).scan(0, |next_x, index| {
            let Run {
                text_end,
                columns,
                style,
            } = self.runs[index];
            let x = std::mem::replace(next_x, *next_x + columns);
            Some(Span {
                x,
                columns,
                text: &self.text[self.text_start(index)..text_end as usize],
                style,
            })
        })
    }

    pub fn line(&self, y: u16) -> &str {
        let runs = self.runs_of(y);
        self.text[self.text_start(runs.start)..self.text_start(runs.end)].trim_end_matches(' ')
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        (0..self.size.height).map(|y| self.line(y))
    }

    /// Exactly as many as the screen is wide. Combining marks are left out.
    pub fn cells(&self, y: u16) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(self.size.width.into());
        for Span { text, style, .. } in self.spans(y) {
            for c in text.chars().filter(|&c| columns_of(c) > 0) {
                cells.push(Cell {
                    character: Some(c),
                    style,
                });
                cells.extend((columns_of(c) == 2).then_some(Cell {
                    character: None,
                    style,
                }));
            }
        }
        cells.resize(self.size.width.into(), Cell::default());
        cells
    }

    pub fn is_blank(&self) -> bool {
        self.runs.is_empty()
    }

    /// Whether the two differ in nothing but the cursor.
    pub fn looks_like(&self, other: &Picture) -> bool {
        (self.size, &self.text, &self.runs, &self.row_ends)
            == (other.size, &other.text, &other.runs, &other.row_ends)
    }

    pub fn row_looks_like(&self, other: &Picture, y: u16) -> bool {
        self.spans(y)
            .map(|span| (span.text, span.style))
            .eq(other.spans(y).map(|span| (span.text, span.style)))
    }

    pub fn footprint(&self) -> usize {
        self.text.capacity()
            + self.runs.capacity() * size_of::<Run>()
            + self.fields.capacity() * size_of::<Field>()
    }
}
