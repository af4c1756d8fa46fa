//! The screen's cells, fields and cursor (RFC 731, section 2). Cells are counted in reading order.

use std::ops::Range;

use super::cells::{Author, Cell, are_alike, are_blank};
use super::fields::{FieldList, Slot, defined_field};
use crate::base::{Position, Protection, SharedVec, Size};
use crate::form::{Field, FormCells, Outline, OutlineDetail, Sheet, may_hold_secret_label};
use crate::wire::det::{Attributes, Op};

pub const TAB_COLUMNS: usize = 8;
/// A form grows a few cells at a time, and growing in larger steps is cheaper.
const GROWTH_CELLS: usize = 256;

#[derive(Debug, Default)]
pub struct DetScreen {
    size: Size,
    /// Only as long as what has been written, so that erasing costs nothing.
    cells: SharedVec<Cell>,
    pub fields: FieldList,
    pub cursor: usize,
    /// Whether the cells outside every field are protected, as RFC 1043 can make them.
    pub protects_outside: bool,
    /// Unless this is set, no word such as "password" stands on the screen. If labels are worked
    /// out there too, `screens --last` runs 14% more instructions on forms.
    pub may_have_secret_label: bool,
}

/// Written out, since the derived `clone_from` would allocate the fields anew.
impl Clone for DetScreen {
    fn clone(&self) -> Self {
        DetScreen {
            cells: self.cells.clone(),
            fields: self.fields.clone(),
            ..*self
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.size = source.size;
        self.cells = source.cells.clone();
        self.fields.clone_from(&source.fields);
        self.cursor = source.cursor;
        self.protects_outside = source.protects_outside;
        self.may_have_secret_label = source.may_have_secret_label;
    }
}

impl DetScreen {
    pub fn new(size: Size) -> DetScreen {
        DetScreen {
            size,
            ..DetScreen::default()
        }
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn has_cells_of(&self, other: &DetScreen) -> bool {
        self.cells.is_shared_with(&other.cells) || are_alike(&self.cells, &other.cells)
    }

    pub fn share_cells(&mut self) {
        self.cells.share();
    }

    /// Whether no cell has been written.
    pub fn has_only_blanks(&self) -> bool {
        are_blank(&self.cells)
    }

    /// From this cell on, nothing has been written and there is no field.
    pub fn end_of_use(&self) -> usize {
        let fields_end = self.fields.all().last().map_or(0, Field::end);
        fields_end.max(self.cells.len())
    }

    pub fn cell_footprint(&self) -> usize {
        self.cells.footprint()
    }

    pub fn get(&self, cell: usize) -> Cell {
        self.cells.get(cell).copied().unwrap_or(Cell::BLANK)
    }

    /// Those of `cells` that have been written. The others are blank.
    pub fn written(&self, cells: Range<usize>) -> &[Cell] {
        let end = cells.end.min(self.cells.len());
        &self.cells[cells.start.min(end)..end]
    }

    pub fn cells_mut(&mut self, cells: Range<usize>) -> &mut [Cell] {
        if self.cells.len() < cells.end {
            self.grow_to(cells.end);
        }
        &mut self.cells[cells]
    }

    #[inline(never)]
    fn grow_to(&mut self, end: usize) {
        let length = end.next_multiple_of(GROWTH_CELLS).min(self.size.cells());
        self.cells.resize(length, Cell::BLANK);
    }

    /// The cells of the row that `cell` is on.
    pub fn line_of(&self, cell: usize) -> Range<usize> {
        let width = usize::from(self.size.width);
        let start = cell - cell % width;
        start..start + width
    }

    /// An address off the screen is taken for the nearest on it.
    pub fn move_to(&mut self, position: Position) {
        self.cursor = self.size.index(position);
    }

    /// Where a control character takes the cursor from `cell`, as on an NVT printer that never
    /// scrolls.
    pub fn after_control(&self, cell: usize, control: char) -> usize {
        let line = self.line_of(cell);
        match control {
            '\r' => line.start,
            '\n' => (cell + line.len()) % self.size.cells(),
            '\x08' => cell.saturating_sub(1).max(line.start),
            '\t' => {
                let next_stop = (cell - line.start + 1).next_multiple_of(TAB_COLUMNS);
                (line.start + next_stop).min(line.end - 1)
            }
            _ => cell,
        }
    }

    /// Fills `cells`, and leaves the cursor after them. Past the last cell comes the first.
    #[inline(always)]
    pub fn put(
        &mut self,
        cells: Range<usize>,
        characters: impl Iterator<Item = char>,
        author: Author,
    ) {
        self.move_past(cells.end);
        for (cell, c) in self.cells_mut(cells).iter_mut().zip(characters) {
            *cell = Cell::new(c, author);
        }
    }

    fn move_past(&mut self, end: usize) {
        self.cursor = if end == self.size.cells() { 0 } else { end };
    }

    /// `put` for the user's characters. It leaves alone each cell that is not `is_typed`, given
    /// the new character and the old cell.
    pub fn fill_in(
        &mut self,
        cells: Range<usize>,
        characters: impl Iterator<Item = char>,
        author: Author,
        is_typed: impl Fn(char, Cell) -> bool,
    ) {
        self.move_past(cells.end);
        for (cell, c) in self.cells_mut(cells).iter_mut().zip(characters) {
            if is_typed(c, *cell) {
                let is_edited = cell.is_edited();
                *cell = Cell::new(c, author);
                cell.set_edited(is_edited);
            }
        }
    }

    /// The user has edited these cells. The first is marked in any case, so that the mark outlasts
    /// the blanks at the end, which are not sent.
    pub fn type_in(&mut self, cells: Range<usize>, characters: &[char]) {
        let cells = self.cells_mut(cells);
        for (cell, &c) in cells.iter_mut().zip(characters) {
            if cell.character() != c {
                *cell = Cell::edited(c);
            }
        }
        cells[0].set_edited(true);
    }

    /// The cell after the last that the user has edited.
    pub fn end_of_edits(&self, cells: Range<usize>) -> Option<usize> {
        let written = self.written(cells.clone());
        let last = written.iter().rposition(|cell| cell.is_edited())?;
        Some(cells.start + last + 1)
    }

    /// Forgets that the user has edited these cells.
    pub fn unmark(&mut self, cells: Range<usize>) {
        for cell in self.cells_mut(cells) {
            cell.set_edited(false);
        }
    }

    pub fn blank(&mut self, cells: Range<usize>) {
        let end = cells.end.min(self.cells.len());
        self.cells[cells.start.min(end)..end].fill(Cell::BLANK);
    }

    pub fn erase(&mut self) {
        self.cells.clear();
        self.fields.clear();
        self.may_have_secret_label = false;
        self.cursor = 0;
    }

    /// Moves the text in `cells` to their end.
    pub fn justify_right(&mut self, cells: Range<usize>) {
        let cells = self.cells_mut(cells);
        let blanks = cells
            .iter()
            .rev()
            .take_while(|cell| cell.character() == ' ')
            .count();
        cells.rotate_right(blanks);
    }

    /// Characters stay at their coordinates, and fields at their starts.
    pub fn resize(&mut self, size: Size) {
        let old = std::mem::replace(self, DetScreen::new(size));
        self.protects_outside = old.protects_outside;
        self.may_have_secret_label = old.may_have_secret_label;
        for (from, &cell) in old.cells.iter().enumerate() {
            if let Some(to) = same_place(from, old.size, size) {
                self.cells_mut(to..to + 1)[0] = cell;
            }
        }
        for field in old.fields.all() {
            if let Some(start) = same_place(field.start(), old.size, size) {
                let end = size.cells().min(start + field.cells().len());
                self.fields.define(field.moved_to(start..end));
            }
        }
        self.move_to(old.size.position(old.cursor));
    }

    /// Defines a field at the cursor, cut at the last cell. Returns a field that it overlaps other
    /// than exactly.
    pub fn define(&mut self, count: u16, attributes: Attributes, is_hidden: bool) -> Option<Field> {
        let cells = self.cursor..self.size.cells().min(self.cursor + usize::from(count));
        if cells.is_empty() {
            return None;
        }
        let has_text = self.get(cells.start) != Cell::BLANK;
        let overlapped = self
            .fields
            .define(defined_field(cells, attributes, is_hidden));
        // It may cut a text, or join two.
        self.may_have_secret_label |= has_text || overlapped.is_some();
        overlapped
    }

    pub fn slot_at(&self, cell: usize) -> Slot {
        self.fields.slot_at(cell, self.size.cells())
    }

    pub fn takes_input(&self, slot: Slot) -> bool {
        if slot.is_defined {
            !slot.field.is_protected()
        } else {
            !self.protects_outside
        }
    }

    /// The input field at or after `cell`.
    pub fn input_from(&self, mut cell: usize) -> Option<Slot> {
        if self.protects_outside {
            let field = self
                .fields
                .from(cell)
                .iter()
                .find(|field| !field.is_protected());
            return field.map(|&field| Slot {
                field,
                is_defined: true,
            });
        }
        while cell < self.size.cells() {
            let slot = self.slot_at(cell);
            if self.takes_input(slot) {
                return Some(slot);
            }
            cell = slot.field.end();
        }
        None
    }

    /// The input fields, in screen order.
    pub fn inputs(&self) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.input_from(0), |slot| self.input_from(slot.field.end()))
    }

