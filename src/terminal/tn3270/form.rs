//! The screen as a form: its cells and its fields, for the code that all terminals share.

use std::ops::Range;

use super::screen::{BufferField, Tn3270Screen};
use crate::base::{Protection, Size};
use crate::credentials::Cues;
use crate::form::{self, FieldFlags, FormCells};
use crate::terminal::block::BlockScreen;
use crate::wire::tn3270::{Color, Highlight};

impl BufferField {
    /// Its intensity is 0 if it is hidden, 2 if it is intensified, and otherwise 1.
    pub fn shared(self) -> form::Field {
        let BufferField {
            attribute, look, ..
        } = self;
        let mut field = form::Field::plain(self.start..self.start + self.length);
        if attribute.is_protected() {
            field.protection = Protection::Protected;
        } else if attribute.is_numeric() {
            field.protection = Protection::Numeric;
        }
        field.intensity = u8::from(!attribute.is_hidden()) + u8::from(attribute.is_intensified());
        let flags = &mut field.flags;
        flags.set(FieldFlags::HIDDEN, attribute.is_hidden());
        flags.set(FieldFlags::MODIFIED, attribute.is_modified());
        flags.set(FieldFlags::SELECTABLE, attribute.is_selectable());
        flags.set(FieldFlags::BLINKING, look.highlight == Highlight::BLINK);
        flags.set(
            FieldFlags::REVERSE_VIDEO,
            look.highlight == Highlight::REVERSE,
        );
        flags.set(
            FieldFlags::UNDERLINED,
            look.highlight == Highlight::UNDERSCORE,
        );
        if look.foreground != Color::DEFAULT {
            field.color = look.foreground.name();
        }
        field
    }
}

impl FormCells for Tn3270Screen {
    fn size(&self) -> Size {
        self.size
    }

    fn host_text(&self, cells: Range<usize>) -> impl Iterator<Item = Option<char>> {
        self.cells[cells].iter().map(|&cell| {
            let is_hosts = cell.attribute().is_none() && !cell.is_typed && !cell.is_secret;
            is_hosts.then(|| self.shown(cell))
        })
    }
}

impl BlockScreen for Tn3270Screen {
    fn form_fields(&self) -> impl Iterator<Item = form::Field> {
        self.fields().into_iter().map(BufferField::shared)
    }

    fn character(&self, cell: usize) -> char {
        self.shown(self.cells[cell])
    }

    fn is_null(&self, cell: usize) -> bool {
        self.cells[cell].is_null()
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
