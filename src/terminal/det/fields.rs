//! The fields of the screen. Cells are counted in reading order.

use std::ops::Range;

use crate::form::{Field, FieldFlags};
use crate::wire::det::{Attributes, Flag};

const FLAGS: [(Flag, FieldFlags); 5] = [
    (Flag::Blinking, FieldFlags::BLINKING),
    (Flag::ReverseVideo, FieldFlags::REVERSE_VIDEO),
    (Flag::RightJustified, FieldFlags::RIGHT_JUSTIFIED),
    (Flag::Modified, FieldFlags::MODIFIED),
    (Flag::Selectable, FieldFlags::SELECTABLE),
];

/// Those of the FORMAT-DATA that defines the field.
pub fn attributes_of(field: &Field) -> Attributes {
    let set = FLAGS.into_iter().filter(|&(_, shared)| field.has(shared));
    Attributes::new(field.protection, field.intensity, set.map(|(own, _)| own))
}

/// The field that a FORMAT-DATA defines.
pub fn defined_field(cells: Range<usize>, attributes: Attributes, is_hidden: bool) -> Field {
    let mut field = Field::plain(cells);
    field.protection = attributes.protection();
    field.intensity = attributes.intensity();
    field.flags.set(FieldFlags::HIDDEN, is_hidden);
    for (own, shared) in FLAGS {
        field.flags.set(shared, attributes.has(own));
    }
    field
}

/// A field, or a longest run of cells outside every field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub field: Field,
    /// Whether it is a field that the application defined.
    pub is_defined: bool,
}

/// In screen order, and never overlapping.
#[derive(Debug, Default, PartialEq)]
pub struct FieldList(Vec<Field>);

/// Written out, since the derived `clone_from` would allocate anew.
impl Clone for FieldList {
    fn clone(&self) -> Self {
        FieldList(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl FieldList {
    pub fn all(&self) -> &[Field] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The index of the first field that ends after `cell`.
    fn index_from(&self, cell: usize) -> usize {
        // Forms are mostly built in order, so the last field is tried first.
        match self.0.last() {
            Some(last) if last.end() <= cell => self.0.len(),
            Some(last) if last.start() <= cell => self.0.len() - 1,
            _ => self.0.partition_point(|field| field.end() <= cell),
        }
    }

    /// The fields from the one at or after `cell`.
    pub fn from(&self, cell: usize) -> &[Field] {
        &self.0[self.index_from(cell)..]
    }

    pub fn is_in_last(&self, cells: &Range<usize>) -> bool {
        let last = self.0.last();
        last.is_some_and(|last| last.start() <= cells.start && cells.end <= last.end())
    }

    /// The fields that reach into `cells`.
    pub fn within(&self, cells: Range<usize>) -> &[Field] {
        let fields = self.from(cells.start);
        &fields[..fields.partition_point(|field| field.start() < cells.end)]
    }

    /// `total` is the number of cells on the screen.
    pub fn slot_at(&self, cell: usize, total: usize) -> Slot {
        let index = self.index_from(cell);
        let next = self.0.get(index);
        if let Some(&field) = next
            && field.start() <= cell
        {
            return Slot {
                field,
                is_defined: true,
            };
        }
        let start = self.0[..index].last().map_or(0, Field::end);
        let end = next.map_or(total, Field::start);
        Slot {
            field: Field::plain(start..end),
            is_defined: false,
        }
    }

    /// The new field takes the cells. Returns a field that it overlaps other than exactly.
    pub fn define(&mut self, field: Field) -> Option<Field> {
        if self.0.last().is_none_or(|last| last.end() <= field.start()) {
            self.0.push(field);
            return None;
        }
        let overlapped = self.within(field.cells()).first().copied();
        self.replace(field.cells(), Some(field));
        overlapped.filter(|old| old.cells() != field.cells())
    }

    /// Takes `cells` out of their fields. With no cells, it parts the field at that place.
    pub fn remove(&mut self, cells: Range<usize>) {
        self.replace(cells, None);
    }

    fn replace(&mut self, cells: Range<usize>, new: Option<Field>) {
        let first = self.index_from(cells.start);
        let old = self.within(cells.clone());
        let before = old.first().filter(|field| field.start() < cells.start);
        let before = before.map(|field| field.moved_to(field.start()..cells.start));
        let after = old.last().filter(|field| field.end() > cells.end);
        let after = after.map(|field| field.moved_to(cells.end..field.end()));
        self.0.splice(
            first..first + old.len(),
            [before, new, after].into_iter().flatten(),
        );
    }

    /// Follows `cells` as they move `by` towards their end. What passes the end is lost.
    pub fn shift_forward(&mut self, cells: Range<usize>, by: usize) {
        self.move_edges(cells.clone(), |edge| (edge + by).min(cells.end));
    }

    /// Follows `cells` as they move `by` towards their start. What passes the start is lost.
    pub fn shift_back(&mut self, cells: Range<usize>, by: usize) {
        self.move_edges(cells.clone(), |edge| {
            edge.saturating_sub(by).max(cells.start)
        });
    }

    /// Moves each start and end that is within `cells`, and drops the fields that become empty.
    fn move_edges(&mut self, cells: Range<usize>, moved: impl Fn(usize) -> usize) {
        for field in &mut self.0 {
            let Range { mut start, mut end } = field.cells();
            if cells.contains(&start) {
                start = moved(start);
            }
            if cells.contains(&(end - 1)) {
                end = moved(end);
            }
            *field = field.moved_to(start..end);
        }
        self.0.retain(|field| field.start() < field.end());
    }
}
