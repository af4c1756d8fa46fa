//! How two screens differ in more than their rows' text: in colours, fields, the cursor and messages.

use super::compare::Comparer;
use super::verdict::RowPair;
use super::view::{ComparedRow, ComparedView};
use crate::form::{Field, FieldFlags};
use crate::screen::{Cell, Color, Picture, Style, StyleFlags, width_of};
use crate::trace::fields::attribute_words;

const HIGHLIGHTS: [(StyleFlags, &str); 7] = [
    (StyleFlags::BOLD, "bold"),
    (StyleFlags::FAINT, "faint"),
    (StyleFlags::ITALIC, "italic"),
    (StyleFlags::UNDERLINE, "underlined"),
    (StyleFlags::STRIKE, "struck out"),
    (StyleFlags::BLINK, "blinking"),
    (StyleFlags::INVERSE, "reverse video"),
];
const COLOR_NAMES: [&str; 8] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
];

impl Comparer<'_> {
    pub fn views_agree(&self, recorded: &ComparedView, live: &ComparedView) -> bool {
        self.differing_rows(recorded, live).next().is_none()
            && self.other_differences(recorded, live).is_empty()
    }

    /// Those that a diff of the rows does not show.
    pub fn other_differences(&self, recorded: &ComparedView, live: &ComparedView) -> Vec<RowPair> {
        let mut differences = Vec::new();
        if let (Some(old), Some(new)) = (recorded.message_row(), live.message_row())
            && !self.rows_agree(&old, &new)
        {
            differences.push(RowPair::unplaced(old.text, new.text));
        }
        differences.extend(differing_fields(&recorded.picture, &live.picture));
        let rows = 0..recorded.picture.size.height;
        differences.extend(rows.filter_map(|y| self.differing_style(recorded, live, y)));
        differences.extend(self.differing_cursor(recorded, live));
        differences
    }

    /// For two rows, each with its screen. Their looks count only if they are in the same place.
    pub fn look_alike(
        &self,
        recorded: (&ComparedView, &ComparedRow),
        live: (&ComparedView, &ComparedRow),
    ) -> bool {
        let ((old_view, old), (new_view, new)) = (recorded, live);
        let y = old.y.filter(|_| old.y == new.y);
        self.rows_agree(old, new)
            && y.is_none_or(|y| self.differing_style(old_view, new_view, y).is_none())
    }

    /// For a row whose text agrees. Text that may differ may also look different.
    pub fn differing_style(
        &self,
        recorded: &ComparedView,
        live: &ComparedView,
        y: u16,
    ) -> Option<RowPair> {
        let is_plain = |view: &ComparedView| {
            view.picture
                .styles(y)
                .all(|(_, style)| style == Style::default())
        };
        if (is_plain(recorded) && is_plain(live))
            || recorded.picture.row_looks_like(&live.picture, y)
        {
            return None;
        }
        let (old_row, new_row) = (recorded.row(y), live.row(y));
        if !self.rows_agree(&old_row, &new_row) {
            return None;
        }
        let column_of = |offset: usize| width_of(&old_row.text[..offset]);
        let parts = self.free_parts(&old_row).into_iter();
        let free: Vec<_> = parts
            .map(|part| column_of(part.start)..column_of(part.end))
            .collect();
        let is_free = |x: usize| {
            free.iter().any(|part| part.contains(&x)) || self.tolerance.is_in_region(x as u16, y)
        };
        let (old, new) = (recorded.picture.cells(y), live.picture.cells(y));
        let pairs = if old_row.text == new_row.text {
            (0..old.len().min(new.len())).map(|x| (x, x)).collect()
        } else {
            common_ends(&old, &new)
        };
        let differs =
            |&(x, live_x): &(usize, usize)| !is_free(x) && look_of(old[x]) != look_of(new[live_x]);
        let (x, live_x) = pairs.into_iter().find(differs)?;
        let describe = |text: &str, x: usize, cell: Cell| {
            Some(format!(
                "{text}  (column {x}: {})",
                words_for(look_of(cell))
            ))
        };
        Some(RowPair {
            y: Some(y),
            recorded: describe(&old_row.text, x, old[x]),
            live: describe(&new_row.text, live_x, new[live_x]),
        })
    }

    fn differing_cursor(&self, recorded: &ComparedView, live: &ComparedView) -> Option<RowPair> {
        let (old, new) = (recorded.picture.cursor, live.picture.cursor);
        // A host may leave it behind the last text that it wrote, whose length may differ.
        let follows_text =
            old.y == new.y && recorded.picture.line(old.y) != live.picture.line(new.y);
        let is_free =
            self.tolerance.is_in_region(old.x, old.y) && self.tolerance.is_in_region(new.x, new.y);
        let counts = recorded.is_present_form && live.is_present_form && !follows_text && !is_free;
        (counts && old != new)
            .then(|| RowPair::unplaced(format!("cursor at {old}"), format!("cursor at {new}")))
    }
}

