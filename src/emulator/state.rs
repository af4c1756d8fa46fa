//! All that control functions act on, and which part carries out each.

use std::ops::Range;

use super::cell::Cell;
use super::charsets::Charsets;
use super::clusters::Clusters;
use super::function::{ErasedPart, Erasure, Function, ModeSwitch};
use super::packing::PackedRows;
use super::row::{Row, RowEnds};
use super::sgr::Pen;
use super::tab_stops::TabStops;
use crate::base::{Emulation, Size, Time};
use crate::screen::Style;

/// What becomes of text that is written with SGR 8, which hides passwords on some systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concealed {
    Blanked,
    Shown,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub x: usize,
    pub y: usize,
    /// Whether a character has been written in the last column, so that the next one wraps.
    pub is_wrap_pending: bool,
}

/// What DECSC saves.
#[derive(Clone, Copy, Debug, Default)]
pub struct SavedCursor {
    pub cursor: Cursor,
    pub pen: Pen,
    pub charsets: Charsets,
    pub is_origin_mode: bool,
}

/// The normal screen, or the alternate one.
#[derive(Clone, Debug, Default)]
pub struct Buffer {
    /// Empty while the buffer is packed, as it is before its first use.
    pub rows: Vec<Row>,
    pub packed: PackedRows,
    pub saved: SavedCursor,
}

impl Buffer {
    pub(super) fn pack(&mut self) {
        self.packed.add_rows(std::mem::take(&mut self.rows));
    }

    pub(super) fn unpack(&mut self, height: usize) {
        if self.rows.is_empty() {
            self.rows = std::mem::take(&mut self.packed).into_rows(height);
        }
    }

    /// Counts the rows as full, so that it need not look at each.
    fn footprint(&self, width: usize) -> usize {
        self.packed.footprint() + self.rows.len() * (size_of::<Row>() + width * size_of::<Cell>())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pub inserts: bool,
    pub is_new_line: bool,
    pub is_origin: bool,
    pub wraps: bool,
    pub wraps_backwards: bool,
    pub shows_cursor: bool,
    pub has_margin_columns: bool,
    pub has_application_cursor_keys: bool,
    pub brackets_paste: bool,
}

impl Default for Modes {
    fn default() -> Modes {
        Modes {
            inserts: false,
            is_new_line: false,
            is_origin: false,
            wraps: true,
            wraps_backwards: false,
            shows_cursor: true,
            has_margin_columns: false,
            has_application_cursor_keys: false,
            brackets_paste: false,
        }
    }
}

#[derive(Clone)]
pub struct Emulator {
    /// The time that changed rows are given.
    pub now: Time,
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) buffer: Buffer,
    pub(super) other_buffer: Buffer,
    pub(super) is_alternate: bool,
    pub(super) cursor: Cursor,
    pub(super) pen: Pen,
    pub(super) charsets: Charsets,
    /// The rows and the columns that scroll.
    pub(super) margin_rows: Range<usize>,
    pub(super) margin_columns: Range<usize>,
    pub(super) tab_stops: TabStops,
    pub(super) modes: Modes,
    pub(super) emulation: Emulation,
    pub(super) clusters: Clusters,
    pub(super) concealed: Concealed,
    /// What REP repeats: the character just printed, if nothing else has come since.
    pub(super) repeatable: Option<char>,
    pub(super) row_ends: RowEnds,
}

impl Emulator {
    /// It starts out packed.
    pub fn new(size: Size, concealed: Concealed) -> Emulator {
        let width = usize::from(size.width);
        let height = usize::from(size.height);
        Emulator {
            now: Time::default(),
            width,
            height,
            buffer: Buffer::default(),
            other_buffer: Buffer::default(),
            is_alternate: false,
            cursor: Cursor::default(),
            pen: Pen::default(),
            charsets: Charsets::default(),
            margin_rows: 0..height,
            margin_columns: 0..width,
            tab_stops: TabStops::default(),
            modes: Modes::default(),
            emulation: Emulation::Xterm,
            clusters: Clusters::default(),
            concealed,
            repeatable: None,
            row_ends: RowEnds::default(),
        }
    }

