//! What tells one screen from another: its title, and its inputs with their labels.

use std::ops::Range;

use super::field::Field;
use super::label::{GAP, Label, is_leader};
use super::sheet::{FormCells, Sheet};
use super::title::{HEADING_ROWS, Title, has_letter};
use crate::base::{Position, limits};

/// A longer row is output, and no prompt.
const PROMPT_COLUMNS: usize = 60;
/// An input that chooses a row of a list, or says what to do with it, is no longer.
const SELECTOR_CELLS: usize = 9;

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub title: Title,
    /// Whether the host writes line after line, and the title is its prompt.
    pub is_prompt: bool,
    /// In reading order. Empty where only the title is wanted.
    pub inputs: Vec<OutlinedInput>,
}

/// How much of an outline is worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineDetail {
    Title,
    Inputs,
}

#[derive(Clone, Debug)]
pub struct OutlinedInput {
    pub label: Label,
    pub field: Field,
    /// Of the field's start.
    pub position: Position,
    pub naming: Naming,
}

/// What an input's label is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// The host has written it for this input.
    Own,
    /// The input belongs to a row of a list, of which there may be any number.
    Listed,
    /// It is only the nearest text, which may be another one the next time.
    Borrowed,
}

impl Outline {
    /// That of an ordinary session's prompt.
    pub fn of_prompt(prompt: String) -> Outline {
        Outline {
            title: Title(Vec::from_iter(Some(prompt).filter(|text| !text.is_empty()))),
            is_prompt: true,
            inputs: Vec::new(),
        }
    }

    pub fn input_at(&self, position: Position) -> Option<&OutlinedInput> {
        self.inputs.iter().find(|input| input.position == position)
    }

    pub fn footprint(&self) -> usize {
        let labels = self.inputs.iter().map(|input| input.label.name().len());
        let title = self.title.0.iter().map(String::len);
        size_of_val(&self.inputs[..]) + labels.chain(title).sum::<usize>()
    }
}

