//! Edits the text of the field that the cursor is in.

use std::ops::Range;

use crate::form::FieldFlags;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::interactive::Refusal;

/// The user's cursor.
#[derive(Clone, Copy, Debug)]
pub struct Caret {
    pub cell: usize,
    /// Whether it stands for the place after its field's last cell. It does not leave a full field,
    /// so that one key too many never lands in the next.
    is_past_end: bool,
}

impl Caret {
    pub fn at(cell: usize) -> Caret {
        Caret {
            cell,
            is_past_end: false,
        }
    }

    /// Where the next character would go.
    pub fn place(self) -> usize {
        self.cell + usize::from(self.is_past_end)
    }
}

#[derive(Clone, Copy)]
pub enum Edit {
    Overwrite(char),
    Insert(char),
    Backspace,
    Delete,
    Clear,
    ToEnd,
}

pub struct FieldEditor<'a> {
    screen: &'a mut DetScreen,
    /// As it was before the edit.
    caret: Caret,
    cells: Range<usize>,
    is_right_justified: bool,
    /// Without the blanks that pad it.
    text: Vec<char>,
    /// Of the caret, in `text` or after it.
    index: usize,
}

impl FieldEditor<'_> {
    pub fn open(caret: Caret, screen: &mut DetScreen) -> FieldEditor<'_> {
        let slot = screen.slot_at(caret.cell);
        let mut cells = slot.field.cells();
        // Outside every field, the text of other lines stays where it is.
        if !slot.is_defined {
            let line = screen.line_of(caret.cell);
            cells = cells.start.max(line.start)..cells.end.min(line.end);
        }
        let is_right_justified = slot.field.has(FieldFlags::RIGHT_JUSTIFIED);
        let end = screen.end_of_text(cells.clone());
        let mut start = cells.start;
        if is_right_justified {
            let first = cells
                .clone()
                .find(|&cell| screen.get(cell).character() != ' ');
            start = first.unwrap_or(cells.end);
        }
        FieldEditor {
            text: (start..end)
                .map(|cell| screen.get(cell).character())
                .collect(),
            index: caret.place().min(cells.end).saturating_sub(start),
            screen,
            caret,
            cells,
            is_right_justified,
        }
    }

    /// Returns where the caret is afterwards.
    pub fn apply(mut self, edit: Edit) -> Result<Caret, Refusal> {
        let length = self.text.len();
        self.text.resize(length.max(self.index), ' ');
        match edit {
            Edit::Overwrite(c) if self.index < self.text.len() => {
                self.text[self.index] = c;
                self.index += 1;
            }
            Edit::Overwrite(_) | Edit::Insert(_) if self.text.len() == self.cells.len() => {
                return Err(Refusal::FieldFull);
            }
            Edit::Overwrite(c) | Edit::Insert(c) => {
                self.text.insert(self.index, c);
                self.index += 1;
            }
            Edit::Backspace if self.index > 0 => {
                self.index -= 1;
                self.text.remove(self.index);
            }
            Edit::Delete if self.index < length => {
                self.text.remove(self.index);
            }
            Edit::Clear => {
                self.text.clear();
                self.index = 0;
            }
            Edit::ToEnd => return Ok(self.caret_at(self.screen.end_of_text(self.cells.clone()))),
            Edit::Backspace | Edit::Delete => return Ok(self.caret),
        }
        Ok(self.write())
    }

    fn write(&mut self) -> Caret {
        let padding = self.cells.len() - self.text.len();
        let indent = if self.is_right_justified { padding } else { 0 };
        let mut characters = vec![' '; indent];
        characters.extend(&self.text);
        characters.resize(self.cells.len(), ' ');
        self.screen.type_in(self.cells.clone(), &characters);
        self.caret_at(self.cells.start + indent + self.index)
    }

    fn caret_at(&self, place: usize) -> Caret {
        Caret {
            cell: place.min(self.cells.end - 1),
            is_past_end: place >= self.cells.end,
        }
    }
}