    pub fn size(&self) -> Size {
        Size {
            width: self.width as u16,
            height: self.height as u16,
        }
    }

    pub fn emulation(&self) -> Emulation {
        self.emulation
    }

    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    pub fn modes(&self) -> Modes {
        self.modes
    }

    pub fn is_alternate(&self) -> bool {
        self.is_alternate
    }

    pub fn rows(&self) -> &[Row] {
        &self.buffer.rows
    }

    pub fn rows_mut(&mut self) -> &mut [Row] {
        &mut self.buffer.rows
    }

    /// Nothing but `unpack` may be called after this.
    pub fn pack(&mut self) {
        self.buffer.pack();
        self.other_buffer.pack();
    }

    pub fn unpack(&mut self) {
        self.buffer.unpack(self.height);
    }

    pub fn footprint(&self) -> usize {
        self.buffer.footprint(self.width) + self.other_buffer.footprint(self.width)
    }

    /// Exact where `footprint` is quick, and mostly far less.
    pub fn measured_footprint(&self) -> usize {
        let of_buffer = |buffer: &Buffer| {
            buffer.packed.footprint() + buffer.rows.iter().map(Row::footprint).sum::<usize>()
        };
        of_buffer(&self.buffer) + of_buffer(&self.other_buffer)
    }

    /// A row that is about to change.
    pub(super) fn changing_row(&mut self, y: usize) -> &mut Row {
        let row = &mut self.buffer.rows[y];
        row.note_change(self.now);
        row
    }

    /// An erased cell keeps the pen's background.
    pub(super) fn blank(&self) -> Cell {
        let style = Style {
            background: self.pen.style.background,
            ..Style::default()
        };
        Cell {
            style,
            ..Cell::default()
        }
    }

    /// Text goes through `printing`, a row at a time, and is passed over here.
    #[inline(always)]
    pub fn execute(&mut self, function: Function<'_>) {
        self.repeatable = None;
        match function {
            Function::Print(_) | Function::PrintAscii(_) | Function::Repeat(_) => {}
            Function::ReportCursor
            | Function::ReportStatus
            | Function::Identify
            | Function::Resize(_)
            | Function::StartPrinting
            | Function::StringText
            | Function::Other => {}
            Function::Backspace => self.move_left(1),
            Function::CarriageReturn => {
                self.note_return();
                self.carriage_return();
            }
            Function::LineFeed if !self.modes.is_new_line => {
                self.note_line_feed();
                self.index();
            }
            Function::Index => self.index(),
            Function::LineFeed | Function::NextLine => {
                self.index();
                self.carriage_return();
            }
            Function::ReverseIndex => self.reverse_index(),
            Function::Up(count) => self.move_up(count),
            Function::Down(count) => self.move_down(count),
            Function::Left(count) => self.move_left(count),
            Function::Right(count) => self.move_right(count),
            Function::LinesUp(count) => {
                self.move_up(count);
                self.carriage_return();
            }
            Function::LinesDown(count) => {
                self.move_down(count);
                self.carriage_return();
            }
            Function::ToPosition { row, column } => self.move_to(row, column),
            Function::ToColumn(column) => self.move_to(self.row_address(), column),
            Function::ToRow(row) => self.move_to(row, self.column_address()),
            Function::ColumnsForward(count) => {
                self.move_to(self.row_address(), self.column_address() + count);
            }
            Function::RowsForward(count) => {
                self.move_to(self.row_address() + count, self.column_address());
            }
            Function::Tab(count) => self.tab(count),
            Function::BackTab(count) => self.back_tab(count),
            Function::SetTabStop => self.tab_stops.set(self.cursor.x, ModeSwitch::Set),
            Function::ClearTabStop => self.tab_stops.set(self.cursor.x, ModeSwitch::Reset),
            Function::ClearTabStops => self.tab_stops.clear(),
            Function::SaveCursor => self.save_cursor(),
            Function::RestoreCursor => self.restore_cursor(),
            Function::EraseInDisplay(extent, erasure) => self.erase_in_display(extent, erasure),
            Function::EraseInLine(extent, erasure) => self.erase_in_line(extent, erasure),
            Function::ClearAndHome => {
                self.erase_in_display(ErasedPart::All, Erasure::Everything);
                self.move_to(0, 0);
            }
            Function::EraseCharacters(count) => self.erase_characters(count),
            Function::InsertCharacters(count) => self.insert_characters(count),
            Function::DeleteCharacters(count) => self.delete_characters(count),
            Function::InsertLines(count) => self.insert_lines(count),
            Function::DeleteLines(count) => self.delete_lines(count),
            Function::InsertColumns(count) => self.insert_columns(self.cursor.x, count),
            Function::DeleteColumns(count) => self.delete_columns(self.cursor.x, count),
            Function::ScrollUp(count) => self.scroll_up(self.margin_rows.clone(), count),
            Function::ScrollDown(count) => self.scroll_down(self.margin_rows.clone(), count),
            Function::ScrollLeft(count) => self.delete_columns(self.margin_columns.start, count),
            Function::ScrollRight(count) => self.insert_columns(self.margin_columns.start, count),
            Function::BackIndex => self.back_index(),
            Function::ForwardIndex => self.forward_index(),
            Function::AlignmentPattern => self.fill_with_pattern(),
            Function::TopAndBottomMargins(top, bottom) => self.set_margin_rows(top, bottom),
            Function::LeftAndRightMargins(left, right) => self.set_margin_columns(left, right),
            Function::GraphicRendition(parameters) => self.pen.select(parameters),
            Function::Protect(switch) => self.pen.is_protecting = switch == ModeSwitch::Set,
            Function::AnsiModes(switch, modes) => self.switch_ansi_modes(switch, modes),
            Function::DecModes(switch, modes) => self.switch_dec_modes(switch, modes),
            Function::Designate(slot, charset) => self.charsets.slots[slot] = charset,
            Function::LockingShift(slot) => self.charsets.locked = slot as u8,
            Function::SingleShift(slot) => self.charsets.single = Some(slot as u8),
            Function::LeaveVt52 => self.emulate(Emulation::Xterm),
            Function::SoftReset => self.soft_reset(),
            Function::FullReset => self.full_reset(),
        }
    }

