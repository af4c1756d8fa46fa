//! Writes text, never more than the rest of a row at a time, since each wrap may scroll.

use std::ops::Range;

use super::cell::{Cell, SECOND_HALF};
use super::parameters::Parameters;
use super::sgr::CONCEAL;
use super::state::{Concealed, Cursor, Emulator};
use crate::base::{Emulation, ascii};
use crate::screen::{Style, columns_of};

/// Text that goes into the row at one stroke.
#[derive(Clone, Copy)]
pub enum Glyphs<'a> {
    Ascii(&'a str),
    One(char),
}

impl Glyphs<'_> {
    fn columns(self) -> usize {
        match self {
            Glyphs::Ascii(text) => text.len(),
            Glyphs::One(character) => columns_of(character).into(),
        }
    }
}

impl Emulator {
    /// Takes the next stroke off the front of `text`. `None` for the first half of a character.
    pub fn next_glyphs<'a>(&mut self, text: &mut &'a str) -> Option<Glyphs<'a>> {
        let bytes = text.as_bytes();
        let room = if self.cursor.is_wrap_pending {
            1
        } else {
            self.right_limit() - self.cursor.x
        };
        let fitting = &bytes[..room.min(bytes.len())];
        let length = ascii::printable_length(fitting);
        if length > 0 && self.charsets.is_plain() {
            let ascii;
            (ascii, *text) = text.split_at(length);
            self.repeatable = Some(bytes[length - 1].into());
            return Some(Glyphs::Ascii(ascii));
        }
        let mut characters = text.chars();
        let character = characters.next()?;
        *text = characters.as_str();
        self.repeatable = Some(character).filter(|&character| columns_of(character) > 0);
        self.charsets.translate(character).map(Glyphs::One)
    }

    /// A quicker way to write printable ASCII, where that only adds to the cursor's row and leaves
    /// room in it. Returns whether it did. Without it, `screens` runs 5% more instructions on shell
    /// traffic.
    #[inline(always)]
    pub fn try_append(&mut self, ascii: &str) -> bool {
        let Cursor { x, y, .. } = self.cursor;
        let end = x + ascii.len();
        let is_plain = self.charsets.is_plain() && !self.modes.inserts && !self.is_blanking();
        let fits = !self.cursor.is_wrap_pending && end < self.right_limit();
        if !is_plain || !fits || x < self.buffer.rows[y].length() {
            return false;
        }
        let look = self.pen_cell(' ');
        self.changing_row(y).write_ascii(x, ascii, look);
        self.cursor.x = end;
        self.repeatable = ascii.bytes().last().map(char::from);
        true
    }

    /// For a caller that need not know what the text takes off the screen.
    pub fn print(&mut self, mut text: &str) {
        while !text.is_empty() {
            let Some(glyphs) = self.next_glyphs(&mut text) else {
                continue;
            };
            if self.must_wrap_for(glyphs) {
                self.mark_wrap();
                self.wrap();
            }
            self.write(glyphs);
            if self.must_wrap_at_once() {
                self.wrap();
            }
        }
    }

    /// In place of SGR, for a screen whose colours nobody sees.
    pub fn follow_concealing(&mut self, parameters: &Parameters) {
        if self.pen.is_concealing || parameters.values().contains(&CONCEAL) {
            self.pen.select(parameters);
            self.pen.style = Style::default();
        }
    }

    pub fn is_concealing(&self) -> bool {
        self.pen.is_concealing
    }

    /// The text that REP stands for.
    pub fn repetition(&self, count: usize) -> String {
        // Whole rows beyond two screenfuls change nothing.
        let enough = 2 * self.width * self.height;
        let count = count.min(enough + count % self.width);
        let character = self.repeatable.into_iter();
        character.cycle().take(count).collect()
    }

    /// A second REP repeats nothing.
    pub fn end_repetition(&mut self) {
        self.repeatable = None;
    }

    /// Whether `wrap` is due before these are written.
    pub fn must_wrap_for(&self, glyphs: Glyphs<'_>) -> bool {
        let columns = glyphs.columns();
        let lacks_room = self.cursor.x + columns > self.right_limit();
        let wraps = self.modes.wraps && self.emulation != Emulation::Vt52;
        wraps && columns > 0 && (self.cursor.is_wrap_pending || lacks_room)
    }

    /// Whether `wrap` is due already, as it is on a BBS client once the row is full.
    pub fn must_wrap_at_once(&self) -> bool {
        self.cursor.is_wrap_pending && self.emulation == Emulation::AnsiBbs && self.modes.wraps
    }

    /// Notes that the cursor's line goes on in the next row.
    pub fn mark_wrap(&mut self) {
        // A picture made of full rows is no long line.
        self.buffer.rows[self.cursor.y].wraps = self.emulation != Emulation::AnsiBbs;
    }

    pub fn wrap(&mut self) {
        self.index();
        self.cursor.x = self.margin_columns.start;
    }

    /// The cells whose characters these replace.
    pub(super) fn columns_for(&self, glyphs: Glyphs<'_>) -> Range<usize> {
        self.cursor.x..self.cursor.x + glyphs.columns()
    }

    pub fn write(&mut self, glyphs: Glyphs<'_>) {
        let columns = self.columns_for(glyphs);
        let limit = self.right_limit();
        if let Glyphs::One(mark) = glyphs
            && columns.is_empty()
        {
            self.combine(mark);
            return;
        }
        if columns.end > limit {
            self.cursor.is_wrap_pending = false;
            return;
        }
        if self.modes.inserts {
            self.insert_characters(columns.len());
        }
        self.put_cells(glyphs, columns.clone());
        self.cursor.x = columns.end.min(limit - 1);
        self.cursor.is_wrap_pending = columns.end == limit;
    }

    fn put_cells(&mut self, glyphs: Glyphs<'_>, columns: Range<usize>) {
        let look = self.pen_cell(' ');
        let cell = |character| Cell { character, ..look };
        let is_blanked = self.is_blanking();
        let row = self.changing_row(self.cursor.y);
        match glyphs {
            _ if is_blanked => row.write(columns.start, columns.map(|_| cell(' '))),
            Glyphs::Ascii(text) => row.write_ascii(columns.start, text, look),
            Glyphs::One(character) => {
                let halves = [character, SECOND_HALF].into_iter().take(columns.len());
                row.write(columns.start, halves.map(cell));
            }
        }
    }

    fn pen_cell(&self, character: char) -> Cell {
        Cell {
            character,
            style: self.pen.style,
            is_protected: self.pen.is_protecting,
        }
    }

    fn is_blanking(&self) -> bool {
        self.pen.is_concealing && self.concealed == Concealed::Blanked
    }

    /// Adds a mark to the character before the cursor.
    fn combine(&mut self, mark: char) {
        let end = self.cells_before_cursor();
        if self.is_blanking() {
            return;
        }
        let row = &mut self.buffer.rows[self.cursor.y];
        let mut before = row.extend_to(end)[..end].iter_mut();
        if let Some(base) = before.rfind(|cell| cell.character != SECOND_HALF)
            && let Some(cluster) = self.clusters.combine(base.character, mark)
        {
            base.character = cluster;
            row.note_change(self.now);
        }
    }
}
