//! Screens and rows, as they are compared.

use crate::screen::Picture;

/// The line of the messages beside a screen.
const MESSAGE_LINE: usize = usize::MAX;

/// A screen with the messages beside it.
#[derive(Clone, Default)]
pub struct ComparedView {
    pub picture: Picture,
    pub messages: Vec<String>,
    /// How many rows of the session have scrolled away before it.
    pub top: usize,
    /// Whether it is a form that is on the screen now, so that its cursor counts.
    pub is_present_form: bool,
}

#[derive(Clone, Debug)]
pub struct ComparedRow {
    /// On the present screen. `None` if it has scrolled away, or is a message.
    pub y: Option<u16>,
    /// Where it has stood on a screen, for the regions that may differ.
    pub place: Option<u16>,
    /// Counted through the session, so that it stays the same as the row scrolls.
    pub line: usize,
    pub text: String,
}

impl ComparedView {
    pub fn row(&self, y: u16) -> ComparedRow {
        ComparedRow {
            y: Some(y),
            place: Some(y),
            line: self.top + usize::from(y),
            text: self.picture.line(y).into(),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = ComparedRow> {
        (0..self.picture.size.height).map(|y| self.row(y))
    }

    /// All of its messages. A message may come at any time, or not at all.
    pub fn message_row(&self) -> Option<ComparedRow> {
        let messages: Vec<_> = self
            .messages
            .iter()
            .map(|message| format!("message: {message}"))
            .collect();
        (!messages.is_empty()).then(|| ComparedRow {
            y: None,
            place: None,
            line: MESSAGE_LINE,
            text: messages.join(" "),
        })
    }

    /// Trimmed at its end.
    pub fn text_before_cursor(&self) -> String {
        let cursor = self.picture.cursor;
        let cells = self.picture.cells(cursor.y).into_iter();
        let text: String = cells
            .take(cursor.x.into())
            .filter_map(|cell| cell.character)
            .collect();
        text.trim_end().into()
    }
}
