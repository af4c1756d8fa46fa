//! The fields of a DET screen. Cells are counted in reading order.

use std::ops::Range;

use crate::det::Attributes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    start: u32,
    end: u32,
    pub attributes: Attributes,
    pub is_hidden: bool,
}

impl Field {
    pub fn new(cells: Range<usize>, attributes: Attributes, is_hidden: bool) -> Field {
        Field {
            start: cells.start as u32,
            end: cells.end as u32,
            attributes,
            is_hidden,
        }
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    #[inline(always)]
    pub fn cells(&self) -> Range<usize> {
        self.start()..self.end()
    }
}

/// A field, or a longest run of cells outside every field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub field: Field,
    pub is_defined: bool,
}

/// In screen order, and never overlapping.
#[derive(Debug, Default, PartialEq)]
pub struct Fields(Vec<Field>);

impl Clone for Fields {
    fn clone(&self) -> Self {
        Fields(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Fields {
    pub fn all(&self) -> &[Field] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The index of the first field that ends after `cell`. Forms are mostly built in order, so the last is tried first.
    #[inline(always)]
    fn index_from(&self, cell: usize) -> usize {
        match self.0.last() {
            Some(last) if last.end() <= cell => self.0.len(),
            Some(last) if last.start() <= cell => self.0.len() - 1,
            _ => self.0.partition_point(|field| field.end() <= cell),
        }
    }

    /// The fields from the one at or after `cell`.
    #[inline(always)]
    pub fn from(&self, cell: usize) -> &[Field] {
        &self.0[self.index_from(cell)..]
    }

    pub fn within(&self, cells: Range<usize>) -> &[Field] {
        let fields = self.from(cells.start);
        &fields[..fields.partition_point(|field| field.start() < cells.end)]
    }

    #[inline(always)]
    pub fn slot_at(&self, cell: usize, total: usize) -> Slot {
        let index = self.index_from(cell);
        match self.0.get(index) {
            Some(&field) if field.start() <= cell => Slot {
                field,
                is_defined: true,
            },
            next => {
                let start = self.0[..index].last().map_or(0, Field::end);
                Slot {
                    field: Field::new(
                        start..next.map_or(total, Field::start),
                        Attributes::default(),
                        false,
                    ),
                    is_defined: false,
                }
            }
        }
    }

    /// The new field takes the cells. Returns a field that it overlaps other than exactly.
    #[inline(always)]
    pub fn define(&mut self, field: Field) -> Option<Field> {
        if self.0.last().is_none_or(|last| last.end <= field.start) {
            self.0.push(field);
            return None;
        }
        self.overwrite(field)
    }

    #[inline(never)]
    fn overwrite(&mut self, field: Field) -> Option<Field> {
        let overlapped = self
            .within(field.cells())
            .first()
            .copied()
            .filter(|old| old.cells() != field.cells());
        self.replace(field.cells(), Some(field));
        overlapped
    }

    pub fn remove(&mut self, cells: Range<usize>) {
        self.replace(cells, None);
    }

    fn replace(&mut self, cells: Range<usize>, new: Option<Field>) {
        let (first, old) = (self.index_from(cells.start), self.within(cells.clone()));
        let before = old
            .first()
            .filter(|field| field.start() < cells.start)
            .map(|&field| Field {
                end: cells.start as u32,
                ..field
            });
        let after = old
            .last()
            .filter(|field| field.end() > cells.end)
            .map(|&field| Field {
                start: cells.end as u32,
                ..field
            });
        self.0.splice(
            first..first + old.len(),
            [before, new, after].into_iter().flatten(),
        );
    }

    /// Follows the cells of `stretch` as they move `by` towards its end. What passes the end is lost.
    pub fn push_along(&mut self, stretch: Range<usize>, by: usize) {
        let moved = |edge: u32| (edge + by as u32).min(stretch.end as u32);
        self.0.retain_mut(|field| {
            field.start = if stretch.contains(&field.start()) {
                moved(field.start)
            } else {
                field.start
            };
            field.end = if stretch.contains(&(field.end() - 1)) {
                moved(field.end)
            } else {
                field.end
            };
            field.start < field.end
        });
    }

    /// Follows the cells of `stretch` as they move `by` towards its start. What passes the start is lost.
    pub fn pull_back(&mut self, stretch: Range<usize>, by: usize) {
        let moved = |edge: u32| edge.saturating_sub(by as u32).max(stretch.start as u32);
        self.0.retain_mut(|field| {
            field.start = if stretch.contains(&field.start()) {
                moved(field.start)
            } else {
                field.start
            };
            field.end = if stretch.contains(&(field.end() - 1)) {
                moved(field.end)
            } else {
                field.end
            };
            field.start < field.end
        });
    }
}
