//! An ordinary terminal's screen: avt, with a warning before anything unseen is lost.

mod clusters;
mod emulator;
mod escapes;

use std::borrow::Cow;
use std::ops::Range;

use avt::ScreenKind;
use avt::ansi::{DecMode, EdScope, Function};
use clusters::Clusters;
use emulator::Emulator;
use escapes::Escapes;
use unicode_width::UnicodeWidthChar;

use super::picture::Picture;
use crate::base::Size;

/// When avt reflows a row into many narrow ones, each keeps the old width's memory. Past this many cells, we crop.
const REFLOW_CELLS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    /// The screen is about to be cleared, or swapped for the other one.
    Clear,
    /// A row that has been in no picture is about to scroll away.
    Scroll,
}

pub trait Watcher {
    fn wants_pictures(&self) -> bool;
    fn wants_lines(&self) -> bool;
    /// `before` is `None` if nothing has changed since the last picture, or none are wanted.
    fn losing(&mut self, loss: Loss, before: Option<Picture>);
    /// A finished line of the transcript.
    fn line(&mut self, text: &str);
}

#[derive(Clone)]
pub struct VtScreen {
    escapes: Escapes,
    display: Display,
}

#[derive(Clone)]
struct Display {
    emulator: Emulator,
    clusters: Clusters,
    size: Size,
    /// Either screen may still have rows this wide, and this many.
    largest: Size,
    /// The rows that scroll.
    margins: Range<usize>,
    /// For each row, whether it has been written since the last picture.
    unseen: Vec<bool>,
    is_changed: bool,
    /// The start of a long line, which has scrolled away before the line's end.
    line_start: String,
    printed: usize,
}

impl VtScreen {
    /// Text with the conceal attribute is drawn as blanks unless `reveal` is set.
    pub fn new(size: Size, reveal: bool) -> VtScreen {
        let rows = usize::from(size.height);
        let (emulator, unseen) = (Emulator::new(size), vec![false; rows]);
        let display = Display {
            emulator,
            clusters: Clusters::default(),
            size,
            largest: size,
            margins: 0..rows,
            unseen,
            is_changed: false,
            line_start: String::new(),
            printed: 0,
        };
        VtScreen {
            escapes: Escapes::new(reveal),
            display,
        }
    }

    pub fn size(&self) -> Size {
        self.display.size
    }

    /// Returns how many bytes of text were printed.
    pub fn write(&mut self, text: &str, watcher: &mut dyn Watcher) -> usize {
        self.escapes
            .parse(text, |function| self.display.execute(function, watcher));
        std::mem::take(&mut self.display.printed)
    }

    pub fn resize(&mut self, size: Size) {
        let (display, rows) = (&mut self.display, usize::from(size.height));
        display.largest = Size {
            width: display.largest.width.max(size.width),
            height: display.largest.height.max(size.height),
        };
        if display.largest.cells() * usize::from(display.largest.width / size.width) > REFLOW_CELLS
        {
            display.crop(size);
        } else {
            display.emulator.terminal().resize(size.width.into(), rows);
        }
        (
            display.size,
            display.margins,
            display.unseen,
            display.is_changed,
        ) = (size, 0..rows, vec![false; rows], true);
    }

    /// The picture, if anything has happened since the last one was taken.
    pub fn take_picture(&mut self) -> Option<Picture> {
        self.display.take_picture()
    }

    pub fn picture(&mut self) -> Picture {
        self.display.emulator.picture(&self.display.clusters)
    }

    /// Adds the line that the cursor is on to the transcript, unless it is empty.
    pub fn finish_line(&mut self, watcher: &mut dyn Watcher) {
        self.display.finish_line(watcher, false);
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.display.emulator.pack();
    }

    pub fn footprint(&self) -> usize {
        self.display.emulator.footprint()
    }
}

impl Display {
    fn take_picture(&mut self) -> Option<Picture> {
        self.unseen.fill(false);
        std::mem::take(&mut self.is_changed).then(|| self.emulator.picture(&self.clusters))
    }

