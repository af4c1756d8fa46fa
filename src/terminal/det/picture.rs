//! How the screen looks. Secrets are in the picture, and flagged for the redactor.

use std::ops::Range;

use super::cells::{Author, Cell, are_blank};
use super::screen::DetScreen;
use crate::det::Flag;
use crate::screen::{Field, Picture, PictureBuilder, Slot, Style, columns_of};
use crate::terminal::form_frames::FormScreen;

impl FormScreen for DetScreen {
    fn picture(&self) -> Picture {
        let size = self.size();
        let width = usize::from(size.width);
        let usual_intensity = self.usual_intensity();
        let mut builder = PictureBuilder::new(size);
        // Those that end after the cell at hand.
        let mut fields = self.fields.all();
        for start in (0..size.cells()).step_by(width) {
            let mut cells = self.used_cells(start..start + width, fields);
            while !cells.is_empty() {
                let slot = slot_from(cells.start, fields, cells.end);
                let end = slot.field.end().min(cells.end);
                self.push_cells(cells.start..end, slot, usual_intensity, &mut builder);
                if slot.is_defined && slot.field.end() == end {
                    fields = &fields[1..];
                }
                cells.start = end;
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

    /// Adds cells that are in one slot and one line.
    fn push_cells(
        &self,
        cells: Range<usize>,
        slot: Slot,
        usual_intensity: u8,
        builder: &mut PictureBuilder,
    ) {
        let style = style_of(slot, usual_intensity);
        let mut rest = self.written(cells.clone());
        let mut blanks = cells.len() - rest.len();
        while let Some(first) = rest.first() {
            if are_blank(rest) {
                blanks += rest.len();
                break;
            }
            let author = first.author();
            let other_author = rest.iter().position(|cell| cell.author() != author);
            let run;
            (run, rest) = rest.split_at(other_author.unwrap_or(rest.len()));
            let mut style = style;
            style.set(Style::TYPED, author != Author::Application);
            style.set(Style::SECRET, author == Author::SecretUser);
            if !builder.try_push_ascii(run.iter().map(|cell| cell.code()), style) {
                builder.push(run.iter().flat_map(|&cell| drawn(cell)), style);
            }
        }
        if blanks > 0 {
            builder.push_blanks(blanks, style);
        }
    }

    /// Intensities are relative, so the dimmest visible one on the screen counts as normal.
    fn usual_intensity(&self) -> u8 {
        let visible = self.fields.all().iter().filter(|field| !field.is_hidden);
        let dimmest = visible.map(|field| field.attributes.intensity()).min();
        dimmest.unwrap_or(1).max(1)
    }
}

/// The first of the fields if `cell` is in it, or else the cells from there up to it, or to `end`.
fn slot_from(cell: usize, fields: &[Field], end: usize) -> Slot {
    match fields.first() {
        Some(&field) if field.start() <= cell => Slot {
            field,
            is_defined: true,
        },
        next => Slot {
            field: Field::plain(cell..next.map_or(end, Field::start)),
            is_defined: false,
        },
    }
}

/// Here every character has a cell, so a combining mark gets a blank to stand on.
fn drawn(cell: Cell) -> impl Iterator<Item = char> {
    let c = cell.shown();
    let base = (columns_of(c) == 0).then_some(' ');
    base.into_iter().chain([c])
}

fn style_of(slot: Slot, usual_intensity: u8) -> Style {
    let attributes = slot.field.attributes;
    let is_hidden = slot.field.is_hidden;
    let mut style = Style::default();
    style.set(Style::BLINK, attributes.has(Flag::Blinking));
    style.set(Style::INVERSE, attributes.has(Flag::ReverseVideo));
    style.set(
        Style::BOLD,
        !is_hidden && attributes.intensity() > usual_intensity,
    );
    style.set(Style::FAINT, !is_hidden && attributes.intensity() == 0);
    style.set(Style::INPUT, slot.is_defined && !attributes.is_protected());
    style.set(Style::HIDDEN, is_hidden);
    style
}
