//! Makes a picture, row by row.

use super::picture::{Picture, Run, Span, columns_of};
use super::style::Style;
use crate::base::printable::is_unsafe;
use crate::base::put::Put;
use crate::base::{Position, Size};

pub struct PictureBuilder {
    size: Size,
    /// UTF-8. Unlike a `String`, it can take a whole run of characters at a stroke.
    text: Vec<u8>,
    runs: Vec<Run>,
    row_ends: Vec<u32>,
    /// The index of the first run of the row being built.
    row_start: usize,
}

impl PictureBuilder {
    pub fn new(size: Size) -> PictureBuilder {
        PictureBuilder {
            size,
            text: Vec::with_capacity(1024),
            runs: Vec::with_capacity(64),
            row_ends: Vec::with_capacity(size.height.into()),
            row_start: 0,
        }
    }

    /// Adds to the row being built.
    pub fn push(&mut self, characters: impl Iterator<Item = char>, style: Style) {
        let mut columns = 0;
        for c in characters {
            columns += columns_of(c);
            if !is_unsafe(c) {
                self.text.put(c.encode_utf8(&mut [0; 4]));
            } else if columns_of(c) > 0 {
                self.text.put("\u{fffd}");
            }
        }
        self.end_run(columns, style);
    }

    /// A much quicker `push`, for the characters with these codes. Unless all are printable ASCII,
    /// it adds nothing and returns `false`.
    pub fn try_push_ascii(&mut self, codes: impl Iterator<Item = u32>, style: Style) -> bool {
        let start = self.text.len();
        let mut is_printable = true;
        self.text.extend(codes.map(|code| {
            is_printable &= (u32::from(b' ')..=u32::from(b'~')).contains(&code);
            code as u8
        }));
        if is_printable {
            self.end_run((self.text.len() - start) as u16, style);
        } else {
            self.text.truncate(start);
        }
        is_printable
    }

    pub fn push_blanks(&mut self, columns: usize, style: Style) {
        self.text.put_spaces(columns);
        self.end_run(columns as u16, style);
    }

    /// Adds a span of another picture to the row being built.
    pub fn push_span(&mut self, span: Span<'_>) {
        self.text.put(span.text);
        self.end_run(span.columns, span.style);
    }

    /// Joins the new text to the row's last run if that has the same style.
    fn end_run(&mut self, columns: u16, style: Style) {
        let text_end = self.text.len() as u32;
        if let Some(run) = self.runs[self.row_start..].last_mut()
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
        self.row_start = self.runs.len();
        self.row_ends.push(self.runs.len() as u32);
    }

    /// The picture shows its cursor, and has no fields.
    pub fn finish(self, cursor: Position) -> Picture {
        Picture {
            size: self.size,
            cursor,
            shows_cursor: true,
            fields: Vec::new(),
            text: String::from_utf8(self.text).expect("only whole characters are added"),
            runs: self.runs,
            row_ends: self.row_ends,
        }
    }
}