    pub fn sheet(&self) -> Sheet<'_, DetScreen> {
        Sheet {
            cells: self,
            fields: self.fields.all(),
        }
    }

    pub fn outline(&self, detail: OutlineDetail) -> Outline {
        let inputs = self
            .returned(Some(Op::TransmitUnprotected))
            .map(|slot| slot.field);
        self.sheet().outline(self.cursor, inputs, detail)
    }

    /// Call after the application has changed these cells. A label may be written in pieces and in
    /// any order, but it stays within its row and its field.
    pub fn review_labels(&mut self, cells: Range<usize>) {
        let (first, last) = (cells.start, cells.end - 1);
        let start = self
            .line_of(first)
            .start
            .max(self.slot_at(first).field.start());
        let end = self.line_of(last).end.min(self.slot_at(last).field.end());
        let text = self.written(start..end).iter();
        self.may_have_secret_label |=
            may_hold_secret_label(text.map(|cell| cell.application_text().unwrap_or(' ')));
    }

    /// Cells outside every field count as a field that has the screen's protection.
    pub fn field_of(&self, slot: Slot) -> Field {
        let mut field = slot.field;
        if !self.takes_input(slot) {
            field.protection = Protection::Protected;
        }
        field
    }
}

impl FormCells for DetScreen {
    fn size(&self) -> Size {
        self.size
    }

    fn host_text(&self, cells: Range<usize>) -> impl Iterator<Item = Option<char>> {
        self.written(cells)
            .iter()
            .map(|cell| cell.application_text())
    }
}

/// The cell with the same coordinates on a screen of another size, if it has one.
pub fn same_place(cell: usize, old: Size, new: Size) -> Option<usize> {
    let position = old.position(cell);
    new.contains(position).then(|| new.index(position))
}
