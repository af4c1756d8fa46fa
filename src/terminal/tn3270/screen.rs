//! The display's buffer: a ring of cells, each a character or the attribute that starts a field.

use crate::base::ebcdic::{CodePage, NULL};
use crate::base::{Size, copy_over};
use crate::screen::Protection;
use crate::tn3270::{Attribute, Character, CharacterSet, Color, FieldAttribute, Highlight};

/// The extended attributes of a field, or those by which a character departs from its field's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub foreground: Color,
    pub background: Color,
    pub highlight: Highlight,
    pub set: CharacterSet,
}

impl Look {
    pub fn apply(&mut self, attribute: Attribute) {
        match attribute {
            Attribute::Reset => *self = Look::default(),
            Attribute::Foreground(color) => self.foreground = color,
            Attribute::Background(color) => self.background = color,
            Attribute::Highlight(highlight) => self.highlight = highlight,
            Attribute::CharacterSet(set) => self.set = set,
            _ => {}
        }
    }

    /// How a character with this look appears in a field with that one.
    pub fn within(self, field: Look) -> Look {
        fn or<T: Default + PartialEq>(own: T, inherited: T) -> T {
            if own == T::default() { inherited } else { own }
        }
        Look {
            foreground: or(self.foreground, field.foreground),
            background: or(self.background, field.background),
            highlight: or(self.highlight, field.highlight),
            set: or(self.set, field.set),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Character(Character),
    Attribute(FieldAttribute),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub content: Content,
    pub look: Look,
    pub is_typed: bool,
    /// Whatever its field is.
    pub is_secret: bool,
}

impl Cell {
    pub const NULL: Cell = Cell {
        content: Content::Character(Character::Plain(NULL)),
        look: Look {
            foreground: Color::DEFAULT,
            background: Color::DEFAULT,
            highlight: Highlight::DEFAULT,
            set: CharacterSet::DEFAULT,
        },
        is_typed: false,
        is_secret: false,
    };

    pub fn written(content: Content, look: Look) -> Cell {
        Cell {
            content,
            look,
            ..Cell::NULL
        }
    }

    pub fn typed(character: Character) -> Cell {
        Cell {
            content: Content::Character(character),
            is_typed: true,
            ..Cell::NULL
        }
    }

    pub fn attribute(self) -> Option<FieldAttribute> {
        match self.content {
            Content::Attribute(attribute) => Some(attribute),
            Content::Character(_) => None,
        }
    }

    pub fn starts_hidden_field(self) -> bool {
        self.attribute().is_some_and(FieldAttribute::is_hidden)
    }

    /// What a read of modified fields takes from it. Nulls are never sent.
    pub fn sent(self) -> Option<Character> {
        match self.content {
            Content::Character(Character::Plain(NULL)) | Content::Attribute(_) => None,
            Content::Character(character) => Some(character),
        }
    }
}

/// It runs from the cell after its attribute to the next attribute, past the last cell if need be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Field {
    pub start: usize,
    pub length: usize,
    pub attribute: FieldAttribute,
    pub look: Look,
}

impl Field {
    pub fn takes_input(self) -> bool {
        !self.attribute.is_protected() && self.length > 0
    }

    pub fn protection(self) -> Protection {
        if self.attribute.is_protected() {
            Protection::Protected
        } else if self.attribute.is_numeric() {
            Protection::Numeric
        } else {
            Protection::None
        }
    }
}

#[derive(Debug, Default)]
pub struct Screen {
    pub size: Size,
    /// Empty until the first erasure.
    pub cells: Vec<Cell>,
    pub cursor: usize,
    pub code_page: CodePage,
}

/// Written out, since the derived `clone_from` would allocate anew.
impl Clone for Screen {
    fn clone(&self) -> Screen {
        Screen {
            cells: self.cells.clone(),
            ..*self
        }
    }

    fn clone_from(&mut self, source: &Screen) {
        self.size = source.size;
        copy_over(&mut self.cells, &source.cells);
        self.cursor = source.cursor;
        self.code_page = source.code_page;
    }
}

impl Screen {
    pub fn erase(&mut self, size: Size) {
        self.cells.clear();
        self.cursor = 0;
        self.resize(size);
    }

