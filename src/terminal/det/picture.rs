//! How the screen looks. Secrets are in the picture, and flagged for the redactor.

use std::ops::Range;

use super::cells::{Author, Cell, are_blank, has_input, length_by_one_author};
use super::screen::DetScreen;
use crate::form::{Field, FieldFlags};
use crate::screen::{Picture, PictureBuilder, Style, StyleFlags, columns_of};
use crate::terminal::form_frames::FormScreen;

impl FormScreen for DetScreen {
    fn picture(&self) -> Picture {
        let size = self.size();
        let width = usize::from(size.width);
        let usual_intensity = self.usual_intensity();
        let mut builder = PictureBuilder::new(size);
        // Those that end after the start of the line.
        let mut fields = self.fields.all();
        let end = self.end_of_use();
        for start in (0..size.cells()).step_by(width) {
            if start < end {
                while fields.first().is_some_and(|field| field.end() <= start) {
                    fields = &fields[1..];
                }
                let cells = self.used_cells(start..start + width, fields);
                self.push_line(cells, fields, usual_intensity, &mut builder);
            }
            builder.end_row();
        }
        let mut picture = builder.finish(size.position(self.cursor));
        picture.fields = self.fields.all().to_vec();
        picture
    }

    fn cursor(&self) -> usize {
        self.cursor
    }

    fn is_blank(&self) -> bool {
        self.fields.all().is_empty() && self.has_only_blanks()
    }

    fn looks_like(&self, framed: &DetScreen) -> bool {
        self.size() == framed.size() && self.has_cells_of(framed) && self.fields == framed.fields
    }

    fn prepare_copy(&mut self) {
        self.share_cells();
    }

    fn footprint(&self) -> usize {
        self.cell_footprint() + size_of_val(self.fields.all())
    }
}

impl DetScreen {
    /// A line up to its last character or field. `fields` are those that end after its start.
    fn used_cells(&self, line: Range<usize>, fields: &[Field]) -> Range<usize> {
        let in_line = fields.iter().take_while(|field| field.start() < line.end);
        let fields_end = in_line
            .last()
            .map_or(line.start, |field| field.end().min(line.end));
        let rest = self.written(fields_end..line.end);
        if are_blank(rest) {
            return line.start..fields_end;
        }
        let blanks = rest
            .iter()
            .rev()
            .take_while(|&&cell| cell == Cell::BLANK)
            .count();
        line.start..fields_end + rest.len() - blanks
    }

    /// `fields` are those that end after the start of the cells.
    fn push_line(
        &self,
        cells: Range<usize>,
        fields: &[Field],
        usual_intensity: u8,
        builder: &mut PictureBuilder,
    ) {
        let written = self.written(cells.clone());
        if builder.try_add_ascii(written.iter().map(|cell| cell.code())) {
            builder.add_spaces(cells.len() - written.len());
            self.for_each_run(cells, fields, usual_intensity, |run, style| {
                builder.style_ascii(run.len(), style);
            });
        } else {
            self.for_each_run(cells, fields, usual_intensity, |run, style| {
                builder.push(run.flat_map(|cell| drawn(self.get(cell))), style);
            });
        }
    }

    /// Divides the cells where a field or the author changes.
    #[inline(always)]
    fn for_each_run(
        &self,
        cells: Range<usize>,
        fields: &[Field],
        usual_intensity: u8,
        mut each: impl FnMut(Range<usize>, Style),
    ) {
        let has_input = has_input(self.written(cells.clone()));
        let mut fields = fields.iter().peekable();
        let mut start = cells.start;
        while start < cells.end {
            let (end, style) = match fields.next_if(|field| field.start() <= start) {
                Some(field) => (field.end(), style_of(field, usual_intensity)),
                None => {
                    let end = fields.peek().map_or(cells.end, |field| field.start());
                    (end, Style::default())
                }
            };
            let end = end.min(cells.end);
            while start < end {
                let written = if has_input {
                    self.written(start..end)
                } else {
                    &[]
                };
                let (length, author) = match written.first() {
                    Some(first) => (length_by_one_author(written), first.author()),
                    None => (end - start, Author::Application),
                };
                each(start..start + length, with_author(style, author));
                start += length;
            }
        }
    }

    /// Intensities are relative, so the dimmest visible one on the screen counts as normal.
    fn usual_intensity(&self) -> u8 {
        let visible = self.fields.all().iter().filter(|field| !field.is_hidden());
        let dimmest = visible.map(|field| field.intensity).min();
        dimmest.unwrap_or(1).max(1)
    }
}

/// Here every character has a cell, so a combining mark gets a blank to stand on.
fn drawn(cell: Cell) -> impl Iterator<Item = char> {
    let c = cell.shown();
    let base = (columns_of(c) == 0).then_some(' ');
    base.into_iter().chain([c])
}

fn style_of(field: &Field, usual_intensity: u8) -> Style {
    let is_hidden = field.is_hidden();
    let mut style = Style::default();
    style
        .flags
        .set(StyleFlags::BLINK, field.has(FieldFlags::BLINKING));
    style
        .flags
        .set(StyleFlags::INVERSE, field.has(FieldFlags::REVERSE_VIDEO));
    style.flags.set(
        StyleFlags::BOLD,
        !is_hidden && field.intensity > usual_intensity,
    );
    style
        .flags
        .set(StyleFlags::FAINT, !is_hidden && field.intensity == 0);
    style.flags.set(StyleFlags::INPUT, !field.is_protected());
    style.flags.set(StyleFlags::HIDDEN, is_hidden);
    style
}

fn with_author(mut style: Style, author: Author) -> Style {
    style
        .flags
        .set(StyleFlags::TYPED, author != Author::Application);
    style
        .flags
        .set(StyleFlags::SECRET, author == Author::SecretUser);
    style
}
