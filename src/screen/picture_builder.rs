//! Makes a picture, row by row.

use super::picture::{Picture, Span, StoredSpan, columns_of};
use super::style::Style;
use crate::base::printable::is_unsafe;
use crate::base::put::Put;
use crate::base::{Position, Size};

pub struct PictureBuilder {
    size: Size,
    /// UTF-8. Unlike a `String`, it can take a whole run of characters at a stroke.
    text: Vec<u8>,
    runs: Vec<StoredSpan>,
    row_ends: Vec<u32>,
    /// Where the text of the latest run ends. What follows it awaits its style.
    styled: usize,
}

impl PictureBuilder {
    pub fn new(size: Size) -> PictureBuilder {
        PictureBuilder {
            size,
            text: Vec::with_capacity(1024),
            runs: Vec::with_capacity(64),
            row_ends: Vec::with_capacity(size.height.into()),
            styled: 0,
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
    /// it adds nothing and returns `false`. With `push` alone, `screens` runs 81% more instructions
    /// on forms.
    pub fn try_push_ascii(&mut self, codes: impl Iterator<Item = u32>, style: Style) -> bool {
        let is_added = self.try_add_ascii(codes);
        if is_added {
            self.style_ascii(self.text.len() - self.styled, style);
        }
        is_added
    }

    /// Adds printable ASCII that is to get its styles from `style_ascii`. For a row of several
    /// spans, that is quicker than to push each.
    pub fn add_ascii(&mut self, text: &str) {
        self.text.put(text);
    }

    pub fn add_spaces(&mut self, count: usize) {
        self.text.put_spaces(count);
    }

    /// `add_ascii`, for the characters with these codes. Unless all are printable ASCII, it adds
    /// nothing and returns `false`.
    pub fn try_add_ascii(&mut self, codes: impl Iterator<Item = u32>) -> bool {
        let start = self.text.len();
        let mut all_bits = 0;
        self.text.extend(codes.map(|code| {
            // A code below a space wraps round, and DEL goes beyond ASCII.
            all_bits |= code.wrapping_sub(b' '.into()) | (code + 1);
            code as u8
        }));
        let is_printable = all_bits < 0x80;
        if !is_printable {
            self.text.truncate(start);
        }
        is_printable
    }

    /// Styles the next so many characters of those that have been added.
    pub fn style_ascii(&mut self, columns: usize, style: Style) {
        self.end_run_at(self.styled + columns, columns as u16, style);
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

    fn end_run(&mut self, columns: u16, style: Style) {
        self.end_run_at(self.text.len(), columns, style);
    }

    /// Joins the text to the row's last run if that has the same style.
    fn end_run_at(&mut self, text_end: usize, columns: u16, style: Style) {
        self.styled = text_end;
        let text_end = text_end as u32;
        let row_start = self.row_ends.last().map_or(0, |&end| end as usize);
        if let Some(run) = self.runs[row_start..].last_mut()
            && run.style == style
        {
            run.text_end = text_end;
            run.columns += columns;
        } else {
            self.runs.push(StoredSpan {
                text_end,
                columns,
                style,
            });
        }
    }

    pub fn end_row(&mut self) {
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

#[cfg(test)]
#[test]
fn only_printable_ascii_is_taken_as_it_is() {
    for code in (0..0x200).chain([0x1_0041, char::MAX.into()]) {
        let mut builder = PictureBuilder::new(Size::default());
        let is_taken = builder.try_push_ascii([b'a'.into(), code].into_iter(), Style::default());
        assert_eq!(is_taken, (0x20..0x7f).contains(&code), "{code:#x}");
        builder.end_row();
        assert_eq!(builder.finish(Position::default()).is_blank(), !is_taken);
    }
}
