//! The display's buffer: a ring of cells, each a character or the attribute that starts a field.

use std::ops::Range;

use bytemuck::NoUninit;

use crate::base::ebcdic::{CodePage, NULL, SPACE};
use crate::base::{SharedVec, Size};
use crate::credentials::Cues;
use crate::wire::tn3270::{Attribute, Character, CharacterSet, Color, FieldAttribute, Highlight};

/// The extended attributes of a field, or those by which a character departs from its field's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit)]
#[repr(C)]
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

/// The first two are those of `Character`, which would take a byte more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, NoUninit)]
#[repr(u8)]
pub enum CellContent {
    Plain(u8),
    Graphic(u8),
    Attribute(FieldAttribute),
}

impl From<Character> for CellContent {
    fn from(character: Character) -> CellContent {
        match character {
            Character::Plain(byte) => CellContent::Plain(byte),
            Character::Graphic(byte) => CellContent::Graphic(byte),
        }
    }
}

/// It is one word, so that screens can be searched and compared as plain numbers. Field by field,
/// `screens` runs 4.5% more instructions on 3270 panels.
#[derive(Clone, Copy, Debug, NoUninit)]
#[repr(C, align(8))]
pub struct Cell {
    pub content: CellContent,
    pub look: Look,
    pub is_typed: bool,
    /// Whatever its field is.
    pub is_secret: bool,
}

impl Cell {
    pub const NULL: Cell = Cell {
        content: CellContent::Plain(NULL),
        look: Look {
            foreground: Color::DEFAULT,
            background: Color::DEFAULT,
            highlight: Highlight::DEFAULT,
            set: CharacterSet::DEFAULT,
        },
        is_typed: false,
        is_secret: false,
    };

    pub fn written(content: CellContent, look: Look) -> Cell {
        Cell {
            content,
            look,
            ..Cell::NULL
        }
    }

    pub fn typed(character: Character) -> Cell {
        Cell {
            content: character.into(),
            is_typed: true,
            ..Cell::NULL
        }
    }

    pub fn attribute(self) -> Option<FieldAttribute> {
        match self.content {
            CellContent::Attribute(attribute) => Some(attribute),
            CellContent::Plain(_) | CellContent::Graphic(_) => None,
        }
    }

    pub fn character(self) -> Option<Character> {
        match self.content {
            CellContent::Plain(byte) => Some(Character::Plain(byte)),
            CellContent::Graphic(byte) => Some(Character::Graphic(byte)),
            CellContent::Attribute(_) => None,
        }
    }

    /// `code_page` has the character of each byte.
    pub fn shown(self, code_page: &[char; 256]) -> char {
        self.character()
            .map_or(' ', |character| character.shown(code_page))
    }

    pub fn is_null(self) -> bool {
        word(self) == word(Cell::NULL)
    }

    /// Whether it holds a character of the code page that is no control, and is otherwise as `other`.
    pub fn is_text_like(self, other: Cell) -> bool {
        let without_content = |cell| {
            word(Cell {
                content: CellContent::Plain(NULL),
                ..cell
            })
        };
        matches!(self.content, CellContent::Plain(SPACE..))
            && without_content(self) == without_content(other)
    }

    /// What a read of modified fields takes from it. Nulls are never sent.
    pub fn sent(self) -> Option<Character> {
        self.character()
            .filter(|&character| character != Character::Plain(NULL))
    }
}

fn word(cell: Cell) -> u64 {
    bytemuck::cast(cell)
}

pub fn words(cells: &[Cell]) -> &[u64] {
    bytemuck::cast_slice(cells)
}

/// How many cells at the start are null. Most of a screen is, so it takes several at a time.
pub fn leading_nulls(cells: &[Cell]) -> usize {
    const GROUP: usize = 8;
    let (groups, _) = words(cells).as_chunks::<GROUP>();
    let are_null = |group: &&[u64; GROUP]| {
        group
            .iter()
            .fold(0, |bits, &cell| bits | (cell ^ word(Cell::NULL)))
            == 0
    };
    let in_groups = GROUP * groups.iter().take_while(are_null).count();
    in_groups
        + cells[in_groups..]
            .iter()
            .take_while(|cell| cell.is_null())
            .count()
}

/// It runs from the cell after its attribute to the next attribute, past the last cell if need be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BufferField {
    pub start: usize,
    pub length: usize,
    pub attribute: FieldAttribute,
    pub look: Look,
}

impl BufferField {
    pub fn takes_input(self) -> bool {
        !self.attribute.is_protected() && self.length > 0
    }
}

