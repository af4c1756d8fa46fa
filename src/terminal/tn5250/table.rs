//! The format table: the fields that a terminal can send. Other text is in no field.

use std::ops::Range;
use std::sync::Arc;

use crate::wire::tn5250::{Attribute, FieldFormat, FormatHeader, Link, SelectionKind, Shift};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableField {
    /// The cell after its attribute.
    pub start: usize,
    /// At least 1. It ends with the screen at the latest.
    pub length: usize,
    pub format: FieldFormat,
    /// The one that the host last put before it. A window may have covered that since.
    pub attribute: Attribute,
    pub link: Option<Link>,
    /// The number of the field that is sent after it, if the host has changed their order.
    pub next: Option<u8>,
}

impl TableField {
    pub fn end(&self) -> usize {
        self.start + self.length
    }

    pub fn cells(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn takes_input(&self) -> bool {
        !self.format.contains(FieldFormat::BYPASS)
    }

    pub fn is_modified(&self) -> bool {
        self.format.contains(FieldFormat::MODIFIED)
    }

    /// If so, its last cell is for a minus, and is not sent.
    pub fn is_signed(&self) -> bool {
        self.format.shift() == Shift::SIGNED_NUMERIC
    }

    pub fn sent_cells(&self) -> Range<usize> {
        self.start..self.end() - usize::from(self.is_signed())
    }

    /// Whether it goes on with the value of the field before it.
    pub fn is_continuation(&self) -> bool {
        matches!(self.link, Some(Link::Middle | Link::Last))
    }
}

#[derive(Clone, Debug)]
pub struct Selection {
    /// The cell of its first attribute.
    pub origin: usize,
    pub kind: SelectionKind,
    /// The cells of each one's text.
    pub choices: Vec<Range<usize>>,
    /// The structured field that has made it.
    pub definition: Arc<[u8]>,
}

impl Selection {
    /// From behind its first attribute to the end of its last choice.
    pub fn cells(&self) -> Range<usize> {
        self.origin + 1..self.choices.last().map_or(0, |last| last.end)
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.choices[..]) + self.definition.len()
    }
}

#[derive(Clone, Debug, Default)]
pub struct FormatTable {
    pub header: FormatHeader,
    /// In order, and never overlapping.
    pub fields: Vec<TableField>,
    pub selections: Vec<Selection>,
}

impl FormatTable {
    /// It takes the place of any that it overlaps.
    pub fn add(&mut self, field: TableField) {
        let first = self
            .fields
            .partition_point(|other| other.end() <= field.start);
        let end = self
            .fields
            .partition_point(|other| other.start < field.end());
        self.fields.splice(first..end, [field]);
    }

    pub fn index_at(&self, start: usize) -> Option<usize> {
        self.fields
            .binary_search_by_key(&start, |field| field.start)
            .ok()
    }

    /// The indices of this field and of those that continue it.
    pub fn parts_from(&self, index: usize) -> Range<usize> {
        let later = self.fields[index + 1..].iter();
        index..index + 1 + later.take_while(|field| field.is_continuation()).count()
    }

    /// The index of the first part of the field with this index.
    pub fn first_part(&self, index: usize) -> usize {
        let mut up_to_it = self.fields[..=index].iter();
        up_to_it
            .rposition(|field| !field.is_continuation())
            .unwrap_or(0)
    }

    /// The indices of each value's parts, in the order in which the values are sent.
    pub fn values(&self) -> Vec<Range<usize>> {
        let index_of = |number: u8| usize::from(number) - 1;
        let mut values = Vec::new();
        let mut is_listed = vec![false; self.fields.len()];
        let mut index = self.header.first_field().map_or(0, index_of);
        // The number 255 ends a changed order.
        while is_listed.get(index) == Some(&false) {
            let parts = self.parts_from(index);
            is_listed[parts.clone()].fill(true);
            let next = self.fields[index]
                .next
                .filter(|_| self.header.first_field().is_some());
            index = next.map_or(parts.end, index_of);
            values.push(parts);
        }
        values
    }

    pub fn footprint(&self) -> usize {
        let selections = self.selections.iter().map(Selection::footprint);
        size_of_val(&self.fields[..]) + selections.sum::<usize>()
    }
}
