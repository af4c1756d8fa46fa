//! Writes to the emulator, with a warning before anything unseen is lost.

use std::ops::Range;

use super::printer::PrintJob;
use super::transcript::{Occasion, Transcriber};
use super::watcher::{Loss, Watcher};
use crate::base::{Emulation, Size, Time};
use crate::decode::StatedSize;
use crate::emulator::{Bearing, Concealed, Effect, Emulator, Function, Modes, Parser, Row, Sizing};
use crate::screen::{Picture, TerminalReport};
use crate::secrets::Redactor;

/// In a capture nobody takes the reports, so only so many are kept.
const REPORT_BYTES: usize = 256;

#[derive(Clone)]
pub struct VtScreen {
    parser: Parser,
    print_job: Option<PrintJob>,
    grid: Grid,
}

/// All that the parsed functions act on.
#[derive(Clone)]
struct Grid {
    emulator: Emulator,
    sizing: Sizing,
    transcript: Transcriber,
    /// Whether anything has happened since the last picture.
    is_changed: bool,
    /// It is said once, since a window that is dragged has many sizes.
    has_cropped: bool,
    /// Bytes of text, in the present write.
    printed: usize,
    /// What the terminal has been asked for, and has not sent.
    reports: String,
}

impl VtScreen {
    pub fn new(stated: StatedSize, redactor: Redactor) -> VtScreen {
        let sizing = Sizing::new(stated);
        let concealed = redactor.standalone(Concealed::Shown);
        let grid = Grid {
            emulator: Emulator::new(sizing.size(), concealed.unwrap_or(Concealed::Blanked)),
            sizing,
            transcript: Transcriber::default(),
            is_changed: false,
            has_cropped: false,
            printed: 0,
            reports: String::new(),
        };
        VtScreen {
            parser: Parser::default(),
            print_job: None,
            grid,
        }
    }

    pub fn size(&self) -> Size {
        self.grid.emulator.size()
    }

    pub fn cursor_row(&self) -> usize {
        self.grid.emulator.cursor().y
    }

    /// Only right after a write.
    pub fn character_before_cursor(&self) -> char {
        self.grid.emulator.character_before_cursor()
    }

    pub fn emulation(&self) -> Emulation {
        self.grid.emulator.emulation()
    }

    pub fn modes(&self) -> Modes {
        self.grid.emulator.modes()
    }

    pub fn take_reports(&mut self) -> String {
        std::mem::take(&mut self.grid.reports)
    }

    fn unpacked(&mut self) -> &mut Grid {
        self.grid.emulator.unpack();
        &mut self.grid
    }

    /// Returns how many bytes of text were printed.
    pub fn write(&mut self, mut text: &str, now: Time, watcher: &mut dyn Watcher) -> usize {
        self.unpacked().emulator.now = now;
        while !text.is_empty() {
            if let Some(job) = &mut self.print_job {
                if job.take(&mut text) {
                    self.end_print_job(watcher);
                }
                continue;
            }
            match self.parser.next(&mut text, self.grid.emulator.emulation()) {
                Some(Function::PrintAscii(text)) => self.grid.print_ascii(text, watcher),
                // The commonest are spelled out, so that each gets a copy of `control` without the
                // tests that do not bear on it.
                Some(Function::CarriageReturn) => {
                    self.grid.control(Function::CarriageReturn, watcher);
                }
                Some(Function::LineFeed) => self.grid.control(Function::LineFeed, watcher),
                Some(Function::GraphicRendition(parameters)) => {
                    self.grid
                        .control(Function::GraphicRendition(parameters), watcher);
                }
                Some(Function::StartPrinting) => self.print_job = Some(PrintJob::default()),
                Some(function) => self.grid.execute(function, watcher),
                None => {}
            }
        }
        std::mem::take(&mut self.grid.printed)
    }

    pub fn end_print_job(&mut self, watcher: &mut dyn Watcher) {
        if let Some(job) = self.print_job.take() {
            self.before_remark("", watcher);
            watcher.remark(job.remark());
        }
    }

