//! Compares a client's screen with a recorded one.

use crate::base::Position;
use crate::form::Field;
use crate::screen::{Cell, Picture, StyleFlags};

/// Whether the client sees what the recorded user saw, and has the same fields. What it has typed
/// itself does not count, and its screen may be larger.
pub fn shows(live: &Picture, recorded: &Picture) -> bool {
    let layout = |picture: &Picture| -> Vec<_> {
        let of_field = |field: &Field| {
            (
                picture.size.position(field.start()),
                field.protection,
                field.is_hidden(),
            )
        };
        picture.fields.iter().map(of_field).collect()
    };
    let live_rows: Vec<_> = (0..live.size.height).map(|y| live.cells(y)).collect();
    let live_cell = |Position { x, y }| {
        let cell = live_rows
            .get(usize::from(y))
            .and_then(|row| row.get(usize::from(x)));
        cell.copied().unwrap_or_default()
    };
    // The recorded user's value may be the longer.
    let is_in_typed_field = |position| {
        let start = live
            .field_index_at(position)
            .map(|index| live.fields[index].start());
        start.is_some_and(|start| {
            live_cell(live.size.position(start))
                .style
                .has(StyleFlags::TYPED)
        })
    };
    let is_alike = |position, cell: Cell| {
        let own = live_cell(position);
        own.character == cell.character
            || own.style.has(StyleFlags::TYPED | StyleFlags::HIDDEN)
            || (cell.style.has(StyleFlags::TYPED) && is_in_typed_field(position))
    };
    let is_row_alike = |y| {
        (0..)
            .zip(recorded.cells(y))
            .all(|(x, cell)| is_alike(Position { x, y }, cell))
    };
    layout(live) == layout(recorded) && (0..recorded.size.height).all(is_row_alike)
}

pub fn differing_rows(one: &Picture, other: &Picture) -> usize {
    let rows = 0..one.size.height.max(other.size.height);
    rows.filter(|&y| one.line(y) != other.line(y)).count()
}
