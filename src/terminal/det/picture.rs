//! How the screen looks. Secrets are in the picture, and flagged for the redactor.

use std::ops::Range;

use super::screen::{Author, Cell, DetScreen};
use crate::det::Flag;
use crate::screen::{Picture, Slot, Style, columns_of};
use crate::terminal::form_frames::FormScreen;

impl FormScreen for DetScreen {
    fn picture(&self) -> Picture {
        let size = self.size();
        let mut picture = Picture::new(size, size.position(self.cursor));
        picture.fields = self.fields.all().to_vec();
        let usual_intensity = self.usual_intensity();
        for start in (0..size.cells()).step_by(size.width.into()) {
            let mut cells = self.used_cells(self.line_of(start));
            // A run has one field and one author.
            while !cells.is_empty() {
                let slot = self.slot_at(cells.start);
                let author = self.get(cells.start).author();
                let slot_end = slot.field.end().min(cells.end);
                let other_author =
                    (cells.start..slot_end).find(|&cell| self.get(cell).author() != author);
                let run_end = other_author.unwrap_or(slot_end);
                let characters = (cells.start..run_end).flat_map(|cell| drawn(self.get(cell)));
                picture.push(characters, style_of(slot, author, usual_intensity));
                cells.start = run_end;
            }
            picture.end_row();
        }
        picture
    }

    fn cursor(&self) -> usize {
        self.cursor
    }

    fn is_blank(&self) -> bool {
        self.fields.all().is_empty() && self.has_only_blanks()
    }

    fn looks_like(&self, framed: &DetScreen) -> bool {
        debug_assert!(!self.are_cells_framed || self.has_cells_of(framed));
        self.size() == framed.size()
            && (self.are_cells_framed || self.has_cells_of(framed))
            && self.fields == framed.fields
    }

    fn note_framed(&mut self) {
        self.are_cells_framed = true;
    }

    fn footprint(&self) -> usize {
        self.cell_footprint() + size_of_val(self.fields.all())
    }
}

impl DetScreen {
    /// A line up to its last character or field.
    fn used_cells(&self, line: Range<usize>) -> Range<usize> {
        let mut end = line.start;
        if let Some(last) = self
            .written(line.clone())
            .iter()
            .rposition(|&cell| cell != Cell::BLANK)
        {
            end += last + 1;
        }
        if let Some(field) = self.fields.within(line.clone()).last() {
            end = end.max(field.end().min(line.end));
        }
        line.start..end
    }

    /// Intensities are relative, so the dimmest visible one on the screen counts as normal.
    fn usual_intensity(&self) -> u8 {
        let visible = self.fields.all().iter().filter(|field| !field.is_hidden);
        let dimmest = visible.map(|field| field.attributes.intensity()).min();
        dimmest.unwrap_or(1).max(1)
    }
}

/// Here every character has a cell, so a combining mark gets a blank to stand on.
fn drawn(cell: Cell) -> impl Iterator<Item = char> {
    let c = cell.shown();
    let base = (columns_of(c) == 0).then_some(' ');
    base.into_iter().chain([c])
}

fn style_of(slot: Slot, author: Author, usual_intensity: u8) -> Style {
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
    style.set(Style::TYPED, author != Author::Application);
    style.set(Style::SECRET, author == Author::SecretUser);
    style
}
