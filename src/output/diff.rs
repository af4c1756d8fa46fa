//! The rows in which two screens differ.

use super::ansi::Tint;
use crate::base::put::Put;
use crate::screen::Picture;

/// By how many rows `old` has scrolled up to become `new`: the shift that keeps most lines in place.
pub fn scrolled_rows(old: &Picture, new: &Picture) -> u16 {
    let kept = |by: u16| {
        (by..old.size.height)
            .filter(|&y| !old.line(y).is_empty() && old.line(y) == new.line(y - by))
            .count()
    };
    let is_form = !old.fields.is_empty() || !new.fields.is_empty();
    (0..if is_form { 1 } else { old.size.height })
        .rev()
        .max_by_key(|&by| kept(by))
        .unwrap_or(0)
}

pub fn put_changes(out: &mut Vec<u8>, old: &Picture, new: &Picture, has_color: bool) {
    let (by, start) = (scrolled_rows(old, new), out.len());
    if by > 0 {
        out.put(&format!(
            "      {}\n",
            Tint::DIM.paint(format_args!("(scrolled up by {by})"), has_color)
        ));
    }
    for y in 0..new.size.height.max(old.size.height - by) {
        let (before, after) = (old.line(y + by), new.line(y));
        if before != after {
            put_rows(out, Some(y), before, after, has_color);
        } else if by == 0 && !old.row_looks_like(new, y) {
            out.put(format!("{y:3} ~ {after}").trim_end());
            out.put(&format!(
                "  {}\n",
                Tint::DIM.paint("(attributes changed)", has_color)
            ));
        }
    }
    if out.len() == start {
        out.put("      (no cell changed)\n");
    }
}

pub fn put_rows(out: &mut Vec<u8>, y: Option<u16>, before: &str, after: &str, has_color: bool) {
    let y = y.map(|y| y.to_string()).unwrap_or_default();
    for (sign, text, tint) in [('-', before, Tint::RED), ('+', after, Tint::GREEN)] {
        if !text.is_empty() {
            out.put(&format!(
                "{y:>3} {}\n",
                tint.paint(format_args!("{sign} {text}"), has_color)
            ));
        }
    }
}
