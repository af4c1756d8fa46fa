//! The message of WRITE ERROR CODE. It covers a row until the user presses Reset, which is never
//! sent, and so until the next input.

use super::screen::{Cell, ErrorLine, Tn5250Screen};
use crate::terminal::block::Placed;
use crate::wire::tn5250::{Order, Orders};

impl Tn5250Screen {
    /// `columns` are the first and the last, from 1.
    pub fn write_error(
        &mut self,
        columns: Option<[u8; 2]>,
        orders: Orders<'_>,
        placed: &mut Vec<Placed>,
    ) {
        self.lift_error_line();
        let (width, height) = (self.width(), usize::from(self.size.height));
        // Real hosts name row 25 of 24.
        let row = self
            .table
            .header
            .error_row()
            .map_or(height, usize::from)
            .min(height);
        let [first, last] = columns.map_or([1, width], |columns| {
            columns.map(|column| usize::from(column).clamp(1, width))
        });
        let start = (row - 1) * width + first - 1;
        let room = (last + 1).saturating_sub(first);
        let mut cells = Vec::new();
        for order in orders {
            match order {
                Order::Text(mut text) => {
                    let text = text.take(room.saturating_sub(cells.len())).unwrap_or(text);
                    placed.push(Placed {
                        bytes: text.range(),
                        cell: start + cells.len(),
                    });
                    cells.extend(text.bytes.iter().copied().map(Cell::of));
                }
                Order::Attribute(attribute) => cells.push(Cell::of(attribute.0)),
                Order::InsertCursor(address) | Order::MoveCursor(address) => {
                    self.cursor = address.cell(self.size).unwrap_or(self.cursor)
                }
                _ => {}
            }
        }
        cells.resize(room, Cell::default());
        self.show_error_line(ErrorLine { start, cells });
    }

    pub fn show_error_line(&mut self, message: ErrorLine) {
        self.covered = Some(self.exchange(message));
    }

    /// Brings back what the message covers, and returns the message.
    pub fn lift_error_line(&mut self) -> Option<ErrorLine> {
        let covered = self.covered.take()?;
        Some(self.exchange(covered))
    }

    fn exchange(&mut self, mut line: ErrorLine) -> ErrorLine {
        self.cells[line.start..][..line.cells.len()].swap_with_slice(&mut line.cells);
        line
    }
}
