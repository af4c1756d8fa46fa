//! An ordinary terminal's screen: avt, with a warning before anything unseen is lost.

use std::borrow::Cow;
use std::ops::Range;

use avt::ansi::{DecMode, EdScope, Function};
use unicode_width::UnicodeWidthChar;

use super::clusters::Clusters;
use super::emulator::Emulator;
use super::escapes::Escapes;
use super::transcript::Transcript;
use super::watcher::{Loss, Watcher};
use crate::base::Size;
use crate::screen::Picture;
use crate::secrets::Redactor;

/// When avt reflows a row into many narrow ones, each keeps the old width's memory. Past this many
/// cells, we crop.
const REFLOW_CELLS: usize = 1_000_000;

#[derive(Clone)]
pub struct VtScreen {
    escapes: Escapes,
    grid: Grid,
}

/// All that the parsed functions act on.
#[derive(Clone)]
struct Grid {
    emulator: Emulator,
    clusters: Clusters,
    transcript: Transcript,
    size: Size,
    /// Either screen may still have rows this wide, and this many.
    largest: Size,
    /// The rows that scroll.
    margins: Range<usize>,
    /// For each row, whether it has been written since the last picture.
    unseen: Vec<bool>,
    is_changed: bool,
    /// Bytes of text, in the present write.
    printed: usize,
}

impl VtScreen {
    pub fn new(size: Size, redactor: Redactor) -> VtScreen {
        let rows = usize::from(size.height);
        let grid = Grid {
            emulator: Emulator::new(size),
            clusters: Clusters::default(),
            transcript: Transcript::default(),
            size,
            largest: size,
            margins: 0..rows,
            unseen: vec![false; rows],
            is_changed: false,
            printed: 0,
        };
        VtScreen {
            escapes: Escapes::new(redactor),
            grid,
        }
    }

    pub fn size(&self) -> Size {
        self.grid.size
    }

    /// Returns how many bytes of text were printed.
    pub fn write(&mut self, text: &str, watcher: &mut dyn Watcher) -> usize {
        self.escapes
            .parse(text, |function| self.grid.execute(function, watcher));
        std::mem::take(&mut self.grid.printed)
    }

    pub fn resize(&mut self, size: Size) {
        let grid = &mut self.grid;
        let rows = usize::from(size.height);
        grid.largest.width = grid.largest.width.max(size.width);
        grid.largest.height = grid.largest.height.max(size.height);
        let rows_from_each = usize::from(grid.largest.width / size.width);
        if grid.largest.cells() * rows_from_each > REFLOW_CELLS {
            grid.crop(size);
        } else {
            grid.emulator.terminal().resize(size.width.into(), rows);
        }
        grid.size = size;
        grid.margins = 0..rows;
        grid.unseen = vec![false; rows];
        grid.is_changed = true;
    }

    /// The picture, if anything has happened since the last one was taken.
    pub fn take_picture(&mut self) -> Option<Picture> {
        self.grid.take_picture()
    }

    pub fn picture(&mut self) -> Picture {
        self.grid.picture()
    }

    /// Adds the line that the cursor is on to the transcript, unless it is empty.
    pub fn finish_line(&mut self, watcher: &mut dyn Watcher) {
        self.grid.finish_line(watcher);
    }

    pub fn pack(&mut self) {
        self.grid.emulator.pack();
    }

    pub fn footprint(&self) -> usize {
        self.grid.emulator.footprint()
    }
}

impl Grid {
    fn picture(&mut self) -> Picture {
        self.emulator.picture(&self.clusters)
    }

    fn take_picture(&mut self) -> Option<Picture> {
        self.unseen.fill(false);
        if !self.is_changed {
            return None;
        }
        self.is_changed = false;
        Some(self.picture())
    }

    /// Starts a new screen with the plain text that fits, down to the cursor's row.
    fn crop(&mut self, size: Size) {
        let picture = self.picture();
        let top = (picture.cursor.y + 1).saturating_sub(size.height);
        let rows: Vec<String> = (top..=picture.cursor.y)
            .map(|y| picture.line(y).chars().take(size.width.into()).collect())
            .collect();
        self.emulator = Emulator::new(size);
        self.largest = size;
        self.emulator.terminal().feed(rows.join("\r\n").as_str());
    }

    fn execute(&mut self, function: Function<'_>, watcher: &mut dyn Watcher) {
        match function {
            Function::Print(text) => self.print(&text, watcher),
            Function::Rep(times) => self.repeat(count(times), watcher),
            _ => {
                self.foresee(&function, watcher);
                self.emulator.terminal().execute(function);
                self.is_changed = true;
            }
        }
    }

