//! What each order of a write does to the screen.

use std::ops::Range;

use super::screen::{Cell, Look, Tn5250Screen};
use super::table::TableField;
use crate::check::Rule;
use crate::terminal::block::{Placed, Undrawn};
use crate::wire::RecordCursor;
use crate::wire::tn5250::{
    Address, Attribute, Construct, ExtendedAttribute, FieldDefinition, Order, Orders, Plane,
    SHIFT_OUT, Structure, StructureKind,
};

pub struct Writer<'s> {
    screen: &'s mut Tn5250Screen,
    placed: &'s mut Vec<Placed>,
    /// `None` before the first cell, where only an attribute can go.
    address: Option<usize>,
    /// As WEA has set it. It lasts until the next address.
    look: Look,
    /// Where IC or MC has put the cursor.
    pub cursor: Option<usize>,
    /// What the orders have asked for in vain, each kind once.
    pub undrawn: Vec<Undrawn>,
    /// The first order that does not suit the screen.
    pub fault: Option<(Rule, String)>,
}

impl<'s> Writer<'s> {
    /// It adds to `placed` where it puts text.
    pub fn new(screen: &'s mut Tn5250Screen, placed: &'s mut Vec<Placed>) -> Self {
        Writer {
            address: Some(screen.cursor),
            screen,
            placed,
            look: Look::default(),
            cursor: None,
            undrawn: Vec::new(),
            fault: None,
        }
    }

    /// Stops behind an order whose address is off the screen, as a terminal does.
    pub fn write(&mut self, orders: &mut Orders<'_>) {
        let size = self.screen.size;
        for order in orders {
            match order.address().map(|address| (address, address.cell(size))) {
                None => self.apply(order),
                Some((_, Some(cell))) => self.apply_at(order, cell),
                Some(_) if order == Order::SetBufferAddress(Address::BEFORE_FIRST) => {
                    self.address = None
                }
                Some((address, None)) => {
                    let name = order.name();
                    let message = format!(
                        "{name} has {address}, and the screen is {size}; the rest of the write is not drawn"
                    );
                    self.fault = Some((Rule::AddressOffScreen, message));
                    return;
                }
            }
        }
    }

    fn apply(&mut self, order: Order<'_>) {
        match order {
            Order::Text(text) | Order::TransparentData(text) => self.put_text(text),
            Order::Attribute(attribute) => self.put_attribute(attribute),
            Order::ExtendedAttribute(extended) => self.change_look(extended),
            Order::StartOfHeader(header) => {
                self.screen.clear_table();
                self.screen.table.header = header;
            }
            Order::StartOfField(definition) => self.start_field(definition),
            Order::Structure(structure) => self.draw(structure),
            Order::Unknown(code) => self.put(code),
            _ => {}
        }
    }

    /// `cell` is the one that the order names.
    fn apply_at(&mut self, order: Order<'_>, cell: usize) {
        match order {
            Order::InsertCursor(_) => (self.screen.home, self.cursor) = (Some(cell), Some(cell)),
            Order::MoveCursor(_) => self.cursor = Some(cell),
            Order::RepeatToAddress { byte, .. } => {
                let (cells, look) = (self.run_to(cell, order), self.look);
                self.screen.cells[cells].fill(Cell {
                    look,
                    ..Cell::of(byte)
                });
            }
            Order::EraseToAddress { planes, .. } => self.erase(cell, order, planes),
            _ => (self.address, self.look) = (Some(cell), Look::default()),
        }
    }

    fn cell(&self) -> usize {
        self.address.unwrap_or(0)
    }

    fn move_to(&mut self, cell: usize) {
        self.address = Some(cell % self.screen.cells.len());
    }

    fn put(&mut self, byte: u8) {
        let (cell, look) = (self.cell(), self.look);
        self.screen.cells[cell] = Cell {
            look,
            ..Cell::of(byte)
        };
        self.move_to(cell + 1);
    }

    fn put_text(&mut self, text: RecordCursor<'_>) {
        if text.bytes.contains(&SHIFT_OUT) {
            self.miss(Undrawn::DoubleByte);
        }
        self.placed.push(Placed {
            bytes: text.range(),
            cell: self.cell(),
        });
        for &byte in text.bytes {
            self.put(byte);
        }
    }

    fn put_attribute(&mut self, attribute: Attribute) {
        if self.address.is_some() {
            self.put(attribute.0);
        } else {
            self.screen.first_attribute = attribute;
            self.address = Some(0);
        }
        if let Some(index) = self.screen.table.index_at(self.cell()) {
            self.screen.table.fields[index].attribute = attribute;
        }
    }

