//! The display's cells. An attribute among them holds for the text up to the next one.

use std::ops::Range;

use super::table::FormatTable;

use crate::base::ebcdic::CodePage;
use crate::base::{SharedVec, Size};
use crate::credentials::Cues;
use crate::wire::tn5250::{
    Attribute, Color, CommandCode, FieldFormat, FieldReset, WriteControl, shown,
};

pub const WIDE: Size = Size {
    width: 132,
    height: 27,
};

/// How a character departs from the attribute before it, as WEA has set that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub attribute: Option<Attribute>,
    pub color: Option<Color>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// A character, or an attribute.
    pub byte: u8,
    pub look: Look,
    pub is_typed: bool,
    /// Whatever its attribute is.
    pub is_secret: bool,
}

impl Cell {
    pub fn of(byte: u8) -> Cell {
        Cell {
            byte,
            ..Cell::default()
        }
    }

    pub fn typed(byte: u8) -> Cell {
        Cell {
            is_typed: true,
            ..Cell::of(byte)
        }
    }

    pub fn attribute(self) -> Option<Attribute> {
        Attribute::of(self.byte)
    }
}

/// Some cells of one row.
#[derive(Clone, Debug)]
pub struct ErrorLine {
    pub start: usize,
    pub cells: Vec<Cell>,
}

/// The cells that belong to a window's own form.
#[derive(Clone, Debug)]
pub struct WindowArea {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// In its top border.
    pub title: Range<usize>,
}

impl WindowArea {
    pub fn contains(&self, cell: usize, width: usize) -> bool {
        let is_inside =
            self.rows.contains(&(cell / width)) && self.columns.contains(&(cell % width));
        is_inside || self.title.contains(&cell)
    }
}

/// The command that the user's next key answers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Read {
    /// Whether it asks for all fields, and not for the modified ones.
    pub takes_all: bool,
    /// It acts once the fields have been sent.
    pub control: WriteControl,
}

impl Read {
    pub fn new(code: CommandCode, control: WriteControl) -> Read {
        let takes_all = code == CommandCode::READ_INPUT_FIELDS;
        Read { takes_all, control }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tn5250Screen {
    pub size: Size,
    /// Empty until it is first cleared.
    pub cells: SharedVec<Cell>,
    /// It holds from the first cell on.
    pub first_attribute: Attribute,
    pub cursor: usize,
    /// Where IC has said that the cursor is to go.
    pub home: Option<usize>,
    pub table: FormatTable,
    pub read: Read,
    /// The latest, while all input fields are within it.
    pub window: Option<WindowArea>,
    /// What an error message covers.
    pub covered: Option<ErrorLine>,
    pub code_page: CodePage,
    pub cues: Cues,
}

impl Tn5250Screen {
    pub fn clear(&mut self, size: Size) {
        *self = Tn5250Screen {
            size,
            cells: SharedVec::Own(vec![Cell::default(); size.cells()]),
            code_page: self.code_page,
            ..Tn5250Screen::default()
        };
    }

    pub fn clear_table(&mut self) {
        self.table = FormatTable::default();
        self.home = None;
    }

    pub fn width(&self) -> usize {
        self.size.width.into()
    }

    /// The character in a cell, be it hidden or not.
    pub fn shown(&self, cell: Cell) -> char {
        shown(cell.byte, self.code_page.characters())
    }

    /// Each cell, with the attribute that holds for it. That of an attribute's own cell is itself.
    pub fn cells_with_attributes(&self) -> impl Iterator<Item = (Cell, Attribute)> {
        let mut attribute = self.first_attribute;
        self.cells.iter().map(move |&cell| {
            attribute = cell.attribute().unwrap_or(attribute);
            (cell, cell.look.attribute.unwrap_or(attribute))
        })
    }

    pub fn attribute_before(&self, cell: usize) -> Attribute {
        let mut backwards = self.cells[..cell].iter().rev().copied();
        backwards
            .find_map(Cell::attribute)
            .unwrap_or(self.first_attribute)
    }

    /// Where the cursor goes when the keyboard is unlocked.
    pub fn home_cell(&self) -> usize {
        let first_input = || self.table.fields.iter().find(|field| field.takes_input());
        self.home
            .or_else(|| Some(first_input()?.start))
            .unwrap_or(0)
    }

    /// Does to the fields what a write's or a read's control character says.
    pub fn reset_fields(&mut self, control: WriteControl) {
        for field in &mut self.table.fields {
            let is_among = |fields: FieldReset| match fields {
                FieldReset::None => false,
                FieldReset::Modified => field.takes_input() && field.is_modified(),
                FieldReset::Inputs => field.takes_input(),
                FieldReset::All => true,
            };
            if is_among(control.empties()) {
                self.cells[field.cells()].fill(Cell::default());
            }
            if is_among(control.resets()) {
                field.format.remove(FieldFormat::MODIFIED);
            }
        }
    }

    /// Moves the rows from `top` to `bottom`, counted from 0, within those rows. The ones that are
    /// vacated keep their text.
    pub fn roll(&mut self, top: usize, bottom: usize, lines: usize, is_down: bool) {
        let width = self.width();
        let area = &mut self.cells[top * width..(bottom + 1) * width];
        let distance = area.len().min(lines * width);
        if is_down {
            area.copy_within(..area.len() - distance, distance);
        } else {
            area.copy_within(distance.., 0);
        }
    }
}