/// The columns, in each row, of the characters that two rows begin and end with alike.
fn common_ends(old: &[Cell], new: &[Cell]) -> Vec<(usize, usize)> {
    let written = |cells: &[Cell]| -> Vec<usize> {
        (0..cells.len())
            .filter(|&x| cells[x].character != Some(' '))
            .collect()
    };
    let (old_columns, new_columns) = (written(old), written(new));
    let is_same = |&(&x, &live_x): &(&usize, &usize)| old[x].character == new[live_x].character;
    let start = old_columns.iter().zip(&new_columns).take_while(is_same);
    let end = old_columns
        .iter()
        .rev()
        .zip(new_columns.iter().rev())
        .take_while(is_same);
    start.chain(end).map(|(&x, &live_x)| (x, live_x)).collect()
}

/// What can be seen of a cell's style.
fn look_of(cell: Cell) -> Style {
    let mut style = cell.style;
    style.flags &= HIGHLIGHTS.iter().map(|&(flag, _)| flag).collect();
    if cell.character == Some(' ') {
        style.flags &= StyleFlags::INVERSE | StyleFlags::UNDERLINE;
        if style.flags.is_empty() {
            style.foreground = Color::Default;
        }
    }
    style
}

fn words_for(style: Style) -> String {
    let name_of = |color| match color {
        Color::Default => None,
        Color::Indexed(index @ 0..8) => Some(COLOR_NAMES[usize::from(index)].into()),
        Color::Indexed(index @ 8..16) => {
            Some(format!("bright {}", COLOR_NAMES[usize::from(index - 8)]))
        }
        Color::Indexed(index) => Some(format!("colour {index}")),
        Color::Rgb(red, green, blue) => Some(format!("#{red:02x}{green:02x}{blue:02x}")),
    };
    let highlights = HIGHLIGHTS.iter().filter(|&&(flag, _)| style.has(flag));
    let mut words: Vec<String> = highlights.map(|&(_, name)| name.into()).collect();
    words.extend(name_of(style.foreground));
    words.extend(name_of(style.background).map(|name| format!("on {name}")));
    if words.is_empty() {
        "plain".into()
    } else {
        words.join(", ")
    }
}

fn differing_fields(recorded: &Picture, live: &Picture) -> Option<RowPair> {
    let pair = RowPair {
        y: None,
        recorded: unmatched_field(recorded, live),
        live: unmatched_field(live, recorded),
    };
    (pair.recorded.is_some() || pair.live.is_some()).then_some(pair)
}

/// Describes the first of the picture's fields that the other lacks. Of the other fields, which only
/// hold text or fill the room between, all that counts shows in their cells.
fn unmatched_field(picture: &Picture, other: &Picture) -> Option<String> {
    let is_for_user = |field: &&Field| field.takes_input() || field.has(FieldFlags::SELECTABLE);
    let is_unmatched = |field: &&Field| {
        let y = picture.size.position(field.start()).y;
        // On a row whose text differs, tolerably or not, the fields may well differ too.
        picture.line(y) == other.line(y) && !other.fields.contains(field)
    };
    let field = picture
        .fields
        .iter()
        .filter(is_for_user)
        .find(is_unmatched)?;
    Some(describe(field, picture))
}

fn describe(field: &Field, picture: &Picture) -> String {
    let text = format!(
        "field at {}: {} cells, protection {}, intensity {}, {}",
        picture.size.position(field.start()),
        field.cells().len(),
        field.protection.name(),
        field.intensity,
        attribute_words(field),
    );
    text.trim_end_matches(", ").into()
}
