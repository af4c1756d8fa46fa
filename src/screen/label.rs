//! What a field is called: the nearest protected text before it on its row, else the text above it.

use std::ops::Range;

use super::field::{Field, Fields};

/// The text of a form, as far as labels are taken from it.
pub struct Captions<'a, F> {
    pub width: usize,
    pub fields: &'a Fields,
    /// The character in a cell, unless it was typed.
    pub application_text: F,
}

impl<F: Fn(usize) -> Option<char>> Captions<'_, F> {
    /// Empty if there is no such text. Hidden text is never a label.
    pub fn label(&self, field: Field) -> String {
        let y = field.start() / self.width;
        let x = field.start() % self.width;
        let end_x = self.width.min(x + field.cells().len());
        let columns_in = |y: usize| y * self.width + x..y * self.width + end_x;

        if let Some(before) = self.protected(y * self.width..field.start(), y).next_back() {
            return before;
        }
        for above in (0..y).rev() {
            if let Some(text) = self.protected(columns_in(above), above).next() {
                return text;
            }
        }
        if y == 0 {
            return String::new();
        }
        // A form without protection still has its headings.
        let above = columns_in(y - 1);
        if self
            .fields
            .within(above.clone())
            .iter()
            .any(|field| field.is_hidden)
        {
            return String::new();
        }
        self.caption(above).unwrap_or_default()
    }

    /// The text on row `y` of each visible protected field that reaches into `cells`.
    fn protected(&self, cells: Range<usize>, y: usize) -> impl DoubleEndedIterator<Item = String> {
        let row = y * self.width..(y + 1) * self.width;
        let fields = if cells.is_empty() {
            &[]
        } else {
            self.fields.within(cells)
        };
        fields
            .iter()
            .filter(|field| field.attributes.is_protected() && !field.is_hidden)
            .filter_map(move |field| {
                self.caption(field.start().max(row.start)..field.end().min(row.end))
            })
    }

    /// Trimmed, and without a final colon.
    fn caption(&self, cells: Range<usize>) -> Option<String> {
        let mut text = String::with_capacity(cells.len());
        for cell in cells {
            if let Some(c) = (self.application_text)(cell)
                && !(text.is_empty() && c.is_whitespace())
            {
                text.push(c);
            }
        }
        let trimmed = text.trim_end();
        text.truncate(
            trimmed
                .strip_suffix(':')
                .unwrap_or(trimmed)
                .trim_end()
                .len(),
        );
        (!text.is_empty()).then_some(text)
    }
}
