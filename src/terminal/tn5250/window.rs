//! Draws a window with the characters of its border, as a terminal without graphics does.

use std::ops::Range;

use super::screen::{Cell, Tn5250Screen, WindowArea};
use crate::terminal::block::Placed;
use crate::wire::tn5250::{Alignment, Attribute, Window, WindowTitle};

/// On each side, the border has an attribute before it and one behind it.
const SIDE_COLUMNS: usize = 3;

impl Tn5250Screen {
    /// `corner` is the cell of the attribute before its top left character. What is off the screen
    /// is left out.
    pub fn draw_window(&mut self, window: Window<'_>, corner: usize, placed: &mut Vec<Placed>) {
        let width = self.width();
        let (top, left) = (corner / width, corner % width);
        let bottom = top + usize::from(window.height) + 1;
        let inner = left + SIDE_COLUMNS..left + SIDE_COLUMNS + usize::from(window.width);
        let border = window.border();
        let beneath: Vec<_> = self
            .cells_with_attributes()
            .map(|(_, attribute)| attribute)
            .collect();
        for y in top..=bottom.min(usize::from(self.size.height) - 1) {
            let mut row = vec![border.attribute.0];
            if y == top || y == bottom {
                let [first, between, last] = if y == top { border.top } else { border.bottom };
                row.push(first);
                row.extend(std::iter::repeat_n(between, inner.len() + 2));
                row.push(last);
            } else {
                let [first, between, last] = border.sides;
                row.extend([first, Attribute::NORMAL.0]);
                row.extend(std::iter::repeat_n(between, inner.len()));
                row.extend([border.attribute.0, last]);
            }
            row.truncate(width - left - 1);
            // What stands to its right keeps its look, and stays hidden if it was.
            let start = y * width + left;
            row.push(beneath[start + row.len()].0);
            for (cell, byte) in self.cells[start..].iter_mut().zip(row) {
                *cell = Cell::of(byte);
            }
        }
        let columns = inner.start.min(width)..inner.end.min(width);
        let mut area = WindowArea {
            rows: top + 1..bottom,
            columns: columns.clone(),
            title: 0..0,
        };
        for title in window.titles() {
            let row_start = width * if title.is_footer { bottom } else { top };
            let cells = self.draw_title(
                title,
                row_start + columns.start..row_start + columns.end,
                placed,
            );
            if !title.is_footer {
                area.title = cells;
            }
        }
        self.window = Some(area);
    }

    /// Returns those of the cells that it has taken.
    fn draw_title(
        &mut self,
        mut title: WindowTitle<'_>,
        room: Range<usize>,
        placed: &mut Vec<Placed>,
    ) -> Range<usize> {
        if room.end > self.cells.len() {
            return 0..0;
        }
        let text = title.text.take(room.len()).unwrap_or(title.text);
        let spare = room.len() - text.bytes.len();
        let cell = match title.alignment {
            Alignment::Left => room.start,
            Alignment::Center => room.start + spare / 2,
            Alignment::Right => room.start + spare,
        };
        for (own, &byte) in self.cells[cell..].iter_mut().zip(text.bytes) {
            *own = Cell::of(byte);
        }
        let bytes = text.range();
        placed.push(Placed { bytes, cell });
        cell..cell + text.bytes.len()
    }

    /// A window that has an input field outside it is no form of its own.
    pub fn review_window(&mut self) {
        let width = self.width();
        let mut inputs = self.table.fields.iter().filter(|field| field.takes_input());
        self.window
            .take_if(|window| inputs.any(|field| !window.contains(field.start, width)));
    }
}
