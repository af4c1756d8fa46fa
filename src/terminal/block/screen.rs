//! What the shared code asks of a screen.

use std::ops::Range;

use crate::credentials::Cues;
use crate::form::{Field, FormCells, Sheet, is_filling};

/// Cells are counted in reading order, and after the last comes the first.
pub trait BlockScreen: FormCells + Sized {
    /// As `Sheet` takes them.
    fn form_fields(&self) -> impl Iterator<Item = Field>;

    /// The character in a cell, be it hidden or not. A blank if it has none.
    fn character(&self, cell: usize) -> char;

    /// Whether nothing has been put in the cell.
    fn is_null(&self, cell: usize) -> bool;

    fn is_secret(&self, cell: usize) -> bool;

    /// It stays so until something else is put there.
    fn make_secret(&mut self, cell: usize);

    /// Those of the text that has come since the screen was erased, which is when it resets them.
    fn cues(&mut self) -> &mut Cues;

    /// Those that the terminal does not show. `fields` are those of `form_fields`.
    fn hidden_cells(&self, fields: &[Field]) -> impl Iterator<Item = usize> {
        let hidden = fields.iter().filter(|field| field.is_hidden());
        hidden.flat_map(|field| self.cells_of(field))
    }

    /// What stands in the first visible input that asks for a name.
    fn shown_user(&self) -> Option<String> {
        let fields = &self.form_fields().collect::<Vec<_>>();
        let sheet = Sheet {
            cells: self,
            fields,
        };
        let is_name = |field: &&Field| {
            field.takes_input() && !field.is_hidden() && sheet.label_of(field).asks_for_name()
        };
        let public = self
            .cells_of(fields.iter().find(is_name)?)
            .filter(|&cell| !self.is_secret(cell));
        let text: String = public.map(|cell| self.character(cell)).collect();
        Some(text.trim_matches(is_filling).to_owned()).filter(|name| !name.is_empty())
    }

    fn cells_of(&self, field: &Field) -> impl Iterator<Item = usize> + use<Self> {
        let total = self.size().cells();
        (field.start()..field.end().min(total)).chain(0..field.end().saturating_sub(total))
    }
}

/// Some bytes of a record, which went into the cells from `cell` on, one into each.
#[derive(Clone)]
pub struct Placed {
    pub bytes: Range<usize>,
    pub cell: usize,
}
