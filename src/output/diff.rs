//! The rows in which two screens differ.

use std::cmp::Reverse;

use super::ansi::Tint;
use crate::base::put::Put;
use crate::screen::Picture;

/// Lines up a remark with the text of the rows, which follows a number and a sign.
const INDENT: &str = "      ";

/// The rows of `new` whose text or styles differ in `old`.
pub fn changed_rows(old: &Picture, new: &Picture) -> impl Iterator<Item = u16> {
    (0..new.size.height).filter(move |&y| !new.row_looks_like(old, y))
}

/// By how many rows `old` has scrolled up to become `new`: the least of the shifts that account
/// for most lines. A form does not scroll.
pub fn scrolled_rows(old: &Picture, new: &Picture) -> u16 {
    let is_form = !old.fields.is_empty() || !new.fields.is_empty();
    if is_form {
        return 0;
    }
    let shifts = 0..old.size.height;
    shifts
        .max_by_key(|&shift| (kept_lines(old, new, shift), Reverse(shift)))
        .unwrap_or(0)
}

/// How many lines with text stand `shift` rows higher in `new` than in `old`.
fn kept_lines(old: &Picture, new: &Picture, shift: u16) -> usize {
    let is_kept = |y: u16| {
        let line = old.line(y);
        !line.is_empty() && line == new.line(y - shift)
    };
    (shift..old.size.height).filter(|&y| is_kept(y)).count()
}

pub fn put_changes(out: &mut Vec<u8>, old: &Picture, new: &Picture, has_color: bool) {
    let length_before = out.len();
    let scrolled = scrolled_rows(old, new);
    if scrolled > 0 {
        out.put(INDENT);
        Tint::DIM.put(out, has_color, &format!("(scrolled up by {scrolled})"));
        out.push(b'\n');
    }
    let height = new.size.height.max(old.size.height - scrolled);
    for y in 0..height {
        let old_line = old.line(y + scrolled);
        let new_line = new.line(y);
        if old_line != new_line {
            put_row_pair(out, y, old_line, new_line, has_color);
        } else if scrolled == 0 && !old.row_looks_like(new, y) {
            put_restyled_row(out, y, new_line, has_color);
        }
    }
    if out.len() == length_before {
        out.put(INDENT);
        out.put("(no cell changed)\n");
    }
}

/// Writes `old` after a minus and `new` after a plus. An empty one is left out.
fn put_row_pair(out: &mut Vec<u8>, y: u16, old: &str, new: &str, has_color: bool) {
    for (sign, text, tint) in [('-', old, Tint::RED), ('+', new, Tint::GREEN)] {
        if !text.is_empty() {
            let row = tint.paint(format_args!("{sign} {text}"), has_color);
            out.put(&format!("{y:>3} {row}\n"));
        }
    }
}

fn put_restyled_row(out: &mut Vec<u8>, y: u16, text: &str, has_color: bool) {
    out.put(format!("{y:3} ~ {text}").trim_end());
    out.put("  ");
    Tint::DIM.put(out, has_color, "(attributes changed)");
    out.push(b'\n');
}