    /// Every cell keeps its address.
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.cells.resize(size.cells(), Cell::NULL);
        self.cursor = self.wrapped(self.cursor);
    }

    pub fn wrapped(&self, address: usize) -> usize {
        if address < self.cells.len() {
            address
        } else {
            address % self.cells.len()
        }
    }

    /// So many addresses, from `start` on.
    pub fn run(&self, start: usize, length: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let total = self.cells.len();
        (start..total).chain(0..start).take(length)
    }

    /// The addresses from `start` up to `stop`. If the two are the same, that is all of them.
    pub fn up_to(&self, start: usize, stop: usize) -> impl Iterator<Item = usize> + use<> {
        let length = if stop > start {
            stop - start
        } else {
            stop + self.cells.len() - start
        };
        self.run(start, length)
    }

    /// In the order of their first cells. Empty on an unformatted screen.
    pub fn fields(&self) -> Vec<Field> {
        let mut fields = Vec::new();
        for (address, cell) in self.cells.iter().enumerate() {
            if let Some(attribute) = cell.attribute() {
                fields.push(Field {
                    start: self.wrapped(address + 1),
                    length: 0,
                    attribute,
                    look: cell.look,
                });
            }
        }
        fields.sort_by_key(|field| field.start);
        let mut next_start = fields.first().map_or(0, |first| first.start) + self.cells.len();
        for field in fields.iter_mut().rev() {
            field.length = next_start - 1 - field.start;
            next_start = field.start;
        }
        fields
    }

    /// The attribute cell of the field that holds this address. `None` on an unformatted screen.
    pub fn field_cell_at(&self, address: usize) -> Option<Cell> {
        let (before, after) = self.cells.split_at(address + 1);
        let mut backwards = before.iter().rev().chain(after.iter().rev());
        backwards.find(|cell| cell.attribute().is_some()).copied()
    }

    /// Each cell, with the attribute cell of its field.
    pub fn cells_in_fields(&self) -> impl Iterator<Item = (Cell, Cell)> {
        let last = self.cells.iter().rfind(|cell| cell.attribute().is_some());
        let mut field = last.copied().unwrap_or(Cell::NULL);
        self.cells.iter().map(move |&cell| {
            if cell.attribute().is_some() {
                field = cell;
            }
            (cell, field)
        })
    }

    /// The character in a cell, be it hidden or not.
    pub fn shown(&self, cell: Cell) -> char {
        match cell.content {
            Content::Character(character) => character.shown(self.code_page),
            Content::Attribute(_) => ' ',
        }
    }

    pub fn contents(&self, field: Field) -> impl Iterator<Item = Cell> {
        let addresses = self.run(field.start, field.length);
        addresses.map(|address| self.cells[address])
    }

    pub fn set_attribute(&mut self, field: Field, attribute: FieldAttribute) {
        let address = self.wrapped(field.start + self.cells.len() - 1);
        self.cells[address].content = Content::Attribute(attribute);
    }

    pub fn reset_modified(&mut self) {
        for cell in &mut self.cells {
            if let Content::Attribute(attribute) = &mut cell.content {
                *attribute = attribute.as_unmodified();
            }
        }
    }

    /// The first input cell behind an attribute at or after `address`, before the screen's end.
    pub fn next_input(&self, address: usize) -> Option<usize> {
        let starts_input = |&address: &usize| {
            let attribute = self.cells[address].attribute();
            attribute.is_some_and(|attribute| !attribute.is_protected())
                && self.cells[self.wrapped(address + 1)].attribute().is_none()
        };
        let attribute = (address..self.cells.len()).find(starts_input)?;
        Some(self.wrapped(attribute + 1))
    }

    pub fn erase_all_unprotected(&mut self) {
        let fields = self.fields();
        if fields.is_empty() {
            return self.erase(self.size);
        }
        for field in fields {
            if !field.attribute.is_protected() {
                self.set_attribute(field, field.attribute.as_unmodified());
                for address in self.run(field.start, field.length) {
                    self.cells[address] = Cell::NULL;
                }
            }
        }
        let is_input = |cell: &Cell| {
            cell.attribute()
                .is_some_and(|attribute| !attribute.is_protected())
        };
        let first_input = self.cells.iter().position(is_input);
        self.cursor = first_input.map_or(0, |address| self.wrapped(address + 1));
    }
}
