//! Finds a field's label: the host's nearest text before it on its row, else the text above it.

use std::ops::Range;

use super::field::{Field, FieldFlags};
use super::label::{BREAK, GAP, Label, first_label_in, last_caption_in, last_label_in};
use super::sheet::{FormCells, Sheet};

/// What the host's text is, by the field that it stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Caption,
    /// Where the user may type too. TSO's line mode writes its prompts there, and so do hosts that
    /// use no fields.
    Prompt,
    /// It is hidden, or it is a value that will be sent back.
    NoLabel,
}

impl Writing {
    fn within(field: Option<&Field>) -> Writing {
        match field {
            Some(field) if field.is_hidden() => Writing::NoLabel,
            Some(field) if field.is_protected() => Writing::Caption,
            Some(field) if field.has(FieldFlags::MODIFIED) => Writing::NoLabel,
            _ => Writing::Prompt,
        }
    }
}

impl<C: FormCells> Sheet<'_, C> {
    pub fn label_of(&self, field: &Field) -> Label {
        let row = self.row_of(field.start());
        let before = row.start..field.start();
        let own = field.start()..field.end().min(row.end);
        let captions = self.text(before.clone(), Writing::Caption);
        let nearest = last_caption_in(&captions);
        let mut text = None;
        if field.cells().len() == 1 && self.starts_with_input(row.start..own.end) {
            text = self.first_label(own.end..row.end, Writing::Caption);
        } else if let Some(label) = Label::of_whole(nearest) {
            return label;
        }
        let text = text
            .or_else(|| last_label_in(&captions).map(String::from))
            .or_else(|| self.prompt(before))
            .or_else(|| self.heading(own.clone()).filter(|_| !field.is_protected()))
            .or_else(|| self.unprotected_heading(field));
        let mut label = Label::new(text.unwrap_or_default());
        if !nearest.is_empty() {
            label.set_caption(nearest, false);
        } else if !field.is_protected() {
            self.find_caption_above(own, &mut label);
        }
        label
    }

    /// For an input in a row of a table, the heading of its column.
    pub(super) fn column_label(&self, field: &Field) -> Label {
        let own = field.start()..field.end().min(self.row_of(field.start()).end);
        Label::new(self.heading(own).unwrap_or_default())
    }

    /// For what is typed from this cell on, where there are no fields.
    pub fn label_at(&self, cell: usize) -> Label {
        let width = self.width();
        let mut rows_upwards = (0..=cell / width)
            .rev()
            .map(|y| y * width..cell.min((y + 1) * width));
        let text = rows_upwards.find_map(|row| self.last_label(row, Writing::Prompt));
        Label::new(text.unwrap_or_default())
    }

    /// That is the whole of the nearest protected field over these cells, be its text over them or
    /// not. Without one, it is whatever stands right above them.
    fn find_caption_above(&self, own: Range<usize>, label: &mut Label) {
        let width = self.width();
        for distance in (width..=own.start).step_by(width) {
            let over = own.start - distance..own.end - distance;
            for part in self.parts_with(self.row_of(over.start), Writing::Caption) {
                if part.end <= over.start || over.end <= part.start {
                    continue;
                }
                let caption = self.text(part.clone(), Writing::Caption);
                if !caption.trim().is_empty() {
                    let below = self.parts(part.start + distance..part.end + distance);
                    let inputs = below.filter(|(_, field)| field.is_some_and(Field::takes_input));
                    return label.set_caption(caption.trim(), inputs.count() > 1);
                }
            }
        }
        if own.start >= width {
            let above = self.text(own.start - width..own.end - width, Writing::Prompt);
            if !above.trim().is_empty() {
                label.set_caption(above.replace(BREAK, "").trim(), false);
            }
        }
    }

    /// Whether any text could be protected.
    pub(super) fn has_captions(&self) -> bool {
        let is_caption = |field: &Field| {
            Writing::within(Some(field)) == Writing::Caption && !field.cells().is_empty()
        };
        self.fields.iter().any(is_caption)
    }

    pub(super) fn width(&self) -> usize {
        self.cells.size().width.into()
    }

    pub(super) fn row_of(&self, cell: usize) -> Range<usize> {
        let start = cell - cell % self.width();
        start..start + self.width()
    }

    fn is_text(&self, cell: usize) -> bool {
        let mut text = self.cells.host_text(cell..cell + 1).flatten();
        text.any(|c| c != ' ')
    }

    /// A row that starts with a one-cell field has choices, or items, to the right of their fields.
    fn starts_with_input(&self, cells: Range<usize>) -> bool {
        for (mut part, field) in self.parts(cells) {
            match Writing::within(field) {
                Writing::NoLabel => {}
                Writing::Prompt if field.is_some_and(Field::takes_input) => break,
                Writing::Caption | Writing::Prompt => {
                    if part.any(|cell| self.is_text(cell)) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Only where nothing is protected: in a table, the input before a field is no label of it.
    fn prompt(&self, before: Range<usize>) -> Option<String> {
        if self.has_captions() {
            return None;
        }
        self.last_label(before, Writing::Prompt)
    }

    /// The nearest caption above that reaches into these cells' columns.
    fn heading(&self, own: Range<usize>) -> Option<String> {
        let width = self.width();
        (1..=own.start / width)
            .find_map(|rows| self.caption_over(own.start - rows * width..own.end - rows * width))
    }

    /// A form without protection still has its headings, right above a field that has no text before
    /// it. Above a field that runs on, as in a page of output, there is only the line before.
    fn unprotected_heading(&self, field: &Field) -> Option<String> {
        let row = self.row_of(field.start());
        if !field.takes_input() || row.start == 0 || field.end() > row.end {
            return None;
        }
        if self
            .last_label(row.start..field.start(), Writing::Prompt)
            .is_some()
        {
            return None;
        }
        let width = self.width();
        self.first_label(field.start() - width..field.end() - width, Writing::Prompt)
    }

    /// The first caption that has a character in these cells of one row.
    fn caption_over(&self, cells: Range<usize>) -> Option<String> {
        let row = self.row_of(cells.start);
        self.parts_with(row.clone(), Writing::Caption)
            .find_map(|part| {
                let mut first = (part.start.max(cells.start)..part.end.min(cells.end))
                    .find(|&cell| self.is_text(cell))?;
                while let Some(earlier) = (first.saturating_sub(GAP.len()).max(part.start)..first)
                    .find(|&cell| self.is_text(cell))
                {
                    first = earlier;
                }
                self.first_label(first..row.end, Writing::Caption)
            })
    }

    fn first_label(&self, cells: Range<usize>, writing: Writing) -> Option<String> {
        first_label_in(&self.text(cells, writing)).map(String::from)
    }

    fn last_label(&self, cells: Range<usize>, writing: Writing) -> Option<String> {
        last_label_in(&self.text(cells, writing)).map(String::from)
    }

    fn parts_with(
        &self,
        cells: Range<usize>,
        writing: Writing,
    ) -> impl Iterator<Item = Range<usize>> {
        self.parts(cells)
            .filter(move |&(_, field)| Writing::within(field) == writing)
            .map(|(part, _)| part)
    }

    /// All of this kind in the cells, with a `BREAK` before each field's, and a `GAP` for what the
    /// host has not written.
    fn text(&self, cells: Range<usize>, writing: Writing) -> String {
        let mut text = String::with_capacity(cells.len() + GAP.len());
        for part in self.parts_with(cells, writing) {
            text.push(BREAK);
            for character in self.cells.host_text(part) {
                match character {
                    Some(c) => text.push(c),
                    None => text.push_str(GAP),
                }
            }
        }
        text
    }
}
