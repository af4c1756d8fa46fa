//! A form as its terminal gives it.

use std::ops::Range;

use super::field::Field;
use crate::base::Size;

/// The cells of a terminal with forms, counted in reading order.
pub trait FormCells {
    fn size(&self) -> Size;

    /// What the host has written in each of these cells, or a blank if nobody has written there.
    /// `None` if the user has, if it is secret, or if the cell holds no character. Blanks at the end
    /// may be left out.
    fn host_text(&self, cells: Range<usize>) -> impl Iterator<Item = Option<char>>;
}

pub struct Sheet<'a, C> {
    pub cells: &'a C,
    /// In order, and never overlapping. The last may go on at the top of the screen.
    pub fields: &'a [Field],
}

impl<C: FormCells> Sheet<'_, C> {
    /// Divides the cells where a field starts or ends, and gives each part with its field.
    pub(super) fn parts(
        &self,
        mut cells: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, Option<&Field>)> {
        let total = self.cells.size().cells();
        let first = self
            .fields
            .partition_point(|field| field.end() <= cells.start);
        let mut fields = &self.fields[first..];
        let mut wrapped = self
            .fields
            .last()
            .filter(|last| last.end() > total + cells.start);
        std::iter::from_fn(move || {
            if cells.is_empty() {
                return None;
            }
            let (end, field) = match (wrapped.take(), fields.first()) {
                (Some(last), _) => (last.end() - total, Some(last)),
                (None, Some(next)) if next.start() <= cells.start => {
                    (next.end(), fields.split_off_first())
                }
                (None, Some(next)) => (next.start(), None),
                (None, None) => (total, None),
            };
            let part = cells.start..end.min(cells.end);
            cells.start = part.end;
            Some((part, field))
        })
    }
}
