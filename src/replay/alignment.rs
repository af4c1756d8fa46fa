//! Lines up the recorded rows with the live ones, so that one missing line marks no others.

use similar::{Algorithm, DiffOp, capture_diff_slices, group_diff_ops};

use super::compare::Comparer;
use super::verdict::{DiffLine, RowPair};
use super::view::ComparedRow;

const CONTEXT_ROWS: usize = 3;
/// From the first that differs. Aligning takes time by the square of their number.
const ALIGNED_ROWS: usize = 2000;
const SHOWN_LINES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    /// Output scrolls, so a line that has gone moves all others.
    ByText,
    /// A form's rows have their places.
    ByPlace,
}

/// Empty if all rows agree.
pub fn diff(
    recorded: &[ComparedRow],
    live: &[ComparedRow],
    pairing: Pairing,
    comparer: &Comparer<'_>,
) -> Vec<DiffLine> {
    let agreeing = recorded
        .iter()
        .zip(live)
        .take_while(|(old, new)| comparer.rows_agree(old, new));
    let first = agreeing.count().saturating_sub(CONTEXT_ROWS);
    let (recorded, live) = match pairing {
        Pairing::ByText => (from(recorded, first), from(live, first)),
        Pairing::ByPlace => (recorded, live),
    };
    let old_key = |(index, row): (usize, &ComparedRow)| match pairing {
        Pairing::ByText => comparer.key(row, &comparer.shown_text(row)),
        Pairing::ByPlace => index.to_string(),
    };
    let old_keys: Vec<_> = recorded.iter().enumerate().map(old_key).collect();
    // A live row that agrees with the recorded one in its place goes by that one's key.
    let new_key = |(index, row): (usize, &ComparedRow)| match (recorded.get(index), pairing) {
        (Some(old), _) if comparer.rows_agree(old, row) => old_keys[index].clone(),
        (_, Pairing::ByText) => comparer.key(row, &row.text),
        (_, Pairing::ByPlace) => String::new(),
    };
    let new_keys: Vec<_> = live.iter().enumerate().map(new_key).collect();
    let operations = capture_diff_slices(Algorithm::Myers, &old_keys, &new_keys);
    let mut lines = Vec::new();
    for group in group_diff_ops(operations, CONTEXT_ROWS) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        for operation in group {
            add_lines(operation, recorded, live, comparer, &mut lines);
        }
    }
    // A form is mostly blank, and its rows have their numbers.
    if pairing == Pairing::ByPlace {
        lines.retain(|line| match line {
            DiffLine::Same { text, .. } => !text.is_empty(),
            DiffLine::Changed(_) => true,
            DiffLine::Gap => false,
        });
    }
    if lines.len() > SHOWN_LINES {
        lines.truncate(SHOWN_LINES);
        lines.push(DiffLine::Gap);
    }
    lines
}

/// Without the blank rows at the end, which only fill the screen.
fn from(rows: &[ComparedRow], first: usize) -> &[ComparedRow] {
    let end = rows
        .iter()
        .rposition(|row| !row.text.is_empty())
        .map_or(0, |last| last + 1);
    &rows[first.min(end)..end.min(first + ALIGNED_ROWS)]
}

fn add_lines(
    operation: DiffOp,
    recorded: &[ComparedRow],
    live: &[ComparedRow],
    comparer: &Comparer<'_>,
    lines: &mut Vec<DiffLine>,
) {
    let recorded = &recorded[operation.old_range()];
    let live = &live[operation.new_range()];
    for index in 0..recorded.len().max(live.len()) {
        let (old, new) = (recorded.get(index), live.get(index));
        lines.push(match (old, new) {
            (Some(old), Some(new)) if comparer.rows_agree(old, new) => DiffLine::Same {
                y: old.y,
                text: new.text.clone(),
            },
            _ => DiffLine::Changed(RowPair {
                y: old.or(new).and_then(|row| row.y),
                recorded: old.map(|row| comparer.shown_text(row)),
                live: new.map(|row| row.text.clone()),
            }),
        });
    }
}