    /// Starts a new screen with the plain text that fits, down to the cursor's row.
    fn crop(&mut self, size: Size) {
        let picture = self.emulator.picture(&self.clusters);
        let rows = (picture.cursor.y + 1).saturating_sub(size.height)..=picture.cursor.y;
        let cropped = |y| {
            picture
                .line(y)
                .chars()
                .take(size.width.into())
                .collect::<String>()
        };
        (self.emulator, self.largest) = (Emulator::new(size), size);
        self.emulator
            .terminal()
            .feed(rows.map(cropped).collect::<Vec<_>>().join("\r\n").as_str());
    }

    fn lose(&mut self, loss: Loss, watcher: &mut dyn Watcher) {
        let before = if watcher.wants_pictures() {
            self.take_picture()
        } else {
            None
        };
        watcher.losing(loss, before);
    }

    fn execute(&mut self, function: Function<'_>, watcher: &mut dyn Watcher) {
        let cursor = self.emulator.terminal().cursor();
        let (margins, rows) = (self.margins.clone(), self.unseen.len());
        let count = |n: u16| usize::from(n.max(1));
        match function {
            Function::Print(text) => return self.print(&text, watcher),
            Function::Rep(n) => {
                let row = self.emulator.terminal().screen().row(cursor.row);
                let last = row.and_then(|row| {
                    row.cells()[..cursor.col.min(row.len())]
                        .iter()
                        .rfind(|cell| cell.width() > 0)
                });
                // More than a screenful would look the same.
                let text = last.map(|cell| {
                    cell.char()
                        .to_string()
                        .repeat(count(n).min(self.size.cells()))
                });
                return self.print(&text.unwrap_or_default(), watcher);
            }
            Function::Lf | Function::Nel => {
                self.finish_line(watcher, true);
                if cursor.row + 1 == margins.end {
                    self.scroll_up(margins, 1, watcher);
                }
            }
            Function::Ri if cursor.row == margins.start => self.scroll_down(margins, 1, watcher),
            Function::Su(n) => self.scroll_up(margins, count(n), watcher),
            Function::Sd(n) => self.scroll_down(margins, count(n), watcher),
            Function::Dl(n) if margins.contains(&cursor.row) => {
                self.scroll_up(cursor.row..margins.end, count(n), watcher)
            }
            Function::Il(n) if margins.contains(&cursor.row) => {
                self.scroll_down(cursor.row..margins.end, count(n), watcher)
            }
            Function::Decstbm(top, bottom) => {
                let wanted = count(top) - 1..if bottom == 0 { rows } else { bottom.into() };
                self.margins = if wanted.len() > 1 && wanted.end <= rows {
                    wanted
                } else {
                    margins
                };
            }
            Function::Decstr => self.margins = 0..rows,
            Function::Ris => {
                self.clear(watcher);
                self.margins = 0..rows;
            }
            Function::Ed(EdScope::All | EdScope::ScrollAll) | Function::Decaln => {
                self.clear(watcher)
            }
            Function::Ed(EdScope::Below) if (cursor.col, cursor.row) == (0, 0) => {
                self.clear(watcher)
            }
            Function::Ed(EdScope::Below) if self.unseen[cursor.row + 1..].contains(&true) => {
                self.lose(Loss::Scroll, watcher)
            }
            Function::Ed(EdScope::Above) if self.unseen[..cursor.row].contains(&true) => {
                self.lose(Loss::Scroll, watcher)
            }
            Function::Decset(ref modes) | Function::Decrst(ref modes)
                if modes.as_slice().iter().any(swaps_screens) =>
            {
                self.clear(watcher);
                if watcher.wants_lines() && matches!(function, Function::Decset(_)) {
                    watcher.line("[a full-screen program runs]");
                }
            }
            _ => {}
        }
        self.emulator.terminal().execute(function);
        self.is_changed = true;
    }

