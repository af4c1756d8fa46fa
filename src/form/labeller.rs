//! What a field is called: the host's nearest text before it on its row, else the text above it.

use std::ops::Range;

use super::field::{Field, FieldFlags, is_filling};
use super::sheet::{FormCells, Sheet};

/// Blanks that part one text on a row from another.
const GAP: &str = "  ";

/// What the host's text is, by the field that it stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Caption,
    /// Where the user may type too. TSO's line mode writes its prompts there, and so do hosts that
    /// use no fields.
    Prompt,
    /// It is hidden, or it is a value that will be sent back.
    NoLabel,
}

impl Writing {
    fn within(field: Option<&Field>) -> Writing {
        match field {
            Some(field) if field.is_hidden() => Writing::NoLabel,
            Some(field) if field.is_protected() => Writing::Caption,
            Some(field) if field.has(FieldFlags::MODIFIED) => Writing::NoLabel,
            _ => Writing::Prompt,
        }
    }
}

impl<C: FormCells> Sheet<'_, C> {
    /// Empty if there is no such text.
    pub fn label_of(&self, field: &Field) -> String {
        let row = self.row_of(field.start());
        let before = row.start..field.start();
        let own = field.start()..field.end().min(row.end);
        let mut label = None;
        if field.cells().len() == 1 && self.starts_with_input(row.start..own.end) {
            label = self.first_label(own.end..row.end, Writing::Caption);
        }
        label
            .or_else(|| self.last_label(before.clone(), Writing::Caption))
            .or_else(|| self.prompt(before))
            .or_else(|| self.heading(own).filter(|_| !field.is_protected()))
            .or_else(|| self.unprotected_heading(field))
            .unwrap_or_default()
    }

    /// For what is typed from this cell on, where there are no fields.
    pub fn label_at(&self, cell: usize) -> String {
        let width = self.width();
        let mut rows_upwards = (0..=cell / width)
            .rev()
            .map(|y| y * width..cell.min((y + 1) * width));
        rows_upwards
            .find_map(|row| self.last_label(row, Writing::Prompt))
            .unwrap_or_default()
    }

    fn width(&self) -> usize {
        self.cells.size().width.into()
    }

    fn row_of(&self, cell: usize) -> Range<usize> {
        let start = cell - cell % self.width();
        start..start + self.width()
    }

    fn is_text(&self, cell: usize) -> bool {
        let mut text = self.cells.host_text(cell..cell + 1).flatten();
        text.any(|c| c != ' ')
    }

    /// A row that starts with a one-cell field has choices, or items, to the right of their fields.
    fn starts_with_input(&self, cells: Range<usize>) -> bool {
        for (mut part, field) in self.parts(cells) {
            match Writing::within(field) {
                Writing::NoLabel => {}
                Writing::Prompt if field.is_some_and(Field::takes_input) => break,
                Writing::Caption | Writing::Prompt => {
                    if part.any(|cell| self.is_text(cell)) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Only where nothing is protected: in a table, the input before a field is no label of it.
    fn prompt(&self, before: Range<usize>) -> Option<String> {
        let is_caption = |field: &Field| {
            Writing::within(Some(field)) == Writing::Caption && !field.cells().is_empty()
        };
        if self.fields.iter().any(is_caption) {
            return None;
        }
        self.last_label(before, Writing::Prompt)
    }

    /// The nearest caption above that reaches into these cells' columns.
    fn heading(&self, own: Range<usize>) -> Option<String> {
        let width = self.width();
        (1..=own.start / width)
            .find_map(|rows| self.caption_over(own.start - rows * width..own.end - rows * width))
    }

    /// A form without protection still has its headings, right above a row of blanks. In a page of
    /// output, the row above is only the line before.
    fn unprotected_heading(&self, field: &Field) -> Option<String> {
        let row = self.row_of(field.start());
        if !field.takes_input() || row.start == 0 || field.end() > row.end {
            return None;
        }
        let own_text = self.text(row.start..field.end(), Writing::Prompt);
        if !own_text.chars().all(is_filling) {
            return None;
        }
        let width = self.width();
        self.first_label(field.start() - width..field.end() - width, Writing::Prompt)
    }

    /// The first caption that has a character in these cells of one row.
    fn caption_over(&self, cells: Range<usize>) -> Option<String> {
        let row = self.row_of(cells.start);
        self.parts_with(row.clone(), Writing::Caption)
            .find_map(|part| {
                let mut first = (part.start.max(cells.start)..part.end.min(cells.end))
                    .find(|&cell| self.is_text(cell))?;
                while let Some(earlier) = (first.saturating_sub(GAP.len()).max(part.start)..first)
                    .find(|&cell| self.is_text(cell))
                {
                    first = earlier;
                }
                self.first_label(first..row.end, Writing::Caption)
            })
    }

    fn first_label(&self, cells: Range<usize>, writing: Writing) -> Option<String> {
        let text = self.text(cells, writing);
        text.split(at_gaps())
            .find_map(without_leaders)
            .map(String::from)
    }

    fn last_label(&self, cells: Range<usize>, writing: Writing) -> Option<String> {
        label_in(&self.text(cells, writing)).map(String::from)
    }

    fn parts_with(
        &self,
        cells: Range<usize>,
        writing: Writing,
    ) -> impl Iterator<Item = Range<usize>> {
        self.parts(cells)
            .filter(move |&(_, field)| Writing::within(field) == writing)
            .map(|(part, _)| part)
    }

    /// All of this kind in the cells, with a gap wherever anything else comes between.
    fn text(&self, cells: Range<usize>, writing: Writing) -> String {
        let mut text = String::with_capacity(cells.len() + GAP.len());
        for part in self.parts_with(cells, writing) {
            text.push_str(GAP);
            for character in self.cells.host_text(part) {
                match character {
                    Some(c) => text.push(c),
                    None => text.push_str(GAP),
                }
            }
        }
        text
    }
}

/// The label that a field would get from this text before it.
pub fn label_in(text: &str) -> Option<&str> {
    let text = text.trim_ascii_end();
    text.rsplit(at_gaps()).find_map(without_leaders)
}

/// A pattern that splits a text at each `GAP`. A search for the string itself takes longer to set
/// up than this takes to finish.
fn at_gaps() -> impl FnMut(char) -> bool {
    let mut previous = ' ';
    move |c| std::mem::replace(&mut previous, c) == ' ' && c == ' '
}

/// What leads from a label to its field: `===>`, `. . .`, `:` and their like.
pub(super) fn is_leader(c: char) -> bool {
    matches!(c, ' ' | '.' | ':' | '=' | '>' | '-' | '_' | '…' | '·')
}

/// `None` if no word is left. A lone full stop after a word is kept, as in `Item no.`
fn without_leaders(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(is_leader);
    let label = text.trim_end_matches(is_leader);
    let leader = &text[label.len()..];
    let is_abbreviation = leader.starts_with('.') && leader.matches('.').count() == 1;
    let label = &text[..label.len() + usize::from(is_abbreviation)];
    label.contains(char::is_alphanumeric).then_some(label)
}

#[cfg(test)]
#[test]
fn a_label_loses_its_leaders_and_nothing_else() {
    let cases = [
        ("Name:", Some("Name")),
        ("Command ===> ", Some("Command")),
        ("Amount due . . . . :", Some("Amount due")),
        ("Price.......", Some("Price")),
        ("Item no.", Some("Item no.")),
        ("Item no.:", Some("Item no.")),
        ("Size (cm) ···", Some("Size (cm)")),
        ("E-mail: a.b", Some("E-mail: a.b")),
        ("--> Größe", Some("Größe")),
        ("ORDERS    Part", Some("Part")),
        ("Part    ***", Some("Part")),
        ("===>", None),
        ("", None),
    ];
    for (text, label) in cases {
        assert_eq!(label_in(text), label, "{text:?}");
    }
}
