//! Lines up the recorded rows with the live ones, so that one missing line marks no others.

use similar::{Algorithm, DiffOp, capture_diff_slices, group_diff_ops};

use super::compare::{ComparedRow, Tolerance};
use super::verdict::{DiffLine, RowPair};

const CONTEXT_ROWS: usize = 3;
/// From the first that differs. Aligning takes time by the square of their number.
const ALIGNED_ROWS: usize = 2000;
const SHOWN_LINES: usize = 100;

/// Empty if all rows agree.
pub fn diff(
    recorded: &[ComparedRow],
    live: &[ComparedRow],
    tolerance: &Tolerance,
) -> Vec<DiffLine> {
    let agreeing = recorded
        .iter()
        .zip(live)
        .take_while(|(old, new)| tolerance.rows_agree(old, new));
    let first = agreeing.count().saturating_sub(CONTEXT_ROWS);
    let recorded = from(recorded, first);
    let live = from(live, first);

    // A live row that agrees with the recorded one in its place goes by that one's text.
    let old_keys: Vec<_> = recorded.iter().map(|row| tolerance.key(row)).collect();
    let mut new_keys: Vec<_> = live.iter().map(|row| tolerance.key(row)).collect();
    for (index, (old, new)) in recorded.iter().zip(live).enumerate() {
        if tolerance.rows_agree(old, new) {
            new_keys[index].clone_from(&old_keys[index]);
        }
    }
    let operations = capture_diff_slices(Algorithm::Myers, &old_keys, &new_keys);
    let mut lines = Vec::new();
    for group in group_diff_ops(operations, CONTEXT_ROWS) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        for operation in group {
            add_lines(operation, recorded, live, tolerance, &mut lines);
        }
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
    tolerance: &Tolerance,
    lines: &mut Vec<DiffLine>,
) {
    let recorded = &recorded[operation.old_range()];
    let live = &live[operation.new_range()];
    for index in 0..recorded.len().max(live.len()) {
        let (old, new) = (recorded.get(index), live.get(index));
        let is_equal = matches!(operation, DiffOp::Equal { .. });
        lines.push(match (old, new) {
            (Some(old), Some(new)) if is_equal || tolerance.rows_agree(old, new) => {
                DiffLine::Same {
                    y: old.y,
                    text: old.text.clone(),
                }
            }
            _ => DiffLine::Changed(RowPair {
                y: old.or(new).and_then(|row| row.y),
                recorded: old.map(|row| row.text.clone()),
                live: new.map(|row| row.text.clone()),
            }),
        });
    }
}