    fn clear(&mut self, watcher: &mut dyn Watcher) {
        self.finish_line(watcher, false);
        self.lose(Loss::Clear, watcher);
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
            let wraps = cursor.col + usize::from(first.width() == Some(2)) >= width;
            if wraps && cursor.row + 1 == self.margins.end {
                self.scroll_up(self.margins.clone(), 1, watcher);
            }
            let room = if wraps { width } else { width - cursor.col };
            let ascii = text.bytes().take(room).take_while(u8::is_ascii).count();
            let (piece, rest) = text.split_at(ascii.max(first.len_utf8()));
            let terminal = self.emulator.terminal();
            terminal.execute(Function::Print(Cow::Borrowed(piece)));
            self.unseen[terminal.cursor().row] = true;
            (self.is_changed, text) = (true, rest);
        }
    }

    /// Adds a mark to the character before the cursor.
    fn combine(&mut self, mark: char) {
        let terminal = self.emulator.terminal();
        let cursor = terminal.cursor();
        let base = terminal
            .screen()
            .row(cursor.row)
            .and_then(|row| row.cells().get(cursor.col.checked_sub(1)?))
            .filter(|cell| cell.width() == 1);
        if let Some(cluster) = base.and_then(|cell| self.clusters.combine(cell.char(), mark)) {
            terminal.execute(Function::Cha(cursor.col as u16));
            terminal.execute(Function::Print(cluster.to_string().into()));
            self.is_changed = true;
        }
    }

    fn scroll_up(&mut self, rows: Range<usize>, by: usize, watcher: &mut dyn Watcher) {
        let by = by.min(rows.len());
        if self.unseen[rows.start..rows.start + by].contains(&true) {
            self.lose(Loss::Scroll, watcher);
        }
        if watcher.wants_lines() && rows.start == 0 {
            self.keep_line_start(watcher);
        }
        self.unseen[rows].rotate_left(by);
    }

    fn scroll_down(&mut self, rows: Range<usize>, by: usize, watcher: &mut dyn Watcher) {
        let by = by.min(rows.len());
        if self.unseen[rows.end - by..rows.end].contains(&true) {
            self.lose(Loss::Scroll, watcher);
        }
        self.unseen[rows].rotate_right(by);
    }

    /// Saves the top row, if the line being printed began there.
    fn keep_line_start(&mut self, watcher: &mut dyn Watcher) {
        let terminal = self.emulator.terminal();
        let (screen, cursor) = (terminal.screen(), terminal.cursor());
        if cursor.col + 1 >= self.size.width.into()
            && screen
                .visible_rows()
                .take(cursor.row)
                .all(avt::Row::wraps_to_next)
        {
            self.line_start.extend(screen.row(0).map(avt::Row::text));
        }
        if self.line_start.len() > crate::base::limits::TEXT_BYTES {
            watcher.line(&std::mem::take(&mut self.line_start));
        }
    }

    fn finish_line(&mut self, watcher: &mut dyn Watcher, even_if_empty: bool) {
        if !watcher.wants_lines() {
            return;
        }
        let terminal = self.emulator.terminal();
        let (screen, last) = (terminal.screen(), terminal.cursor().row);
        let first = last
            - (0..last)
                .rev()
                .take_while(|&row| screen.row(row).is_some_and(avt::Row::wraps_to_next))
                .count();
        let mut line = Some(std::mem::take(&mut self.line_start))
            .filter(|_| first == 0)
            .unwrap_or_default();
        line.extend(
            (first..=last)
                .filter_map(|row| screen.row(row))
                .flat_map(avt::Row::chars),
        );
        let line: String = line
            .trim_end_matches(' ')
            .chars()
            .flat_map(|c| self.clusters.spell(c))
            .collect();
        if terminal.active_screen_kind() == ScreenKind::Primary
            && (even_if_empty || !line.is_empty())
        {
            watcher.line(&line);
        }
    }
}

fn swaps_screens(mode: &DecMode) -> bool {
    matches!(
        mode,
        DecMode::AltScreenBuffer | DecMode::SaveCursorAltScreenBuffer
    )
}
