//! What a field is called: the host's nearest text before it on its row, else the text above it.

use std::ops::Range;

use super::screen::{Field, Screen};
use crate::wire::tn3270::FieldAttribute;

/// What leads from a label to its field: `===>`, `. . .`, `:` and their like.
const LEADERS: [char; 9] = [' ', '.', ':', '=', '>', '-', '_', '…', '·'];
/// Blanks that part one text on a row from another.
const GAP: &str = "  ";

/// As wide as a `char`, so that pairs of the two have no padding and are filled in quickly.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Role {
    /// An attribute, or anything else that is no part of a label.
    Border,
    Protected,
    /// TSO's line mode writes its prompts into such cells, as hosts do on unformatted screens.
    Unprotected,
}

pub struct Labels {
    width: usize,
    cells: Vec<(char, Role)>,
    /// Whether nothing is protected. In a table, the input before a field is no label of it.
    is_line_mode: bool,
}

impl Labels {
    /// `fields` are the screen's.
    pub fn of(screen: &Screen, fields: &[Field]) -> Labels {
        let total = screen.cells.len();
        let mut cells = vec![(' ', role_in(FieldAttribute::default())); total];
        for &field in fields {
            for part in screen.parts_of(field) {
                cells[part].fill((' ', role_in(field.attribute)));
            }
        }
        let code_page = screen.code_page.characters();
        for (address, cell) in screen.used_cells() {
            let (_, role) = cells[address];
            let is_left_out = role == Role::Border
                || cell.is_secret
                || (cell.is_typed && role == Role::Unprotected);
            cells[address] = match cell.character() {
                Some(character) if !is_left_out => (character.shown(code_page), role),
                _ => (' ', Role::Border),
            };
        }
        Labels {
            width: screen.size.width.into(),
            is_line_mode: cells.iter().all(|(_, role)| *role != Role::Protected),
            cells,
        }
    }

    /// Empty if there is no such text.
    pub fn of_field(&self, field: Field) -> String {
        let row_start = field.start - field.start % self.width;
        let row_end = row_start + self.width;
        let own = field.start..row_end.min(field.start + field.length);
        let before = row_start..field.start;
        let after = || self.texts(own.end..row_end, Role::Protected).next();
        let label = if field.length == 1 && self.starts_with_input(row_start..own.end) {
            after()
        } else {
            None
        };
        label
            .or_else(|| self.texts(before.clone(), Role::Protected).next_back())
            .or_else(|| self.prompt(before))
            .or_else(|| {
                self.heading(own)
                    .filter(|_| !field.attribute.is_protected())
            })
            .unwrap_or_default()
    }

    /// For what is typed from this cell on, where there are no fields.
    pub fn of_line(&self, start: usize) -> String {
        let rows_upwards = (0..=start / self.width)
            .rev()
            .map(|y| y * self.width..start.min((y + 1) * self.width));
        let mut texts =
            rows_upwards.filter_map(|row| self.texts(row, Role::Unprotected).next_back());
        texts.next().unwrap_or_default()
    }

    /// A row that starts with a one-cell field has choices, or items, to the right of their fields.
    fn starts_with_input(&self, cells: Range<usize>) -> bool {
        let cells = &self.cells[cells];
        let mut before_input = cells
            .iter()
            .take_while(|(_, role)| *role != Role::Unprotected);
        before_input.all(|&(c, _)| c == ' ')
    }

    fn prompt(&self, before: Range<usize>) -> Option<String> {
        self.texts(before, Role::Unprotected)
            .next_back()
            .filter(|_| self.is_line_mode)
    }

    /// The nearest protected text above that reaches into these cells' columns.
    fn heading(&self, own: Range<usize>) -> Option<String> {
        let role = Role::Protected;
        let y = own.start / self.width;
        (1..=y).find_map(|rows_up| {
            let row_start = (y - rows_up) * self.width;
            let row = &self.cells[row_start..row_start + self.width];
            let is_text = |x: usize| row.get(x).is_some_and(|&(c, own)| c != ' ' && own == role);
            let columns = own.start % self.width..own.start % self.width + own.len();
            let mut first = columns.into_iter().find(|&x| is_text(x))?;
            while let Some(earlier) = (first.saturating_sub(GAP.len())..first).find(|&x| is_text(x))
            {
                first = earlier;
            }
            self.texts(row_start + first..row_start + self.width, role)
                .next()
        })
    }

    /// The texts among the cells that could be labels, from left to right.
    fn texts(&self, cells: Range<usize>, role: Role) -> impl DoubleEndedIterator<Item = String> {
        let fields = self.cells[cells].split(move |&(_, own)| own != role);
        fields.flat_map(|cells| {
            let is_text = |&(c, _): &(char, Role)| c != ' ';
            let Some(last) = cells.iter().rposition(is_text) else {
                return Vec::new();
            };
            let mut text = String::with_capacity(last + 1);
            text.extend(cells[..=last].iter().map(|&(c, _)| c));
            let labels = text.split(GAP).filter_map(without_leaders);
            labels.map(String::from).collect()
        })
    }
}

/// Of the host's text in a field with this attribute.
fn role_in(attribute: FieldAttribute) -> Role {
    if attribute.is_hidden() {
        Role::Border
    } else if attribute.is_protected() {
        Role::Protected
    } else if attribute.is_modified() {
        Role::Border
    } else {
        Role::Unprotected
    }
}

/// `None` if no word is left. A lone full stop after a word is kept, as in `Item no.`
fn without_leaders(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(LEADERS);
    let label = text.trim_end_matches(LEADERS);
    let leader = &text[label.len()..];
    let is_abbreviation = leader.starts_with('.') && leader.matches('.').count() == 1;
    let label = &text[..label.len() + usize::from(is_abbreviation)];
    label.contains(char::is_alphanumeric).then_some(label)
}
