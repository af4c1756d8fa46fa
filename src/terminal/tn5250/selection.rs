//! Draws a selection field with characters, as a terminal without graphics does.

use std::ops::Range;

use super::screen::{Cell, Tn5250Screen};
use super::table::Selection;
use crate::form::FormCells;
use crate::terminal::block::Placed;
use crate::wire::tn5250::{Attribute, SelectionField, SelectionKind};

/// No screen has room for more that anyone could use.
const MOST_SELECTIONS: usize = 64;
/// A full stop, and a slash.
const UNSELECTED: u8 = 0x4b;
const SELECTED: u8 = 0x61;
/// An indicator, and the attribute behind it.
const INDICATOR_CELLS: usize = 2;

impl Tn5250Screen {
    /// The choices go from left to right, and then down. Those past the screen's end are left out.
    pub fn draw_selection(
        &mut self,
        field: SelectionField<'_>,
        definition: &[u8],
        origin: usize,
        placed: &mut Vec<Placed>,
    ) {
        self.remove_selection(origin);
        let mut selection = Selection {
            origin,
            kind: field.kind,
            choices: Vec::new(),
            definition: definition.into(),
        };
        let width = self.width();
        let lead = 1 + INDICATOR_CELLS * usize::from(field.kind.has_indicators());
        let (mut row_start, mut next, mut in_row) = (origin, origin, 0);
        for choice in field.choices() {
            let length = choice.text.bytes.len();
            let is_menu_bar = field.kind == SelectionKind::MENU_BAR;
            let is_full = if is_menu_bar {
                (next + lead + length) / width > row_start / width
            } else {
                in_row >= field.columns.max(1).into()
            };
            if is_full && in_row > 0 {
                (row_start, next, in_row) = (row_start + width, row_start + width, 0);
            }
            let text = next + lead..next + lead + length;
            if text.end >= self.cells.len() {
                break;
            }
            let attribute = if choice.is_available {
                Attribute::NORMAL
            } else {
                Attribute::BLUE
            };
            self.cells[next..text.start].fill(Cell::of(attribute.0));
            for (cell, &byte) in self.cells[text.clone()].iter_mut().zip(choice.text.bytes) {
                *cell = Cell::of(byte);
            }
            self.cells[text.end] = Cell::of(Attribute::NORMAL.0);
            if field.kind.has_indicators() || choice.is_selected {
                self.mark_choice(field.kind, &text, choice.is_selected, Cell::of);
            }
            placed.push(Placed {
                bytes: choice.text.range(),
                cell: text.start,
            });
            let column_width = if is_menu_bar {
                length
            } else {
                length.max(field.text_length.into())
            };
            next = text.start + column_width + usize::from(field.padding.saturating_sub(1));
            in_row += 1;
            selection.choices.push(text);
        }
        if !selection.choices.is_empty() && self.table.selections.len() < MOST_SELECTIONS {
            self.table.selections.push(selection);
        }
    }

    /// Its text stays on the screen.
    pub fn remove_selection(&mut self, cell: usize) {
        let is_there =
            |selection: &Selection| (selection.origin..=selection.origin + 1).contains(&cell);
        self.table
            .selections
            .retain(|selection| !is_there(selection));
    }

    fn mark_choice(
        &mut self,
        kind: SelectionKind,
        text: &Range<usize>,
        is_selected: bool,
        cell_of: fn(u8) -> Cell,
    ) {
        let (cell, marks) = if kind.has_indicators() {
            (text.start - INDICATOR_CELLS, [UNSELECTED, SELECTED])
        } else {
            (text.start - 1, [Attribute::NORMAL.0, Attribute::REVERSE.0])
        };
        self.cells[cell] = cell_of(marks[usize::from(is_selected)]);
    }

    /// Shows what the terminal has sent for the selection with this index, and returns the texts of
    /// the chosen.
    pub fn select(&mut self, index: usize, sent: &[u8]) -> Vec<String> {
        let Selection { kind, choices, .. } = self.table.selections[index].clone();
        let mut chosen = Vec::new();
        for (number, text) in choices.into_iter().enumerate() {
            let is_chosen = kind.is_chosen(number, sent);
            self.mark_choice(kind, &text, is_chosen, Cell::typed);
            if is_chosen {
                let text: String = self.host_text(text).flatten().collect();
                chosen.push(text.trim().into());
            }
        }
        chosen
    }
}
