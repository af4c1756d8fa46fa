//! What a person would call a screen.

use std::ops::Range;

use super::field::Field;
use super::label::{at_gaps, is_leader};
use super::sheet::{FormCells, Sheet};

/// The texts in the first row that has any letter. Those with digits are left out if there are others,
/// since they are mostly a screen's id, a date or a clock.
pub fn title_in<R: AsRef<str>>(mut rows: impl Iterator<Item = R>) -> String {
    let has_letter = |text: &&str| text.contains(char::is_alphabetic);
    let is_ornament = |c| is_leader(c) || matches!(c, '*' | '─'..='╿');
    let row = rows.find(|row| has_letter(&row.as_ref()));
    let row = row.as_ref().map_or("", R::as_ref);
    let texts = row
        .trim_ascii()
        .split(at_gaps())
        .map(|text| text.trim_matches(is_ornament));
    let (with_digits, plain): (Vec<_>, Vec<_>) = texts
        .filter(has_letter)
        .partition(|text| text.contains(|c: char| c.is_ascii_digit()));
    if plain.is_empty() { with_digits } else { plain }.join(" - ")
}

impl<C: FormCells> Sheet<'_, C> {
    /// By what the host has written in plain view.
    pub fn title(&self) -> String {
        let size = self.cells.size();
        let width = usize::from(size.width);
        let rows = (0..size.height.into()).map(|y: usize| y * width..(y + 1) * width);
        title_in(rows.map(|cells| self.visible_text(cells)))
    }

    /// Without the blanks at its end.
    fn visible_text(&self, cells: Range<usize>) -> String {
        let mut text = String::new();
        let mut next_cell = cells.start;
        let shown = |(_, field): &(_, Option<&Field>)| !field.is_some_and(Field::is_hidden);
        for (part, _) in self.parts(cells).filter(shown) {
            for (cell, character) in (part.start..).zip(self.cells.host_text(part)) {
                if let Some(character) = character.filter(|&c| c != ' ') {
                    text.extend(std::iter::repeat_n(' ', cell - next_cell));
                    text.push(character);
                    next_cell = cell + 1;
                }
            }
        }
        text
    }
}