    pub fn emulate(&mut self, emulation: Emulation) {
        self.grid.emulator.emulate(emulation);
    }

    pub fn state_size(&mut self, stated: StatedSize, watcher: &mut dyn Watcher) {
        self.grid.sizing.stated = stated;
        self.grid.fit(watcher);
    }

    pub fn take_report(&mut self, report: TerminalReport, watcher: &mut dyn Watcher) {
        self.grid.sizing.take_report(report);
        self.grid.fit(watcher);
    }

    /// The picture, if anything has happened since the last one was taken.
    pub fn take_picture(&mut self) -> Option<Picture> {
        self.grid.take_picture()
    }

    pub fn picture(&mut self) -> Picture {
        self.unpacked().emulator.picture()
    }

    /// Gives the transcript all that it lacks of the screen.
    pub fn finish_transcript(&mut self, watcher: &mut dyn Watcher) {
        if watcher.wants_lines() {
            let grid = self.unpacked();
            grid.transcript.finish(&mut grid.emulator, watcher);
        }
    }

    /// The user has had the screen before their eyes. `occasion` is what the next output answers.
    pub fn rest(&mut self, occasion: Occasion, watcher: &mut dyn Watcher) {
        if watcher.wants_lines() {
            let grid = self.unpacked();
            grid.transcript.rest(occasion, &mut grid.emulator, watcher);
        }
    }

    pub fn part_pager_prompt(&mut self) {
        self.unpacked().emulator.part_pager_prompt();
    }

    /// Gives the transcript what stands before a remark of ours, which may be about a prompt.
    pub fn before_remark(&mut self, prompt: &str, watcher: &mut dyn Watcher) {
        if watcher.wants_lines() {
            let grid = self.unpacked();
            grid.transcript
                .catch_up(prompt, &mut grid.emulator, watcher);
        }
    }

    pub fn pack(&mut self) {
        self.grid.emulator.pack();
    }

    pub fn footprint(&self) -> usize {
        self.grid.emulator.footprint() + self.grid.transcript.footprint()
    }
}

impl Grid {
    fn take_picture(&mut self) -> Option<Picture> {
        if !std::mem::take(&mut self.is_changed) {
            return None;
        }
        self.emulator.unpack();
        for row in self.emulator.rows_mut() {
            row.history.is_unpictured = false;
        }
        Some(self.emulator.picture())
    }

    #[inline(never)]
    fn execute(&mut self, function: Function<'_>, watcher: &mut dyn Watcher) {
        match function {
            Function::Print(text) | Function::PrintAscii(text) => self.print(text, watcher),
            Function::Repeat(count) => {
                self.print(&self.emulator.repetition(count), watcher);
                self.emulator.end_repetition();
            }
            _ => {
                if self.reports.len() < REPORT_BYTES {
                    self.reports.extend(self.emulator.report(function));
                }
                self.control(function, watcher);
            }
        }
    }

    #[inline(always)]
    fn control(&mut self, function: Function<'_>, watcher: &mut dyn Watcher) {
        if !self.sizing.stated.is_whole() {
            self.follow_size(function, watcher);
        }
        let effect = self.emulator.effect_of(function);
        self.foresee(effect, watcher);
        self.emulator.execute(function);
        self.is_changed = true;
    }

    #[inline(always)]
    fn follow_size(&mut self, function: Function<'_>, watcher: &mut dyn Watcher) {
        let bearing = self.sizing.follow(function, &self.emulator);
        if bearing == Bearing::Clears {
            self.execute(Function::TopAndBottomMargins(0, 0), watcher);
            self.execute(Function::ClearAndHome, watcher);
        }
        if bearing != Bearing::None {
            self.fit(watcher);
        }
    }

