//! What a function is about to take off the screen, so that it can be kept first.

use std::ops::Range;

use super::function::{ErasedPart, Function, ModeSwitch};
use super::modes::is_about_alternate_screen;
use super::printing::Glyphs;
use super::state::Emulator;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// The cursor is put somewhere, by address or by rows.
    Jump,
    /// The cursor leaves its line, which may scroll a row away.
    LineFeed {
        departing: Range<usize>,
    },
    Scroll {
        departing: Range<usize>,
    },
    /// Cells of the cursor's row are erased or written over.
    Overwrite {
        columns: Range<usize>,
    },
    /// These rows are erased or shifted, and so are cells of the cursor's row.
    Erase {
        rows: Range<usize>,
        columns: Range<usize>,
    },
    Clear,
    /// The alternate screen is entered, or left.
    Swap(ModeSwitch),
}

impl Emulator {
    #[inline(always)]
    pub fn effect_of(&self, function: Function<'_>) -> Effect {
        let (x, y) = (self.cursor.x, self.cursor.y);
        let margins = self.margin_rows.clone();
        let is_at_home = x == 0 && y == 0;
        match function {
            Function::LineFeed | Function::Index | Function::NextLine => Effect::LineFeed {
                departing: self.departing_at_index(),
            },
            Function::ReverseIndex if self.reverse_index_scrolls() => self.down(margins, 1),
            Function::ScrollUp(count) => self.up(margins, count),
            Function::ScrollDown(count) => self.down(margins, count),
            Function::DeleteLines(count) if self.is_within_margins() => {
                self.up(y..margins.end, count)
            }
            Function::InsertLines(count) if self.is_within_margins() => {
                self.down(y..margins.end, count)
            }
            Function::EraseInDisplay(ErasedPart::ToEnd, _) if is_at_home => Effect::Clear,
            Function::EraseInDisplay(ErasedPart::All, _)
            | Function::ClearAndHome
            | Function::AlignmentPattern
            | Function::FullReset => Effect::Clear,
            Function::EraseInDisplay(extent, _) => Effect::Erase {
                rows: self.other_rows_of(extent),
                columns: self.columns_of(extent),
            },
            Function::InsertColumns(_)
            | Function::DeleteColumns(_)
            | Function::ScrollLeft(_)
            | Function::ScrollRight(_) => self.shifting(margins),
            Function::EraseInLine(extent, _) => Effect::Overwrite {
                columns: self.columns_of(extent),
            },
            Function::EraseCharacters(count) => Effect::Overwrite {
                columns: x..x + count,
            },
            Function::InsertCharacters(_) | Function::DeleteCharacters(_) => Effect::Overwrite {
                columns: x..self.width,
            },
            Function::DecModes(switch, modes) => self.effect_of_modes(switch, modes),
            Function::ReverseIndex
            | Function::Up(_)
            | Function::Down(_)
            | Function::LinesUp(_)
            | Function::LinesDown(_)
            | Function::ToPosition { .. }
            | Function::ToRow(_)
            | Function::RowsForward(_)
            | Function::RestoreCursor
            | Function::TopAndBottomMargins(..) => Effect::Jump,
            _ => Effect::None,
        }
    }

    pub fn effect_of_wrap(&self) -> Effect {
        match self.departing_at_index() {
            departing if departing.is_empty() => Effect::None,
            departing => Effect::Scroll { departing },
        }
    }

    pub fn effect_of_writing(&self, glyphs: Glyphs<'_>) -> Effect {
        if self.cursor.x >= self.buffer.rows[self.cursor.y].length() {
            return Effect::None;
        }
        Effect::Overwrite {
            columns: self.columns_for(glyphs),
        }
    }

    fn effect_of_modes(&self, switch: ModeSwitch, modes: &[u16]) -> Effect {
        if !modes.iter().copied().any(is_about_alternate_screen) {
            Effect::None
        } else if self.is_alternate != (switch == ModeSwitch::Set) {
            Effect::Swap(switch)
        } else if self.is_alternate {
            Effect::Clear
        } else {
            Effect::Jump
        }
    }

    fn departing_at_index(&self) -> Range<usize> {
        let top = self.margin_rows.start;
        top..top + usize::from(self.index_scrolls())
    }

    fn up(&self, rows: Range<usize>, count: usize) -> Effect {
        let departing = rows.start..rows.end.min(rows.start + count);
        Effect::Scroll { departing }
    }

    fn down(&self, rows: Range<usize>, count: usize) -> Effect {
        let departing = rows.end - count.min(rows.len())..rows.end;
        Effect::Scroll { departing }
    }

    fn shifting(&self, rows: Range<usize>) -> Effect {
        Effect::Erase {
            rows,
            columns: 0..0,
        }
    }
}
