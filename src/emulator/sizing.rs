//! The size of a screen for which none, or only one side, was negotiated.

use std::collections::VecDeque;

use super::function::{Function, ModeSwitch};
use super::state::Emulator;
use crate::base::Size;
use crate::base::ascii::ESC;
use crate::decode::StatedSize;
use crate::screen::TerminalReport;

/// DECCOLM.
const WIDE_MODE: u16 = 3;
const WIDE_COLUMNS: u16 = 132;
/// A PC's console has this many, and its programs take that for granted.
const PC_ROWS: u16 = 25;
const MOST_REQUESTS: usize = 8;

/// Whether these bytes, from either side, may bear on the size.
pub fn may_show_size(bytes: &[u8]) -> bool {
    let is_hint = |sequence: &[u8]| {
        matches!(
            sequence,
            [b'6', b'n', ..]
                | [b'?', b'3', b'h', ..]
                | [b'8', b';', ..]
                | [b'2', b'5', b';' | b'H' | b'f' | b'd', ..]
                | [b';', b'2', b'5', b'r', ..]
                | [b'0' | b'1', b';', b'2', b'5', b'r', ..]
        )
    };
    may_have_hint(bytes)
        && memchr::memchr_iter(ESC, bytes)
            .any(|at| bytes[at + 1..].strip_prefix(b"[").is_some_and(is_hint))
}

/// A quick test that rules out the usual colours of a listing, such as `01;34m` and `0m`. It must
/// let every hint through.
fn may_have_hint(bytes: &[u8]) -> bool {
    // Without an early exit, the compiler tests many bytes at once.
    bytes.windows(4).fold(false, |is_found, window| {
        let (start, first, second) = (window[0], window[2], window[3]);
        let is_no_hint = (first <= b'4') & (first != b'2') & (second != b';');
        is_found | ((start == ESC) & !is_no_hint)
    })
}

/// What a function has to do with the size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bearing {
    None,
    MayResize,
    /// It also clears the screen, as a change of DECCOLM does.
    Clears,
}

#[derive(Clone, Debug, Default)]
pub struct Sizing {
    pub stated: StatedSize,
    /// By the terminal's own report, or at the server's request.
    reported: Option<Size>,
    /// Whether `take_excess` has yet to look at that.
    is_report_new: bool,
    is_wide: bool,
    has_pc_rows: bool,
    /// Whether the latest move of the cursor went as far right and down as a screen could be.
    is_in_corner: bool,
    /// For each unanswered request for the cursor's position, whether it was in that corner.
    requests: VecDeque<bool>,
}

impl Sizing {
    pub fn new(stated: StatedSize) -> Sizing {
        Sizing {
            stated,
            ..Sizing::default()
        }
    }

    pub fn size(&self) -> Size {
        self.wanted().limited()
    }

    /// Gives a newly reported size that is past the limits.
    pub fn take_excess(&mut self) -> Option<Size> {
        let is_new = std::mem::take(&mut self.is_report_new) && !self.stated.is_whole();
        if !is_new {
            return None;
        }
        let (wanted, size) = (self.wanted(), self.size());
        (wanted.width > size.width || wanted.height > size.height).then_some(wanted)
    }

    fn wanted(&self) -> Size {
        let mut size = self.reported.unwrap_or_default();
        if self.is_wide {
            size.width = WIDE_COLUMNS;
        }
        if self.has_pc_rows && self.reported.is_none() {
            size.height = PC_ROWS;
        }
        self.stated.or(size)
    }

    #[inline(always)]
    pub fn follow(&mut self, function: Function<'_>, emulator: &Emulator) -> Bearing {
        let is_far = |distance: usize| distance > WIDE_COLUMNS.into();
        let last_pc_row = usize::from(PC_ROWS) - 1;
        match function {
            Function::ToPosition { row, column } => {
                self.has_pc_rows |= row == last_pc_row;
                self.is_in_corner = row > last_pc_row && column >= Size::default().width.into();
            }
            Function::ToRow(row) => self.has_pc_rows |= row == last_pc_row,
            Function::TopAndBottomMargins(_, last) => self.has_pc_rows |= last == last_pc_row + 1,
            Function::Down(count) | Function::Right(count) => self.is_in_corner = is_far(count),
            Function::ReportCursor => {
                let (cursor, size) = (emulator.cursor(), emulator.size());
                let is_last =
                    (cursor.x + 1, cursor.y + 1) == (size.width.into(), size.height.into());
                if self.requests.len() == MOST_REQUESTS {
                    self.requests.pop_front();
                }
                self.requests.push_back(self.is_in_corner && is_last);
            }
            Function::Resize(size) => self.take_report(TerminalReport::Window(size)),
            Function::DecModes(switch, modes)
                if modes.contains(&WIDE_MODE) && self.stated.width.is_none() =>
            {
                self.is_wide = switch == ModeSwitch::Set;
                return Bearing::Clears;
            }
            _ => return Bearing::None,
        }
        Bearing::MayResize
    }

    pub fn take_report(&mut self, report: TerminalReport) {
        let present = self.size();
        let is_probe =
            matches!(report, TerminalReport::Cursor(_)) && self.requests.pop_front() == Some(true);
        let size = match report {
            TerminalReport::Window(size) => size,
            TerminalReport::Cursor(size) if is_probe => size,
            TerminalReport::Cursor(size)
                if size.width > present.width || size.height > present.height =>
            {
                Size {
                    width: size.width.max(present.width),
                    height: size.height.max(present.height),
                }
            }
            TerminalReport::Cursor(_) | TerminalReport::Other => return,
        };
        self.is_report_new = self.reported != Some(size);
        self.reported = Some(size);
        self.is_wide = false;
    }
}

#[cfg(test)]
#[test]
fn a_hint_is_found_among_colours() {
    let hints = [
        "6n",
        "?3h",
        "8;30;100t",
        "25;1H",
        "25d",
        ";25r",
        "0;25r",
        "1;25r",
    ];
    for padding in 0..40 {
        let listing = "x".repeat(padding) + "\x1b[01;34mbin\x1b[0m";
        assert!(!may_show_size(listing.as_bytes()));
        for hint in hints {
            let output = format!("{listing}\x1b[{hint}");
            assert!(may_show_size(output.as_bytes()), "{hint}");
        }
    }
}