    /// Gives the emulator the size that it should have.
    fn fit(&mut self, watcher: &mut dyn Watcher) {
        let size = self.sizing.size();
        if let Some(wanted) = self.sizing.take_excess() {
            watcher.limit_reached(format_args!(
                "a screen of {wanted} is past the limit, and is drawn as {size}"
            ));
        }
        let old = self.emulator.size();
        if size == old {
            return;
        }
        self.emulator.unpack();
        if size.width < old.width || size.height < old.height {
            if watcher.wants_lines() {
                self.transcript.catch_up("", &mut self.emulator, watcher);
            }
            self.lose(Loss::Resize, watcher);
        }
        let is_cropped = |row: &Row| row.has_text_from(size.width.into());
        if !self.has_cropped && self.emulator.rows().iter().any(is_cropped) {
            self.has_cropped = true;
            watcher.limit_reached(format_args!(
                "the screen narrows to {size}, and its text is cropped, where the user's terminal may have reflowed it"
            ));
        }
        self.emulator.resize(size);
        self.is_changed = true;
    }

    #[inline(always)]
    fn print_ascii(&mut self, text: &str, watcher: &mut dyn Watcher) {
        if self.emulator.try_append(text) {
            self.printed += text.len();
            self.transcript.note_writing();
            self.is_changed = true;
        } else {
            self.print(text, watcher);
        }
    }

    fn print(&mut self, mut text: &str, watcher: &mut dyn Watcher) {
        self.printed += text.len();
        while !text.is_empty() {
            let Some(glyphs) = self.emulator.next_glyphs(&mut text) else {
                continue;
            };
            if self.emulator.must_wrap_for(glyphs) {
                self.wrap(watcher);
            }
            self.foresee(self.emulator.effect_of_writing(glyphs), watcher);
            self.emulator.write(glyphs);
            self.transcript.note_writing();
            self.is_changed = true;
            if self.emulator.must_wrap_at_once() {
                self.wrap(watcher);
            }
        }
        self.is_changed = true;
    }

    #[inline(never)]
    fn wrap(&mut self, watcher: &mut dyn Watcher) {
        self.emulator.mark_wrap();
        self.foresee(self.emulator.effect_of_wrap(), watcher);
        self.emulator.wrap();
    }

    /// Has all that the effect is about to take off the screen kept.
    fn foresee(&mut self, effect: Effect, watcher: &mut dyn Watcher) {
        if !matches!(effect, Effect::None) {
            self.keep_what_goes(effect, watcher);
        }
    }

    #[inline(never)]
    fn keep_what_goes(&mut self, effect: Effect, watcher: &mut dyn Watcher) {
        if watcher.wants_lines() {
            self.transcript
                .foresee(&effect, &mut self.emulator, watcher);
        }
        if let Some(scrollback) = watcher.scrollback() {
            self.keep_departing(&effect, scrollback);
        }
        match effect {
            Effect::LineFeed { departing: rows }
            | Effect::Scroll { departing: rows }
            | Effect::Erase { rows, .. } => self.lose_rows(rows, watcher),
            Effect::Clear | Effect::Swap(_) => self.lose(Loss::Clear, watcher),
            Effect::None | Effect::Jump | Effect::Overwrite { .. } => {}
        }
    }

    /// A full-screen program moves rows about as it sees fit, and only a pager feeds them away.
    fn keep_departing(&self, effect: &Effect, scrollback: &mut Vec<String>) {
        let rows = match effect {
            Effect::LineFeed { departing } => departing,
            Effect::Scroll { departing } if !self.emulator.is_alternate() => departing,
            _ => return,
        };
        for y in rows.clone() {
            let mut text = String::new();
            self.emulator.push_text(y..y + 1, &mut text);
            text.truncate(text.trim_end_matches(' ').len());
            scrollback.push(text);
        }
    }

    fn lose_rows(&mut self, rows: Range<usize>, watcher: &mut dyn Watcher) {
        let rows = &self.emulator.rows()[rows];
        if rows.iter().any(|row| row.history.is_unpictured) {
            self.lose(Loss::Scroll, watcher);
        }
    }

    fn lose(&mut self, loss: Loss, watcher: &mut dyn Watcher) {
        let before = if watcher.wants_pictures() {
            self.take_picture()
        } else {
            None
        };
        watcher.losing(loss, before);
    }
}
