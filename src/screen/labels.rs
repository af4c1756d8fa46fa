//! What a field is called: the nearest protected text before it on its row, else the text above it.

use std::ops::Range;

use super::det::{DetScreen, Ink};
use super::fields::Field;

impl DetScreen {
    /// Empty if there is no such text.
    pub fn label(&self, field: Field) -> String {
        let width = usize::from(self.size().width);
        let (row, x) = (field.start() / width, field.start() % width);
        let line = |row: usize| row * width..(row + 1) * width;
        let columns =
            |row: usize| row * width + x..row * width + width.min(x + field.cells().len());
        let before = self
            .captions(row * width..field.start(), line(row))
            .next_back();
        let above = || {
            (0..row)
                .rev()
                .find_map(|row| self.captions(columns(row), line(row)).next())
        };
        let unprotected = || {
            row.checked_sub(1)
                .and_then(|row| self.caption(columns(row)))
        };
        before
            .or_else(above)
            .or_else(unprotected)
            .unwrap_or_default()
    }

    /// The text on `line` of each protected field that reaches into `cells`.
    fn captions(
        &self,
        cells: Range<usize>,
        line: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = String> {
        let fields = if cells.is_empty() {
            &[]
        } else {
            self.fields.within(cells)
        };
        let protected = fields
            .iter()
            .filter(|field| field.attributes.is_protected());
        protected.filter_map(move |field| {
            self.caption(field.start().max(line.start)..field.end().min(line.end))
        })
    }

    fn caption(&self, cells: Range<usize>) -> Option<String> {
        if self
            .fields
            .within(cells.clone())
            .iter()
            .any(|field| field.is_hidden)
        {
            return None;
        }
        let text: String = cells
            .map(|cell| self.get(cell))
            .filter(|&(_, ink)| ink == Ink::Application)
            .map(|(c, _)| c)
            .collect();
        let text = text.trim();
        Some(text.strip_suffix(':').unwrap_or(text).trim_end().to_owned())
            .filter(|text| !text.is_empty())
    }
}
