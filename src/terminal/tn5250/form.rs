//! The screen as a form: its cells and its fields, for the code that all terminals share.

use std::ops::Range;

use super::screen::{Cell, Tn5250Screen};
use super::sign::{MINUS, make_negative};
use super::table::TableField;
use crate::base::ebcdic::{NULL, SPACE};
use crate::base::{Protection, Size};
use crate::credentials::Cues;
use crate::form::{Field, FieldFlags, FormCells};
use crate::terminal::block::BlockScreen;
use crate::wire::tn5250::{Adjustment, Attribute, Color, FieldFormat, Shift};

/// Its intensity is 0 if it is hidden, 2 if it is white, and otherwise 1.
fn field_with(cells: Range<usize>, attribute: Attribute) -> Field {
    let mut field = Field::plain(cells);
    let is_hidden = attribute.is_hidden();
    field.intensity = if is_hidden {
        0
    } else {
        1 + u8::from(attribute.color() == Color::WHITE)
    };
    field.color = attribute.color().name().filter(|_| !is_hidden);
    field.flags.set(FieldFlags::HIDDEN, is_hidden);
    field
        .flags
        .set(FieldFlags::BLINKING, attribute.is_blinking());
    field
        .flags
        .set(FieldFlags::REVERSE_VIDEO, attribute.is_reverse());
    field
        .flags
        .set(FieldFlags::UNDERLINED, attribute.is_underlined());
    field
}

impl TableField {
    /// `shown` is the attribute that holds for its first cell.
    fn shared(&self, shown: Attribute) -> Field {
        let attribute = if self.attribute.is_hidden() {
            self.attribute
        } else {
            shown
        };
        let mut field = field_with(self.cells(), attribute);
        field.protection = match self.format.shift() {
            _ if !self.takes_input() => Protection::Protected,
            Shift::ALPHA_ONLY => Protection::Alphabetic,
            Shift::NUMERIC_ONLY | Shift::DIGITS_ONLY | Shift::SIGNED_NUMERIC => Protection::Numeric,
            _ => Protection::None,
        };
        let adjustment = self.format.adjustment();
        let is_adjusted = matches!(adjustment, Adjustment::ZERO_FILL | Adjustment::BLANK_FILL);
        let flags = &mut field.flags;
        flags.set(FieldFlags::MODIFIED, self.is_modified());
        flags.set(FieldFlags::RIGHT_JUSTIFIED, is_adjusted || self.is_signed());
        flags.set(FieldFlags::ZERO_FILLED, adjustment == Adjustment::ZERO_FILL);
        flags.set(FieldFlags::SIGNED, self.is_signed());
        flags.set(
            FieldFlags::UPPER_CASE,
            self.format.contains(FieldFormat::MONOCASE),
        );
        field
    }
}

impl Tn5250Screen {
    /// A protected field for the text in these cells, if they have any.
    fn caption(&self, cells: Range<usize>, attribute: Attribute) -> Option<Field> {
        let last = self.cells[cells.clone()]
            .iter()
            .rposition(|cell| cell.byte > SPACE)?;
        let mut field = field_with(cells.start..cells.start + last + 1, attribute);
        field.protection = Protection::Protected;
        let mut choices = self
            .table
            .selections
            .iter()
            .flat_map(|selection| &selection.choices);
        field.flags.set(
            FieldFlags::SELECTABLE,
            choices.any(|choice| choice.start == cells.start),
        );
        Some(field)
    }

    /// One field for a value, as long as all of its parts. `fields` are those of `form_fields`.
    pub fn joined_field(&self, parts: Range<usize>, fields: &[Field]) -> Field {
        let parts = &self.table.fields[parts];
        let own =
            |part: &TableField| fields[fields.partition_point(|field| field.start() < part.start)];
        let length: usize = parts.iter().map(|part| part.length).sum();
        let mut joined = own(&parts[0]).moved_to(parts[0].start..parts[0].start + length);
        for part in parts {
            joined.flags |= own(part).flags & (FieldFlags::HIDDEN | FieldFlags::MODIFIED);
        }
        joined
    }

    /// What a terminal sends for these parts of a value, at full length and with its nulls.
    pub fn sent_bytes(&self, parts: Range<usize>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for part in &self.table.fields[parts] {
            bytes.extend(self.cells[part.sent_cells()].iter().map(|cell| cell.byte));
            if part.is_signed() && self.cells[part.end() - 1].byte == MINUS {
                make_negative(&mut bytes);
            }
        }
        bytes
    }
}

impl FormCells for Tn5250Screen {
    fn size(&self) -> Size {
        self.size
    }

    /// What shows around a window is no part of the window's form.
    fn host_text(&self, cells: Range<usize>) -> impl Iterator<Item = Option<char>> {
        // Few of the cells that are asked for have text, so their attribute is looked up only then.
        let mut known = None;
        cells.map(move |index| {
            let cell = self.cells[index];
            known = cell.attribute().or(known);
            let is_hidden = cell.byte > SPACE && {
                let attribute = *known.get_or_insert_with(|| self.attribute_before(index));
                cell.look.attribute.unwrap_or(attribute).is_hidden()
            };
            let is_of_form = self
                .window
                .as_ref()
                .is_none_or(|window| window.contains(index, self.width()));
            let is_hosts = cell.attribute().is_none() && !cell.is_typed && !cell.is_secret;
            (is_of_form && is_hosts && !is_hidden).then(|| self.shown(cell))
        })
    }
}

impl BlockScreen for Tn5250Screen {
    /// Those of the table, and a protected one for each run of other text.
    fn form_fields(&self) -> impl Iterator<Item = Field> {
        let mut fields = Vec::new();
        let mut table = self.table.fields.iter().peekable();
        let mut attribute = self.first_attribute;
        let mut start = 0;
        while start < self.cells.len() {
            let limit = table.peek().map_or(self.cells.len(), |next| next.start);
            let end = if let Some(field) = table.next_if(|_| start == limit) {
                fields.push(field.shared(attribute));
                field.end()
            } else {
                let length = self.cells[start..limit]
                    .iter()
                    .position(|cell| cell.attribute().is_some());
                let text_end = length.map_or(limit, |length| start + length);
                fields.extend(self.caption(start..text_end, attribute));
                limit.min(text_end + 1)
            };
            let mut backwards = self.cells[start..end].iter().rev().copied();
            attribute = backwards.find_map(Cell::attribute).unwrap_or(attribute);
            start = end;
        }
        fields.into_iter()
    }

    /// An attribute hides the text behind it, in a field or not.
    fn hidden_cells(&self, _: &[Field]) -> impl Iterator<Item = usize> {
        let is_hidden = |(cell, attribute): (Cell, Attribute)| {
            attribute.is_hidden() && cell.attribute().is_none()
        };
        let cells = self.cells_with_attributes().map(is_hidden).enumerate();
        cells.filter_map(|(index, is_hidden)| is_hidden.then_some(index))
    }

    fn character(&self, cell: usize) -> char {
        self.shown(self.cells[cell])
    }

    fn is_null(&self, cell: usize) -> bool {
        self.cells[cell].byte == NULL
    }

    fn is_secret(&self, cell: usize) -> bool {
        self.cells[cell].is_secret
    }

    fn make_secret(&mut self, cell: usize) {
        self.cells[cell].is_secret = true;
    }

    fn cues(&mut self) -> &mut Cues {
        &mut self.cues
    }
}