    /// Tells the watcher of what the function is about to lose, and follows the margins.
    fn foresee(&mut self, function: &Function<'_>, watcher: &mut dyn Watcher) {
        let cursor = self.emulator.terminal().cursor();
        let margins = self.margins.clone();
        let rows = self.unseen.len();
        match *function {
            Function::Lf | Function::Nel => {
                if let Some(line) = self.take_line(watcher) {
                    watcher.line(&line);
                }
                if cursor.row + 1 == margins.end {
                    self.scroll_up(margins, 1, watcher);
                }
            }
            Function::Ri if cursor.row == margins.start => self.scroll_down(margins, 1, watcher),
            Function::Su(lines) => self.scroll_up(margins, count(lines), watcher),
            Function::Sd(lines) => self.scroll_down(margins, count(lines), watcher),
            Function::Dl(lines) if margins.contains(&cursor.row) => {
                self.scroll_up(cursor.row..margins.end, count(lines), watcher);
            }
            Function::Il(lines) if margins.contains(&cursor.row) => {
                self.scroll_down(cursor.row..margins.end, count(lines), watcher);
            }
            Function::Decstbm(top, bottom) => {
                let bottom = if bottom == 0 { rows } else { bottom.into() };
                let wanted = count(top) - 1..bottom;
                if wanted.len() > 1 && wanted.end <= rows {
                    self.margins = wanted;
                }
            }
            Function::Decstr => self.margins = 0..rows,
            Function::Ris => {
                self.clear(watcher);
                self.margins = 0..rows;
            }
            Function::Ed(EdScope::All | EdScope::ScrollAll) | Function::Decaln => {
                self.clear(watcher)
            }
            Function::Ed(EdScope::Below) if cursor.col == 0 && cursor.row == 0 => {
                self.clear(watcher)
            }
            Function::Ed(EdScope::Below) => self.lose_rows(cursor.row + 1..rows, watcher),
            Function::Ed(EdScope::Above) => self.lose_rows(0..cursor.row, watcher),
            Function::Decset(ref modes) if modes.as_slice().iter().any(swaps_screens) => {
                self.clear(watcher);
                if watcher.wants_lines() {
                    watcher.line("[a full-screen program runs]");
                }
            }
            Function::Decrst(ref modes) if modes.as_slice().iter().any(swaps_screens) => {
                self.clear(watcher)
            }
            _ => {}
        }
    }

    /// Prints no more than the rest of a row at a time, since each wrap may scroll.
    fn print(&mut self, mut text: &str, watcher: &mut dyn Watcher) {
        self.printed += text.len();
        let width = usize::from(self.size.width);
        while let Some(first) = text.chars().next() {
            if first.width() == Some(0) {
                self.combine(first);
                text = &text[first.len_utf8()..];
                continue;
            }
            let cursor = self.emulator.terminal().cursor();
            let columns = if first.width() == Some(2) { 2 } else { 1 };
            let wraps = cursor.col + columns > width;
            if wraps && cursor.row + 1 == self.margins.end {
                self.scroll_up(self.margins.clone(), 1, watcher);
            }
            let room = if wraps { width } else { width - cursor.col };
            let ascii = text.bytes().take(room).take_while(u8::is_ascii).count();
            let (piece, rest) = text.split_at(ascii.max(first.len_utf8()));
            let terminal = self.emulator.terminal();
            terminal.execute(Function::Print(Cow::Borrowed(piece)));
            self.unseen[terminal.cursor().row] = true;
            self.is_changed = true;
            text = rest;
        }
    }

    /// REP: prints the character before the cursor again.
    fn repeat(&mut self, times: usize, watcher: &mut dyn Watcher) {
        let terminal = self.emulator.terminal();
        let cursor = terminal.cursor();
        let Some(row) = terminal.screen().row(cursor.row) else {
            return;
        };
        let before = &row.cells()[..cursor.col.min(row.len())];
        if let Some(cell) = before.iter().rfind(|cell| cell.width() > 0) {
            // More than a screenful would look the same.
            let text = cell.char().to_string().repeat(times.min(self.size.cells()));
            self.print(&text, watcher);
        }
    }

    /// Adds a mark to the character before the cursor.
    fn combine(&mut self, mark: char) {
        let terminal = self.emulator.terminal();
        let cursor = terminal.cursor();
        if cursor.col > 0
            && let Some(row) = terminal.screen().row(cursor.row)
            && let Some(base) = row.cells().get(cursor.col - 1)
            && base.width() == 1
            && let Some(cluster) = self.clusters.combine(base.char(), mark)
        {
            // CHA counts from 1, so this is one step back.
            terminal.execute(Function::Cha(cursor.col as u16));
            terminal.execute(Function::Print(cluster.to_string().into()));
            self.is_changed = true;
        }
    }

    fn scroll_up(&mut self, rows: Range<usize>, by: usize, watcher: &mut dyn Watcher) {
        let by = by.min(rows.len());
        self.lose_rows(rows.start..rows.start + by, watcher);
        if watcher.wants_lines()
            && rows.start == 0
            && let Some(line) = self.transcript.before_scroll(self.emulator.terminal())
        {
            watcher.line(&line);
        }
        self.unseen[rows].rotate_left(by);
    }

    fn scroll_down(&mut self, rows: Range<usize>, by: usize, watcher: &mut dyn Watcher) {
        let by = by.min(rows.len());
        self.lose_rows(rows.end - by..rows.end, watcher);
        self.unseen[rows].rotate_right(by);
    }

    fn lose_rows(&mut self, rows: Range<usize>, watcher: &mut dyn Watcher) {
        if self.unseen[rows].contains(&true) {
            self.lose(Loss::Scroll, watcher);
        }
    }

    fn clear(&mut self, watcher: &mut dyn Watcher) {
        self.finish_line(watcher);
        self.lose(Loss::Clear, watcher);
    }

    fn lose(&mut self, loss: Loss, watcher: &mut dyn Watcher) {
        let before = if watcher.wants_pictures() {
            self.take_picture()
        } else {
            None
        };
        watcher.losing(loss, before);
    }

    fn finish_line(&mut self, watcher: &mut dyn Watcher) {
        if let Some(line) = self.take_line(watcher)
            && !line.is_empty()
        {
            watcher.line(&line);
        }
    }

    fn take_line(&mut self, watcher: &dyn Watcher) -> Option<String> {
        if !watcher.wants_lines() {
            return None;
        }
        self.transcript
            .take_line(self.emulator.terminal(), &self.clusters)
    }
}

/// A parameter of 0 means 1.
fn count(parameter: u16) -> usize {
    usize::from(parameter.max(1))
}

fn swaps_screens(mode: &DecMode) -> bool {
    matches!(
        mode,
        DecMode::AltScreenBuffer | DecMode::SaveCursorAltScreenBuffer
    )
}
