//! A field of a form, on any terminal. Cells are counted in reading order.

use std::ops::Range;

use crate::base::Protection;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FieldFlags: u16 {
        /// The terminal does not show its contents.
        const HIDDEN = 1;
        const BLINKING = 1 << 1;
        const REVERSE_VIDEO = 1 << 2;
        const UNDERLINED = 1 << 3;
        const RIGHT_JUSTIFIED = 1 << 4;
        /// It is sent back, whether or not the user changes it.
        const MODIFIED = 1 << 5;
        const SELECTABLE = 1 << 6;
        /// A value that is moved to its right edge has zeros before it.
        const ZERO_FILLED = 1 << 7;
        /// Its last cell is for a number's minus.
        const SIGNED = 1 << 8;
        /// The terminal makes capitals of what is typed.
        const UPPER_CASE = 1 << 9;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    start: u32,
    end: u32,
    pub protection: Protection,
    /// From 0 to 7, where 1 is normal.
    pub intensity: u8,
    pub flags: FieldFlags,
    /// Its name, if the host has given it one.
    pub color: Option<&'static str>,
}

impl Field {
    /// A visible field that takes any input.
    pub fn plain(cells: Range<usize>) -> Field {
        Field {
            start: cells.start as u32,
            end: cells.end as u32,
            protection: Protection::None,
            intensity: 1,
            flags: FieldFlags::empty(),
            color: None,
        }
    }

    /// A field like this one, in other cells.
    pub fn moved_to(&self, cells: Range<usize>) -> Field {
        Field {
            start: cells.start as u32,
            end: cells.end as u32,
            ..*self
        }
    }

    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// Past the last cell, for a field that goes on at the top of the screen.
    pub fn end(&self) -> usize {
        self.end as usize
    }

    pub fn cells(&self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn has(&self, flag: FieldFlags) -> bool {
        self.flags.contains(flag)
    }

    pub fn is_hidden(&self) -> bool {
        self.has(FieldFlags::HIDDEN)
    }

    pub fn is_protected(&self) -> bool {
        self.protection == Protection::Protected
    }

    pub fn takes_input(&self) -> bool {
        !self.is_protected() && self.start < self.end
    }
}

/// Whether the host only shows with this character that a field is empty.
pub fn is_filling(c: char) -> bool {
    matches!(c, ' ' | '_' | '.')
}
