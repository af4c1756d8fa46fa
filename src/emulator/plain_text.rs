//! A row that has only had ASCII added to its end, or its end erased. Most of a shell's are such.
//!
//! It is written and read by copying, where cells take 16 bytes and some work each. With cells
//! alone, `screens` runs 23% more instructions on shell traffic.

use std::iter::repeat_n;

use super::cell::Cell;
use crate::screen::{PictureBuilder, Style};

/// Room is made for so many at once, and not by doubling.
const USUAL_COLUMNS: usize = 64;

#[derive(Clone, Copy, Debug)]
struct StyleRun {
    /// It starts where the one before it ends.
    end: u16,
    style: Style,
}

#[derive(Clone, Debug, Default)]
pub struct PlainText {
    /// Printable ASCII, so a byte is a column.
    text: String,
    runs: Vec<StyleRun>,
}

impl PlainText {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str, style: Style) {
        if self.text.capacity() == 0 {
            self.text.reserve(USUAL_COLUMNS);
        }
        self.text.push_str(text);
        self.end_run(style);
    }

    #[inline(always)]
    fn end_run(&mut self, style: Style) {
        let end = self.text.len() as u16;
        match self.runs.last_mut() {
            Some(last) if last.style == style => last.end = end,
            _ => self.runs.push(StyleRun { end, style }),
        }
    }

    pub fn footprint(&self) -> usize {
        self.text.capacity() + self.runs.capacity() * size_of::<StyleRun>()
    }

    /// Adds blanks up to this column.
    pub fn extend_to(&mut self, length: usize) {
        if length > self.text.len() {
            self.text.extend(repeat_n(' ', length - self.text.len()));
            self.end_run(Style::default());
        }
    }

    pub fn truncate(&mut self, length: usize) {
        if length == 0 {
            self.text.clear();
            self.runs.clear();
        } else if length < self.text.len() {
            self.text.truncate(length);
            let end = length as u16;
            let last = self.runs.partition_point(|run| run.end < end);
            self.runs.truncate(last + 1);
            self.runs[last].end = end;
        }
    }

    fn spans(&self) -> impl Iterator<Item = (&str, Style)> {
        let mut start = 0;
        self.runs.iter().map(move |run| {
            let text = &self.text[start..run.end.into()];
            start = run.end.into();
            (text, run.style)
        })
    }

    pub fn to_cells(&self) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(self.text.len());
        for (text, style) in self.spans() {
            cells.extend(text.bytes().map(|byte| Cell {
                character: byte.into(),
                style,
                is_protected: false,
            }));
        }
        cells
    }

    /// Leaves out the blanks at the end that do not show.
    pub fn draw(&self, builder: &mut PictureBuilder) {
        let last_showing = self.runs.iter().rfind(|run| run.style.shows_on_blanks());
        let styled_end = last_showing.map_or(0, |run| run.end.into());
        let end = self.text.trim_ascii_end().len().max(styled_end);
        builder.add_ascii(&self.text[..end]);
        let mut start = 0;
        for run in &self.runs {
            if start == end {
                break;
            }
            let run_end = end.min(run.end.into());
            builder.style_ascii(run_end - start, run.style);
            start = run_end;
        }
    }
}
