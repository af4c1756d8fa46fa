//! Reads the transcript off the screen: each line once, as late as it can wait.
//!
//! While output only runs on, a line is listed when the cursor leaves it. Once output goes back
//! over what is there, the screen is remembered as a `Repaint`, which later tells what was lost,
//! what was only edited, and what was drawn again.

mod lines;
mod occasion;
mod repaint;

use std::ops::Range;

use self::lines::{Lister, ScreenLine};
pub use self::occasion::{Occasion, TypedSoFar};
use self::repaint::Repaint;
use super::watcher::Watcher;
use crate::emulator::{Effect, Emulator, ModeSwitch};

/// Remembering a screen of up to this size costs nothing, and each write makes up for so much.
const FREE_BYTES: usize = 16 * 1024;
const BYTES_PER_WRITE: usize = 1024;

#[derive(Clone, Default)]
pub struct Transcriber {
    lister: Lister,
    repaint: Option<Box<Repaint>>,
    /// Listed lines that have been painted over since the last rest, and may yet be drawn again.
    displaced: Vec<ScreenLine>,
    occasion: Occasion,
    /// Whether text has been lost to the debt. It is said once.
    has_skipped: bool,
    /// Whether the cursor is on its row because it has been writing there. Changes to that row
    /// are then a line being edited, a progress bar or a pager's prompt, and nothing is lost.
    is_in_own_row: bool,
    /// Whether lines may have been drawn in any order since the last rest, as they are when a
    /// pager scrolls back.
    is_out_of_order: bool,
    /// What the latest repaint cost, and later output has not made up for. Until it has, text that
    /// is written over without a rest is let go, so that a huge screen cannot make reading slow.
    debt: usize,
    /// Where the cursor stood at the last rest, unless that row has scrolled or been redrawn since.
    resting_row: Option<usize>,
    /// What stood before the cursor at the latest Enter, if more stood behind it.
    before_suggestion: Option<String>,
}

impl Transcriber {
    /// The user has had the screen before their eyes. `occasion` is what the next output answers.
    pub fn rest(&mut self, occasion: Occasion, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        self.end_repaint(emulator, watcher);
        self.displaced.clear();
        self.lister.note_draft(emulator);
        self.occasion = occasion;
        self.is_out_of_order = false;
        self.is_in_own_row &= occasion.may_edit();
        self.resting_row = Some(emulator.cursor().y);
        self.before_suggestion = None;
        let cursor = emulator.cursor();
        if occasion.follows_enter() && emulator.rows()[cursor.y].has_text_from(cursor.x) {
            self.before_suggestion = Some(emulator.line_at_cursor().0.trim_end().into());
        }
    }

    pub fn note_writing(&mut self) {
        self.debt = self.debt.saturating_sub(BYTES_PER_WRITE);
        self.is_in_own_row = self.occasion != Occasion::Entry;
    }

    pub fn foresee(&mut self, effect: &Effect, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        match effect.clone() {
            Effect::None => {}
            Effect::Jump => self.is_in_own_row = false,
            Effect::LineFeed { departing } => self.line_feed(departing, emulator, watcher),
            Effect::Scroll { departing } => {
                self.is_out_of_order |= departing.start > emulator.cursor().y;
                self.scroll(departing, emulator, watcher);
            }
            Effect::Overwrite { columns } => self.overwrite(columns, emulator, watcher),
            Effect::Erase { rows, columns } => {
                if emulator.rows()[rows].iter().all(|row| row.is_blank()) {
                    self.overwrite(columns, emulator, watcher);
                } else {
                    self.begin_repaint(emulator, watcher);
                }
            }
            // What follows an entry is a new page, even where it reads as the old one did.
            Effect::Clear if self.occasion.follows_enter() && !emulator.is_alternate() => {
                self.finish(emulator, watcher);
            }
            Effect::Clear => self.begin_repaint(emulator, watcher).is_clear = true,
            Effect::Swap(switch) => {
                self.finish(emulator, watcher);
                if switch == ModeSwitch::Set {
                    watcher.line(emulator.now, "[a full-screen program runs]");
                    self.is_out_of_order = true;
                }
            }
        }
    }

