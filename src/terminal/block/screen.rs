//! What the shared code asks of a screen.

use std::ops::Range;

use crate::credentials::Cues;
use crate::form::{Field, FormCells};

/// Cells are counted in reading order, and after the last comes the first.
pub trait BlockScreen: FormCells {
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
