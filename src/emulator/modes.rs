//! Modes, margins, the alternate screen, and resets.

use std::ops::Range;

use super::charsets::Charsets;
use super::function::{ErasedPart, Erasure, ModeSwitch};
use super::sgr::Pen;
use super::state::{Buffer, Emulator, Modes, SavedCursor};
use super::tab_stops::TabStops;
use crate::base::Emulation;

const INSERT: u16 = 4;
const NEW_LINE: u16 = 20;

const CURSOR_KEYS: u16 = 1;
const ANSI: u16 = 2;
const ORIGIN: u16 = 6;
const AUTOWRAP: u16 = 7;
const CURSOR_VISIBLE: u16 = 25;
const REVERSE_WRAP: u16 = 45;
const ALTERNATE_SCREEN: u16 = 47;
const LEFT_RIGHT_MARGINS: u16 = 69;
/// Clears the alternate screen on leaving it.
const ALTERNATE_SCREEN_CLEARED: u16 = 1047;
const SAVED_CURSOR: u16 = 1048;
/// Saves the cursor, and clears the alternate screen on entering it.
const ALTERNATE_SCREEN_SAVING: u16 = 1049;
const BRACKETED_PASTE: u16 = 2004;

pub fn is_about_alternate_screen(mode: u16) -> bool {
    matches!(
        mode,
        ALTERNATE_SCREEN | ALTERNATE_SCREEN_CLEARED | ALTERNATE_SCREEN_SAVING
    )
}

impl Emulator {
    pub(super) fn switch_ansi_modes(&mut self, switch: ModeSwitch, modes: &[u16]) {
        for &mode in modes {
            match mode {
                INSERT => self.modes.inserts = switch == ModeSwitch::Set,
                NEW_LINE => self.modes.is_new_line = switch == ModeSwitch::Set,
                _ => {}
            }
        }
    }

    pub(super) fn switch_dec_modes(&mut self, switch: ModeSwitch, modes: &[u16]) {
        for &mode in modes {
            self.switch_dec_mode(switch, mode);
        }
    }

    fn switch_dec_mode(&mut self, switch: ModeSwitch, mode: u16) {
        let is_set = switch == ModeSwitch::Set;
        match mode {
            ANSI if !is_set && self.emulation == Emulation::Xterm => self.emulate(Emulation::Vt52),
            ORIGIN => {
                self.modes.is_origin = is_set;
                self.move_to(0, 0);
            }
            CURSOR_KEYS => self.modes.has_application_cursor_keys = is_set,
            BRACKETED_PASTE => self.modes.brackets_paste = is_set,
            AUTOWRAP => self.modes.wraps = is_set,
            CURSOR_VISIBLE => self.modes.shows_cursor = is_set,
            REVERSE_WRAP => self.modes.wraps_backwards = is_set,
            LEFT_RIGHT_MARGINS => {
                self.modes.has_margin_columns = is_set;
                if !is_set {
                    self.margin_columns = 0..self.width;
                }
            }
            SAVED_CURSOR if is_set => self.save_cursor(),
            SAVED_CURSOR => self.restore_cursor(),
            ALTERNATE_SCREEN_CLEARED if !is_set && self.is_alternate => {
                self.erase_in_display(ErasedPart::All, Erasure::Everything);
                self.use_alternate_screen(switch);
            }
            ALTERNATE_SCREEN | ALTERNATE_SCREEN_CLEARED => self.use_alternate_screen(switch),
            ALTERNATE_SCREEN_SAVING if is_set => {
                self.save_cursor();
                self.use_alternate_screen(switch);
                self.erase_in_display(ErasedPart::All, Erasure::Everything);
            }
            ALTERNATE_SCREEN_SAVING => {
                self.use_alternate_screen(switch);
                self.restore_cursor();
            }
            _ => {}
        }
    }

    fn use_alternate_screen(&mut self, switch: ModeSwitch) {
        if self.is_alternate != (switch == ModeSwitch::Set) {
            self.is_alternate = !self.is_alternate;
            std::mem::swap(&mut self.buffer, &mut self.other_buffer);
            self.unpack();
        }
    }

    pub fn emulate(&mut self, emulation: Emulation) {
        self.emulation = emulation;
        self.charsets = Charsets::default();
    }

    pub(super) fn set_margin_rows(&mut self, top: usize, bottom: usize) {
        if let Some(rows) = margins(top, bottom, self.height) {
            self.margin_rows = rows;
            self.move_to(0, 0);
        }
    }

    pub(super) fn set_margin_columns(&mut self, left: usize, right: usize) {
        if !self.modes.has_margin_columns {
            self.save_cursor();
        } else if let Some(columns) = margins(left, right, self.width) {
            self.margin_columns = columns;
            self.move_to(0, 0);
        }
    }

    pub(super) fn reset_margins(&mut self) {
        self.margin_rows = 0..self.height;
        self.margin_columns = 0..self.width;
    }

    pub(super) fn soft_reset(&mut self) {
        self.modes = Modes {
            is_new_line: self.modes.is_new_line,
            ..Modes::default()
        };
        self.pen = Pen::default();
        self.charsets = Charsets::default();
        self.buffer.saved = SavedCursor::default();
        self.buffer.saved.cursor.is_wrap_pending = self.cursor.is_wrap_pending;
        self.reset_margins();
    }

    pub(super) fn full_reset(&mut self) {
        self.use_alternate_screen(ModeSwitch::Reset);
        self.buffer = Buffer::default();
        self.unpack();
        self.soft_reset();
        self.modes = Modes::default();
        self.tab_stops = TabStops::default();
        self.move_to(0, 0);
        self.save_cursor();
    }
}

/// `first` and `last` count from 1. `None` unless they enclose at least two rows or columns.
fn margins(first: usize, last: usize, length: usize) -> Option<Range<usize>> {
    let end = if last == 0 { length } else { last.min(length) };
    let margins = first.saturating_sub(1)..end;
    (margins.len() > 1).then_some(margins)
}
