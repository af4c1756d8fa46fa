//! Characters that each take a cell, and where their bytes are.

use std::ops::Range;

pub const BELL: char = '\x07';
/// What a terminal sends for a character that no field may hold.
pub const STAND_IN: char = '?';

/// The characters of data or of a REPEAT. They are gone through more than once.
pub trait Characters: ExactSizeIterator<Item = char> + Clone {}

impl<I: ExactSizeIterator<Item = char> + Clone> Characters for I {}

#[derive(Clone)]
pub struct ReceivedText<C> {
    pub characters: C,
    /// In the event's body. There is a byte for each character, or else all are the same one.
    pub bytes: Range<usize>,
}

impl<C: Characters> ReceivedText<C> {
    pub fn len(&self) -> usize {
        self.characters.len()
    }

    /// Where the characters with these indices are.
    pub fn bytes_of(&self, indices: Range<usize>) -> Range<usize> {
        if self.bytes.len() == self.len() {
            self.bytes.start + indices.start..self.bytes.start + indices.end
        } else {
            self.bytes.clone()
        }
    }
}

/// What RFC 1043 allows in a field: printable ASCII, and BEL (section 5, "Form response").
pub fn is_field_character(c: char) -> bool {
    matches!(c, ' '..='~' | BELL)
}

/// What a terminal sends for a cell. Only the application can have written what no field may hold.
pub fn field_byte(c: char) -> u8 {
    (if is_field_character(c) { c } else { STAND_IN }) as u8
}