#[derive(Debug, Default)]
pub struct Tn3270Screen {
    pub size: Size,
    /// Empty until the first erasure. Only `put` may give a cell an attribute that had none.
    pub cells: SharedVec<Cell>,
    /// In order, the addresses that have held an attribute since the last erasure. It spares a
    /// search of all cells.
    attribute_addresses: Vec<u16>,
    pub cursor: usize,
    pub code_page: CodePage,
    pub cues: Cues,
}

/// Written out, since the derived `clone_from` would allocate the addresses anew.
impl Clone for Tn3270Screen {
    fn clone(&self) -> Tn3270Screen {
        Tn3270Screen {
            cells: self.cells.clone(),
            attribute_addresses: self.attribute_addresses.clone(),
            ..*self
        }
    }

    fn clone_from(&mut self, source: &Tn3270Screen) {
        self.size = source.size;
        self.cells = source.cells.clone();
        self.attribute_addresses
            .clone_from(&source.attribute_addresses);
        self.cursor = source.cursor;
        self.code_page = source.code_page;
        self.cues = source.cues;
    }
}

impl Tn3270Screen {
    pub fn erase(&mut self, size: Size) {
        self.cells.clear();
        self.attribute_addresses.clear();
        self.cursor = 0;
        self.cues = Cues::default();
        self.resize(size);
    }

    /// Every cell keeps its address.
    pub fn resize(&mut self, size: Size) {
        self.size = size;
        // Any write would copy cells that are shared with a frame.
        if self.cells.len() != size.cells() {
            self.cells.resize(size.cells(), Cell::NULL);
        }
        self.cursor = self.wrapped(self.cursor);
    }

    pub fn cell_footprint(&self) -> usize {
        self.cells.footprint() + self.attribute_addresses.capacity() * size_of::<u16>()
    }

    pub fn put(&mut self, address: usize, cell: Cell) {
        self.cells[address] = cell;
        if cell.attribute().is_some()
            && let Err(index) = self.attribute_addresses.binary_search(&(address as u16))
        {
            self.attribute_addresses.insert(index, address as u16);
        }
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

    /// Those that are not null, with their addresses.
    pub fn used_cells(&self) -> impl Iterator<Item = (usize, Cell)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            if self.cells.get(next)?.is_null() {
                next += leading_nulls(&self.cells[next..]);
            }
            let used = (next, *self.cells.get(next)?);
            next += 1;
            Some(used)
        })
    }

    /// In the order of their first cells. Empty on an unformatted screen.
    pub fn fields(&self) -> Vec<BufferField> {
        let mut fields = Vec::with_capacity(self.attribute_addresses.len());
        for &address in &self.attribute_addresses {
            let address = usize::from(address);
            if let Some(cell) = self.cells.get(address)
                && let Some(attribute) = cell.attribute()
            {
                fields.push(BufferField {
                    start: self.wrapped(address + 1),
                    length: 0,
                    attribute,
                    look: cell.look,
                });
            }
        }
        debug_assert_eq!(
            fields.len(),
            self.cells
                .iter()
                .filter_map(|cell| cell.attribute())
                .count()
        );
        // An attribute in the last cell starts the first field.
        if fields.last().is_some_and(|field| field.start == 0) {
            fields.rotate_right(1);
        }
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

    /// The character in a cell, be it hidden or not.
    pub fn shown(&self, cell: Cell) -> char {
        cell.shown(self.code_page.characters())
    }

    pub fn contents(&self, field: BufferField) -> impl Iterator<Item = Cell> {
        let [first, second] = self.parts_of(field);
        self.cells[first].iter().chain(&self.cells[second]).copied()
    }

    /// The addresses of a field: up to the last cell, and from the first on.
    pub fn parts_of(&self, field: BufferField) -> [Range<usize>; 2] {
        let end = field.start + field.length;
        let total = self.cells.len();
        [field.start..end.min(total), 0..end.saturating_sub(total)]
    }

    pub fn set_attribute(&mut self, field: BufferField, attribute: FieldAttribute) {
        let address = self.wrapped(field.start + self.cells.len() - 1);
        self.cells[address].content = CellContent::Attribute(attribute);
    }

    /// Writes only where it must, so that the cells may stay shared with a frame.
    pub fn reset_modified(&mut self) {
        for &address in &self.attribute_addresses {
            let address = usize::from(address);
            if let Some(attribute) = self.cells.get(address).and_then(|cell| cell.attribute())
                && attribute.is_modified()
            {
                self.cells[address].content = CellContent::Attribute(attribute.as_unmodified());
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
