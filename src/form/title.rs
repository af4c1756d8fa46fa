//! What a person would call a screen.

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
        let row_text = |y: usize| {
            let mut row = Vec::new();
            for (cells, field) in self.parts(y * width..(y + 1) * width) {
                let mut text = self.cells.host_text(cells.clone()).peekable();
                if text.peek().is_some() && !field.is_some_and(Field::is_hidden) {
                    row.resize(cells.start - y * width, ' ');
                    row.extend(text.map(|c| c.unwrap_or(' ')));
                }
            }
            String::from_iter(row)
        };
        title_in((0..size.height.into()).map(row_text))
    }
}
