//! One cell of the screen.

use crate::screen::Style;

/// Stands in the second cell of a wide character.
pub const SECOND_HALF: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub style: Style,
    /// From selective erasing.
    pub is_protected: bool,
}

impl Default for Cell {
    fn default() -> Cell {
        Cell {
            character: ' ',
            style: Style::default(),
            is_protected: false,
        }
    }
}