    fn line_feed(
        &mut self,
        departing: Range<usize>,
        emulator: &mut Emulator,
        watcher: &mut dyn Watcher,
    ) {
        if !departing.is_empty() {
            self.end_repaint(emulator, watcher);
        }
        let y = emulator.cursor().y;
        let rows = emulator.rows();
        let is_empty_line = rows[y].is_blank() && emulator.line_around(y).len() == 1;
        if self.repaint.is_some() || (self.is_out_of_order && departing.is_empty()) {
            if is_empty_line {
                lines::note_empty_line(y, emulator);
            }
        } else if !rows[y].wraps {
            let is_at_end = is_empty_line && rows[y..].iter().all(|row| row.is_blank());
            let end = if is_empty_line { y } else { y + 1 };
            self.lister.list_above(end, emulator, watcher);
            if is_at_end {
                watcher.line(emulator.now, "");
            }
        }
        if !departing.is_empty() {
            self.scroll(departing, emulator, watcher);
        }
        self.is_in_own_row = false;
        self.lister.forget_draft();
        if matches!(self.occasion, Occasion::Entry | Occasion::EditedEntry) {
            self.occasion = Occasion::Enter;
        }
    }

    fn scroll(
        &mut self,
        departing: Range<usize>,
        emulator: &mut Emulator,
        watcher: &mut dyn Watcher,
    ) {
        self.end_repaint(emulator, watcher);
        self.lister.before_departure(departing, emulator, watcher);
        self.resting_row = None;
    }

    fn overwrite(
        &mut self,
        columns: Range<usize>,
        emulator: &mut Emulator,
        watcher: &mut dyn Watcher,
    ) {
        let row = &emulator.rows()[emulator.cursor().y];
        if self.is_in_own_row && row.history.is_unlisted {
            return;
        }
        let loses_text = match self.repaint {
            // The rest of the row counts, since further text may run on into it.
            None if row.history.is_unlisted => row.has_word_in(columns.start..usize::MAX),
            // Even a sign that is drawn again would have the line listed twice.
            None => row.has_text_from(columns.start),
            Some(_) => {
                let fresh = &row.history.fresh;
                row.has_word_in(
                    columns.start.max(fresh.start.into())..columns.end.min(fresh.end.into()),
                )
            }
        };
        if !loses_text {
            return;
        }
        if self.repaint.is_none() || self.debt == 0 {
            self.begin_repaint(emulator, watcher);
        } else if !self.has_skipped {
            self.has_skipped = true;
            watcher.limit_reached(format_args!("a very large screen is written over again and again, and the transcript skips some of that text"));
        }
    }

    fn begin_repaint(
        &mut self,
        emulator: &mut Emulator,
        watcher: &mut dyn Watcher,
    ) -> &mut Repaint {
        if self.repaint.is_some() {
            let rows = emulator.rows();
            let is_rewritten =
                |y: &mut usize| rows.get(*y).is_none_or(|row| !row.history.fresh.is_empty());
            self.resting_row.take_if(is_rewritten);
        }
        self.end_repaint(emulator, watcher);
        let mut repaint = Repaint::begin(emulator, self.resting_row, self.occasion);
        repaint
            .before_suggestion
            .clone_from(&self.before_suggestion);
        self.debt = repaint.footprint().saturating_sub(FREE_BYTES);
        self.repaint.insert(Box::new(repaint))
    }

    fn end_repaint(&mut self, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        if let Some(repaint) = self.repaint.take() {
            for line in repaint.end(emulator, &mut self.displaced) {
                self.lister.list(&line, watcher);
            }
            // Elsewhere, a line that goes and comes back has been printed twice.
            if !self.occasion.may_edit() && !emulator.is_alternate() {
                self.displaced.clear();
            }
        }
    }

    /// Lists all that the screen has and the transcript lacks.
    pub fn finish(&mut self, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        self.end_repaint(emulator, watcher);
        self.displaced.clear();
        lines::forget_pager_prompt(emulator);
        self.lister
            .list_above(emulator.rows().len(), emulator, watcher);
    }

    /// Lists what stands before a remark of ours. That includes the cursor's line only if it shows
    /// `prompt`, which the remark is about.
    pub fn catch_up(&mut self, prompt: &str, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        self.end_repaint(emulator, watcher);
        let line = ScreenLine::around(emulator.cursor().y, emulator);
        let shows_prompt = !prompt.is_empty() && line.text.contains(prompt);
        let end = if shows_prompt {
            line.rows.end
        } else {
            line.rows.start
        };
        self.lister.list_above(end, emulator, watcher);
    }

    pub fn footprint(&self) -> usize {
        let repaint = self.repaint.as_deref().map_or(0, Repaint::footprint);
        self.lister.footprint() + repaint + lines::footprint(&self.displaced)
    }
}
