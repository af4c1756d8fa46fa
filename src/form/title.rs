//! What a person would call a screen.

use super::label::{GAP, is_leader};
use super::sheet::{FormCells, Sheet};

/// The texts in the first row that has any letter. Those with digits are left out if there are others,
/// since they are mostly a screen's id, a date or a clock.
pub fn title_in<R: AsRef<str>>(mut rows: impl Iterator<Item = R>) -> String {
    let has_letter = |text: &&str| text.contains(char::is_alphabetic);
    let is_ornament = |c| is_leader(c) || matches!(c, '*' | '─'..='╿');
    let row = rows.find(|row| has_letter(&row.as_ref()));
    let row = row.as_ref().map_or("", R::as_ref);
    let texts = row.split(GAP).map(|text| text.trim_matches(is_ornament));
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
            let mut row = String::new();
            for (cells, field) in self.parts(y * width..(y + 1) * width) {
                let mut text = self.cells.host_text(cells.clone());
                let is_hidden = field.is_some_and(|field| field.is_hidden());
                let shown = |_| text.next().flatten().filter(|_| !is_hidden).unwrap_or(' ');
                row.extend(cells.map(shown));
            }
            row
        };
        title_in((0..size.height.into()).map(row_text))
    }
}
