//! The screen's rows as lines, and handing those on.

use std::ops::Range;

use crate::base::{Time, is_pager_prompt, limits};
use crate::emulator::{Emulator, Row};
use crate::line::uncut;
use crate::terminal::vt::watcher::Watcher;

/// A row, with those that its text wraps into.
#[derive(Clone, Debug, Default)]
pub struct ScreenLine {
    pub rows: Range<usize>,
    pub text: String,
    pub time: Time,
    pub is_listed: bool,
}

impl ScreenLine {
    pub fn around(y: usize, emulator: &Emulator) -> ScreenLine {
        let mut line = ScreenLine::default();
        line.read(y, emulator);
        line
    }

    fn read(&mut self, y: usize, emulator: &Emulator) {
        self.rows = emulator.line_around(y);
        self.text.clear();
        emulator.push_text(self.rows.clone(), &mut self.text);
        self.text.truncate(self.text.trim_end_matches(' ').len());
        let histories = emulator.rows()[self.rows.clone()]
            .iter()
            .map(|row| &row.history);
        let times = histories.clone().map(|history| history.time);
        self.time = times.max_by_key(|time| time.nanos).unwrap_or_default();
        self.is_listed = histories.clone().all(|history| !history.is_unlisted);
        // That is how editors fill the rows past the end of the file.
        let tildes = || {
            emulator
                .rows()
                .iter()
                .filter(|row| row.is_only('~'))
                .count()
        };
        if self.text == "~" && (emulator.is_alternate() || tildes() > 2) {
            self.text.clear();
            self.is_listed = true;
        }
    }

    pub fn all(emulator: &Emulator) -> Vec<ScreenLine> {
        let mut lines: Vec<ScreenLine> = Vec::new();
        let mut y = 0;
        while y < emulator.rows().len() {
            let line = ScreenLine::around(y, emulator);
            y = line.rows.end;
            if !line.text.is_empty() || !line.is_listed {
                lines.push(line);
            }
        }
        lines
    }

    /// Gives the rows this line's time, and whether it is listed.
    pub fn mark(&self, rows: Range<usize>, emulator: &mut Emulator) {
        for row in &mut emulator.rows_mut()[rows] {
            row.history.is_unlisted = !self.is_listed;
            row.history.time = self.time;
        }
    }
}

pub fn footprint(lines: &[ScreenLine]) -> usize {
    size_of_val(lines) + lines.iter().map(|line| line.text.len()).sum::<usize>()
}

/// The cursor has been fed through this empty row, which makes that a line.
pub fn note_empty_line(y: usize, emulator: &mut Emulator) {
    let line = ScreenLine {
        time: emulator.now,
        ..ScreenLine::default()
    };
    line.mark(y..y + 1, emulator);
}

pub fn forget_pager_prompt(emulator: &mut Emulator) {
    let mut line = ScreenLine::around(emulator.cursor().y, emulator);
    if is_pager_prompt(&line.text) {
        line.is_listed = true;
        line.mark(line.rows.clone(), emulator);
    }
}

#[derive(Clone, Default)]
pub struct Lister {
    /// The start of a long line, which has scrolled away before the line's end.
    start: ScreenLine,
    /// The line that is being typed, with what has scrolled sideways out of its row.
    draft: ScreenLine,
    /// Kept for its memory.
    scratch: ScreenLine,
}

impl Lister {
    /// Notes the cursor's line as it stands at a key.
    pub fn note_draft(&mut self, emulator: &Emulator) {
        self.scratch.read(emulator.cursor().y, emulator);
        if let Some(whole) = self.uncut(&self.scratch) {
            self.scratch.text = whole;
        }
        std::mem::swap(&mut self.draft, &mut self.scratch);
    }

    pub fn forget_draft(&mut self) {
        self.draft.text.clear();
    }

    fn uncut(&self, line: &ScreenLine) -> Option<String> {
        let is_draft = line.rows == self.draft.rows && self.draft.text.len() < limits::TEXT_BYTES;
        if !is_draft {
            return None;
        }
        uncut(&line.text, &self.draft.text)
    }

    pub fn list(&mut self, line: &ScreenLine, watcher: &mut dyn Watcher) {
        if let Some(whole) = self.uncut(line) {
            watcher.line(line.time, &whole);
        } else if self.start.text.is_empty() {
            watcher.line(line.time, &line.text);
        } else if line.rows.start == self.start.rows.start {
            let text = std::mem::take(&mut self.start.text) + &line.text;
            watcher.line(line.time, text.trim_end_matches(' '));
        } else {
            self.list_start(watcher);
            watcher.line(line.time, &line.text);
        }
    }

    fn list_start(&mut self, watcher: &mut dyn Watcher) {
        let text = std::mem::take(&mut self.start.text);
        watcher.line(self.start.time, text.trim_end_matches(' '));
    }

    /// Lists the unlisted lines that begin above this row.
    pub fn list_above(&mut self, end: usize, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        let mut line = std::mem::take(&mut self.scratch);
        let mut listed_end = None;
        let mut from = 0;
        let is_unlisted = |row: &Row| row.history.is_unlisted;
        while from < end
            && let Some(listed) = emulator.rows()[from..end].iter().position(is_unlisted)
        {
            let y = from + listed;
            line.read(y, emulator);
            from = line.rows.end;
            // An empty line counts only right after another line.
            let counts = !line.text.is_empty() || listed_end == Some(y);
            if counts && !line.is_listed {
                self.list(&line, watcher);
                listed_end = Some(from);
            }
            line.is_listed = true;
            line.mark(line.rows.clone(), emulator);
        }
        self.scratch = line;
    }

    pub fn before_departure(
        &mut self,
        rows: Range<usize>,
        emulator: &mut Emulator,
        watcher: &mut dyn Watcher,
    ) {
        if !emulator.rows()[rows.clone()]
            .iter()
            .any(|row| row.history.is_unlisted)
        {
            return;
        }
        let cursor_row = emulator.cursor().y;
        let line = emulator.line_around(cursor_row);
        let is_unfinished = rows.contains(&line.start)
            && (rows.end <= cursor_row || emulator.rows()[rows.end - 1].wraps);
        if !is_unfinished {
            self.list_above(rows.end, emulator, watcher);
            return;
        }
        self.list_above(line.start, emulator, watcher);
        emulator.push_text(line.start..rows.end, &mut self.start.text);
        self.start.rows = rows;
        self.start.time = emulator.now;
        if self.start.text.len() > limits::TEXT_BYTES {
            self.list_start(watcher);
        }
    }

    pub fn footprint(&self) -> usize {
        self.start.text.capacity() + self.draft.text.capacity() + self.scratch.text.capacity()
    }
}
