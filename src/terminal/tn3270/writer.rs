//! What each order of a write does to the screen.

use super::screen::{Cell, CellContent, Look, Tn3270Screen};
use super::undrawn::undrawn_in_order;
use crate::base::ebcdic::SPACE;
use crate::terminal::block::{Placed, Undrawn};
use crate::wire::RecordCursor;
use crate::wire::tn3270::{Attributes, Character, Order, Orders};

/// What came before a PT, which decides whether that erases the rest of the field.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    Order,
    Text,
    /// PTs, of which one erased and found no field before the screen's end.
    UnfinishedTab,
}

pub struct Writer<'s> {
    screen: &'s mut Tn3270Screen,
    address: usize,
    /// As SA has set it. It lasts for one write.
    look: Look,
    before: Before,
    pub placed: Vec<Placed>,
    /// What the orders have asked for in vain, each kind once.
    pub undrawn: Vec<Undrawn>,
}

impl<'s> Writer<'s> {
    pub fn new(screen: &'s mut Tn3270Screen) -> Self {
        Writer {
            address: screen.cursor,
            screen,
            look: Look::default(),
            before: Before::Order,
            placed: Vec::with_capacity(32),
            undrawn: Vec::new(),
        }
    }

    /// Stops at an order whose address is off the screen, as a terminal does, and returns that.
    pub fn write<'a>(&mut self, orders: &mut Orders<'a>) -> Option<Order<'a>> {
        for order in orders {
            if order.address() >= Some(self.screen.cells.len()) {
                return Some(order);
            }
            if let Some(undrawn) = undrawn_in_order(order)
                && !self.undrawn.contains(&undrawn)
            {
                self.undrawn.push(undrawn);
            }
            self.apply(order);
        }
        None
    }

    fn apply(&mut self, order: Order<'_>) {
        let before = std::mem::replace(&mut self.before, Before::Order);
        match order {
            Order::Text(text) | Order::GraphicEscape(text) => {
                self.note_placed(text);
                self.put_characters(order);
                if !text
                    .bytes
                    .last()
                    .copied()
                    .is_some_and(Character::is_format_control)
                {
                    self.before = Before::Text;
                }
            }
            Order::StartField(attribute) => {
                self.put(CellContent::Attribute(attribute), Look::default())
            }
            Order::StartFieldExtended(attributes) => {
                let attribute = attributes.field().unwrap_or_default();
                self.put(
                    CellContent::Attribute(attribute),
                    changed(Look::default(), attributes),
                );
            }
            Order::ModifyField(attributes) => {
                let cell = self.screen.cells[self.address];
                if let Some(attribute) = cell.attribute() {
                    let attribute = attributes.field().unwrap_or(attribute);
                    self.put(
                        CellContent::Attribute(attribute),
                        changed(cell.look, attributes),
                    );
                }
            }
            Order::SetAttribute(attribute) => self.look.apply(attribute),
            Order::SetBufferAddress(address) => self.address = address,
            Order::InsertCursor => self.screen.cursor = self.address,
            Order::ProgramTab => self.tab(before),
            Order::RepeatToAddress { stop, character } => {
                let cell = Cell::written(character.into(), self.look);
                for address in self.screen.up_to(self.address, stop) {
                    self.screen.cells[address] = cell;
                }
                self.address = stop;
            }
            Order::EraseUnprotected { stop } => self.erase_unprotected(stop),
            Order::Unknown(_) | Order::Unfinished(_) => {}
        }
    }

    fn note_placed(&mut self, text: RecordCursor<'_>) {
        self.placed.push(Placed {
            bytes: text.range(),
            cell: self.address,
        });
    }

    fn put(&mut self, content: CellContent, look: Look) {
        self.screen.put(self.address, Cell::written(content, look));
        self.address = self.screen.wrapped(self.address + 1);
    }

    fn put_characters(&mut self, order: Order<'_>) {
        let cells = &mut self.screen.cells[..];
        for (_, character) in order.characters() {
            cells[self.address] = Cell::written(character.into(), self.look);
            self.address += 1;
            if self.address == cells.len() {
                self.address = 0;
            }
        }
    }

    fn tab(&mut self, before: Before) {
        let attribute = self.screen.cells[self.address].attribute();
        if attribute.is_some_and(|attribute| !attribute.is_protected()) {
            self.address = self.screen.wrapped(self.address + 1);
            return;
        }
        // x3270 goes round the end, and so stays at the start of a screen's only input field.
        let only_input = || {
            self.screen
                .next_input(0)
                .filter(|&first| first == self.address)
        };
        let stop = self
            .screen
            .next_input(self.address)
            .or_else(only_input)
            .unwrap_or(0);
        if before != Before::Order {
            while self.address != stop && self.screen.cells[self.address].attribute().is_none() {
                self.put(Cell::NULL.content, Look::default());
            }
            if stop == 0 || before == Before::UnfinishedTab {
                self.before = Before::UnfinishedTab;
            }
        }
        self.address = stop;
    }

    fn erase_unprotected(&mut self, stop: usize) {
        let field = self.screen.field_cell_at(self.address);
        let mut attribute = field.and_then(Cell::attribute).unwrap_or_default();
        for address in self.screen.up_to(self.address, stop) {
            let cell = &mut self.screen.cells[address];
            match cell.attribute() {
                Some(next) => attribute = next,
                None if attribute.is_protected() => {}
                None => *cell = Cell::NULL,
            }
        }
        self.address = stop;
    }

    /// The session with VTAM has lines of text, and leaves the cursor behind them.
    pub fn write_lines(&mut self, orders: Orders<'_>) {
        for order in orders.in_lines() {
            match order {
                Order::Text(mut text) => {
                    while let Some(byte) = text.take(1) {
                        self.put_in_line(byte);
                    }
                }
                Order::GraphicEscape(_) => self.apply(order),
                Order::StartField(_) => self.put(CellContent::Plain(SPACE), Look::default()),
                _ => {}
            }
        }
        self.screen.cursor = self.address;
    }

    fn put_in_line(&mut self, byte: RecordCursor<'_>) {
        let width = usize::from(self.screen.size.width);
        if byte.bytes[0] == Character::NEW_LINE {
            for _ in self.address % width..width {
                self.put(Cell::NULL.content, Look::default());
            }
        } else {
            self.apply(Order::Text(byte));
        }
    }
}

fn changed(mut look: Look, attributes: Attributes<'_>) -> Look {
    for attribute in attributes.iter() {
        look.apply(attribute);
    }
    look
}