    fn change_look(&mut self, extended: ExtendedAttribute) {
        match extended.plane {
            Plane::PRIMARY => self.look.attribute = extended.attribute(),
            Plane::COLOR => self.look.color = extended.color(),
            _ if extended.begins_double_bytes() => self.miss(Undrawn::DoubleByte),
            _ => {}
        }
    }

    /// The cells up to this one and with it. The address moves on behind them.
    fn run_to(&mut self, last: usize, order: Order<'_>) -> Range<usize> {
        let first = self.cell();
        if last < first {
            self.note_fault(format!(
                "{} ends before it begins, and is passed over",
                order.name()
            ));
            return first..first;
        }
        self.move_to(last + 1);
        first..last + 1
    }

    fn erase(&mut self, last: usize, order: Order<'_>, planes: &[u8]) {
        let has = |plane: Plane| planes.contains(&plane.0) || planes.contains(&Plane::ALL.0);
        let (has_screen, has_primary, has_color) =
            (has(Plane::SCREEN), has(Plane::PRIMARY), has(Plane::COLOR));
        let cells = self.run_to(last, order);
        for cell in &mut self.screen.cells[cells] {
            if has_screen {
                *cell = Cell::default();
            }
            cell.look.attribute.take_if(|_| has_primary);
            cell.look.color.take_if(|_| has_color);
        }
    }

    fn start_field(&mut self, definition: FieldDefinition<'_>) {
        self.put_attribute(definition.attribute);
        let Some(format) = definition.format else {
            return;
        };
        let (start, length) = (self.cell(), usize::from(definition.length));
        let room = self.screen.cells.len() - start;
        if length == 0 || length > room {
            let position = self.screen.size.position(start);
            self.note_fault(format!(
                "the field at {position} has {length} cells, and there is room for 1 to {room}"
            ));
        }
        let field = TableField {
            start,
            length: length.min(room),
            format,
            attribute: definition.attribute,
            link: definition.link(),
            next: definition.next_field(),
        };
        if field.length == 0 {
            return;
        }
        self.screen.table.add(field);
        // The cell behind it ends its attribute, unless that cell begins the next field.
        let table = &self.screen.table;
        let is_taken = table
            .index_at(field.end())
            .or(table.index_at(field.end() + 1))
            .is_some();
        if let Some(behind) = self.screen.cells.get_mut(field.end()).filter(|_| !is_taken) {
            *behind = Cell::of(Attribute::NORMAL.0);
        }
    }

    fn draw(&mut self, structure: Structure<'_>) {
        let cell = self.cell();
        match (structure.construct(), structure.kind) {
            (Some(Construct::Window(window)), _) => {
                self.screen.draw_window(window, cell, self.placed)
            }
            (Some(Construct::Selection(field)), _) => {
                self.screen
                    .draw_selection(field, structure.bytes, cell, self.placed)
            }
            (Some(Construct::Data(text)), _) => self.fill_field(text),
            (_, Some(StructureKind::REMOVE_WINDOW)) => self.screen.window = None,
            (_, Some(StructureKind::REMOVE_SELECTION_FIELD)) => self.screen.remove_selection(cell),
            (_, Some(StructureKind::REMOVE_ALL_CONSTRUCTS)) => {
                self.screen.window = None;
                self.screen.table.selections.clear();
            }
            (_, Some(StructureKind::DEFINE_SCROLL_BAR | StructureKind::DRAW_GRID_LINES)) => {
                self.miss(Undrawn::Ornaments)
            }
            _ => {}
        }
    }

    /// The text runs on through the parts of a continued field.
    fn fill_field(&mut self, mut text: RecordCursor<'_>) {
        let table = &self.screen.table;
        let index = table.index_at(self.cell());
        let parts = index.map_or(Vec::new(), |index| {
            table.fields[table.parts_from(index)].to_vec()
        });
        for part in parts {
            self.address = Some(part.start);
            let piece = text.take(part.length).unwrap_or_else(|| text.take_rest());
            self.put_text(piece);
        }
        self.put_text(text);
    }

    fn miss(&mut self, undrawn: Undrawn) {
        if !self.undrawn.contains(&undrawn) {
            self.undrawn.push(undrawn);
        }
    }

    fn note_fault(&mut self, message: String) {
        self.fault.get_or_insert((Rule::RecordMalformed, message));
    }
}