impl<C: FormCells> Sheet<'_, C> {
    /// Without its inputs. `cursor` is where the host has left it.
    pub fn titled(&self, cursor: usize) -> Outline {
        let prompt = self.prompt_before(cursor).or_else(|| self.console_status());
        Outline {
            is_prompt: prompt.is_some(),
            title: prompt.map_or_else(|| self.heading_title(), |text| Title::of_text(&text)),
            inputs: Vec::new(),
        }
    }

    /// `fields` are all that the user can type into, in order.
    pub fn outline(
        &self,
        cursor: usize,
        fields: impl Iterator<Item = Field>,
        detail: OutlineDetail,
    ) -> Outline {
        let mut outline = self.titled(cursor);
        if detail == OutlineDetail::Title {
            return outline;
        }
        let has_captions = self.has_captions();
        let width = self.width();
        // The text of the row at hand, and the rows of the latest inputs.
        let mut text = String::new();
        let (mut row, mut earlier_row) = (None, None);
        for field in fields.take(limits::OUTLINED_INPUTS) {
            let is_asked = if outline.is_prompt {
                field.cells().contains(&cursor)
            } else {
                has_captions || self.is_blank(&field)
            };
            if !is_asked {
                continue;
            }
            let y = field.start() / width;
            if row != Some(y) {
                earlier_row = row.replace(y);
                text = self.visible_text(self.row_of(field.start()));
            }
            let is_below_input = earlier_row.is_some_and(|earlier| earlier + 1 == y);
            let naming = if outline.is_prompt {
                Naming::Borrowed
            } else {
                self.naming(&field, &text, is_below_input)
            };
            let is_in_table = naming == Naming::Listed && self.is_in_table(&field, &text);
            outline.inputs.push(OutlinedInput {
                label: if is_in_table {
                    self.column_label(&field)
                } else {
                    self.label_of(&field)
                },
                field,
                position: self.cells.size().position(field.start()),
                naming,
            });
        }
        outline
    }

    /// `row` is the text of the field's first row.
    fn naming(&self, field: &Field, row: &str, is_below_input: bool) -> Naming {
        let width = self.width();
        let offset_of = |column: usize| row.char_indices().nth(column).map_or(row.len(), |at| at.0);
        let x = field.start() % width;
        let before = row[..offset_of(x)].trim();
        if before.contains(char::is_alphanumeric) {
            let is_table = before.contains(GAP) && before.contains(|c: char| c.is_ascii_digit());
            return match before {
                _ if before.ends_with(is_leader) => Naming::Own,
                // The nearest text is the value of a caption before it.
                _ if before.contains(':') => Naming::Borrowed,
                _ if is_table => Naming::Listed,
                _ => Naming::Own,
            };
        }
        let length = field.cells().len();
        let has_text_behind = row[offset_of(x + length)..].contains(char::is_alphanumeric);
        if before.is_empty() && length <= SELECTOR_CELLS && has_text_behind {
            return Naming::Listed;
        }
        let has_heading = field.start() >= width && {
            let end = field.end().min(self.row_of(field.start()).end);
            has_letter(&self.visible_text(field.start() - width..end - width))
        };
        if before.is_empty() && has_heading && !is_below_input {
            Naming::Own
        } else {
            Naming::Borrowed
        }
    }

    /// A row of choices has one text for each of its inputs, and a row of a table has more.
    fn is_in_table(&self, field: &Field, row: &str) -> bool {
        let fields = self
            .parts(self.row_of(field.start()))
            .filter_map(|(_, field)| field);
        let texts = row
            .split(GAP)
            .filter(|text| text.contains(char::is_alphanumeric));
        texts.count() > fields.filter(|field| field.takes_input()).count()
    }

    fn rows(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + use<C> {
        let width = self.width();
        let height = usize::from(self.cells.size().height);
        (0..height).map(move |y| y * width..(y + 1) * width)
    }

    fn heading_title(&self) -> Title {
        let has_captions = self.has_captions();
        let is_input =
            |field: &&Field| field.takes_input() && (has_captions || self.is_blank(field));
        let first_input = self
            .fields
            .iter()
            .find(is_input)
            .map_or(usize::MAX, Field::start);
        let mut rows = self
            .rows()
            .map(|cells| (cells.end, self.visible_text(cells)))
            .skip_while(|(_, text)| !has_letter(text))
            .peekable();
        let Some((_, first)) = rows.peek().cloned() else {
            return Title::default();
        };
        let above_input = rows.take_while(|&(end, _)| end <= first_input);
        let heading: Vec<_> = above_input
            .map(|row| row.1)
            .take(HEADING_ROWS + 1)
            .collect();
        Title::of_heading(&heading, self.width()).unwrap_or_else(|| Title::of_first_text(&first))
    }

    /// The last text on a screen that protects nothing, if the cursor follows it.
    fn prompt_before(&self, cursor: usize) -> Option<String> {
        if self.has_captions() {
            return None;
        }
        let mut upwards = self
            .rows()
            .rev()
            .map(|cells| (cells.start, self.visible_text(cells)));
        let (start, text) = upwards.find(|(_, text)| !text.is_empty())?;
        let behind = start + text.chars().count()..start + 2 * self.width();
        let text = text.trim();
        (behind.contains(&cursor) && text.chars().count() <= PROMPT_COLUMNS).then(|| text.into())
    }

    /// A console, such as z/VM's, has its output above one unlabelled input, and its status behind.
    fn console_status(&self) -> Option<String> {
        let last_row = self.rows().next_back()?;
        let mut inputs = self.fields.iter().filter(|field| field.takes_input());
        let input = inputs.next()?;
        let runs_into_last_row = input.start() < last_row.start && last_row.contains(&input.end());
        if !runs_into_last_row || input.start() % self.width() > 1 {
            return None;
        }
        let status = self.visible_text(input.end()..last_row.end);
        let status = status.trim().split(GAP).next()?;
        has_letter(status).then(|| status.into())
    }

    fn is_blank(&self, field: &Field) -> bool {
        let cells = field.start()..field.end().min(self.cells.size().cells());
        let mut text = self.cells.host_text(cells).flatten();
        !text.any(char::is_alphanumeric)
    }

    /// What the host has written in plain view, without the blanks at its end.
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