    /// Crops, as xterm does, and keeps the cursor's row on the screen.
    pub fn resize(&mut self, size: Size) {
        self.unpack();
        let width = usize::from(size.width);
        let height = usize::from(size.height);
        let above = (self.cursor.y + 1).saturating_sub(height);
        self.buffer.rows.drain(..above);
        self.cursor.y -= above;
        self.other_buffer.unpack(self.height);
        for rows in [&mut self.buffer.rows, &mut self.other_buffer.rows] {
            rows.resize(height, Row::default());
            for row in rows {
                row.crop(width);
            }
        }
        self.other_buffer.pack();
        if self.cursor.is_wrap_pending && width > self.width {
            self.cursor.x += 1;
        }
        self.cursor.is_wrap_pending &= width == self.width;
        self.cursor.x = self.cursor.x.min(width - 1);
        self.width = width;
        self.height = height;
        self.reset_margins();
    }
}

#[cfg(test)]
#[test]
fn packing_loses_nothing() {
    use super::Parser;

    let mut emulator = Emulator::new(Size::default(), Concealed::Shown);
    emulator.unpack();
    let mut parser = Parser::default();
    let mut output = "a\x1b[31m日b\x1b[44m\x1b[K\x1b[9;3Hc\x1b[?47h\x1b[1md";
    while let Some(function) = parser.next(&mut output, emulator.emulation()) {
        match function {
            Function::Print(text) | Function::PrintAscii(text) => emulator.print(text),
            _ => emulator.execute(function),
        }
    }
    let mut packed = emulator.clone();
    packed.pack();
    assert!(packed.footprint() < emulator.footprint() / 10);
    packed.unpack();
    for last_row in ["   d", "  c"] {
        assert_eq!(packed.picture(), emulator.picture());
        assert_eq!(packed.picture().line(8), last_row);
        for emulator in [&mut emulator, &mut packed] {
            emulator.execute(Function::DecModes(ModeSwitch::Reset, &[47]));
        }
    }
}
