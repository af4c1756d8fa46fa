//! The lines that were entered, as the server took them.
//!
//! The model of typing knows each line's keys, and which of them are secret. Only the screen knows
//! what a completion or a recall made of them, and what the prompt looked like. So the cursor's
//! line is noted at each key and once Enter has been answered, and the two are put together here.

mod line_watch;
mod moment;
mod prompting;
mod reading;

use std::collections::VecDeque;

use self::line_watch::LineEnd;
pub use self::line_watch::LineWatch;
use self::moment::{Moment, Moments};
use self::reading::EntryReader;
use super::screen::VtScreen;
use crate::check::Rule;
use crate::screen::EnteredKeys;
use crate::terminal::context::Context;

/// Past this, the oldest notes are dropped, and their lines are read from the keys alone.
const NOTED_BYTES: usize = 256 * 1024;

#[derive(Clone, Default)]
pub struct Entries {
    moments: VecDeque<Moment>,
    noted_bytes: usize,
    /// Whether that has passed the limit. It is said once.
    has_dropped: bool,
    /// The Enter whose line the cursor has yet to leave.
    awaited: Option<u64>,
    /// That of the latest line that was handed on.
    latest_enter: u64,
    /// The line that the awaited one ended.
    waiting: Option<EnteredKeys>,
    reader: EntryReader,
}

impl Entries {
    /// Before the keys are drawn.
    pub fn note_keys(&mut self, has_enter: bool, screen: &mut VtScreen, context: &mut Context<'_>) {
        let event = context.head.index;
        let (before_cursor, after_cursor) = screen.line_at_cursor();
        let above = if before_cursor.trim().is_empty() {
            screen.row_above_cursor()
        } else {
            String::new()
        };
        let moment = Moment {
            event,
            above,
            before_cursor,
            after_cursor,
            is_alternate: screen.is_alternate(),
            jumps: screen.line_watch().jumps,
            final_line: None,
        };
        // An Enter that was answered in place has moved the cursor nowhere.
        if self.awaited.is_some() && screen.line_watch().end == LineEnd::Answered {
            self.end_wait(screen, context);
        }
        self.noted_bytes += moment.footprint();
        self.moments.push_back(moment);
        if self.noted_bytes > NOTED_BYTES && !self.has_dropped {
            self.has_dropped = true;
            let message = format_args!(
                "a line has more keys than the screen can be noted for, and may be read from its keys alone"
            );
            context.report(Rule::LimitReached, message);
        }
        while self.noted_bytes > NOTED_BYTES {
            self.drop_oldest();
        }
        if has_enter && self.awaited.is_none() {
            self.awaited = Some(event);
            screen.line_watch().end = LineEnd::Awaited;
        }
    }

    fn drop_oldest(&mut self) {
        if let Some(moment) = self.moments.pop_front() {
            self.noted_bytes -= moment.footprint() + moment.final_line.map_or(0, |line| line.len());
        }
    }

    pub fn after_drawing(&mut self, screen: &mut VtScreen, context: &mut Context<'_>) {
        if matches!(screen.line_watch().end, LineEnd::Reached(_)) {
            self.end_wait(screen, context);
        }
    }

    pub fn end_wait(&mut self, screen: &mut VtScreen, context: &mut Context<'_>) {
        let awaited = self.awaited.take();
        if let LineEnd::Reached(line) = std::mem::take(&mut screen.line_watch().end)
            && let Some(moment) = self
                .moments
                .iter_mut()
                .rfind(|moment| Some(moment.event) == awaited)
        {
            self.noted_bytes += line.len();
            moment.final_line = Some(line);
        }
        if let Some(entry) = self.waiting.take() {
            self.hand_on(&entry, context);
        }
    }

    pub fn take(&mut self, entry: &EnteredKeys, context: &mut Context<'_>) {
        // Lines stay in order, so one that is followed by another cannot wait.
        if let Some(earlier) = self.waiting.take() {
            self.hand_on(&earlier, context);
        }
        if self.awaited == Some(entry.enter_event) {
            self.waiting = Some(entry.clone());
        } else {
            self.hand_on(entry, context);
        }
    }

    fn hand_on(&mut self, entry: &EnteredKeys, context: &mut Context<'_>) {
        let kept_from = entry.first_event.min(self.latest_enter + 1);
        while self
            .moments
            .front()
            .is_some_and(|moment| moment.event < kept_from)
        {
            self.drop_oldest();
        }
        self.latest_enter = entry.enter_event;
        let all = self.moments.make_contiguous();
        let all = &all[..all.partition_point(|moment| moment.event <= entry.enter_event)];
        let first = all
            .iter()
            .position(|moment| moment.event == entry.first_event);
        let moments = first.map_or_else(Moments::default, |first| Moments { all, first });
        if let Some(line) = self.reader.read(entry, moments, context) {
            context.add_entered(&line);
        }
    }

    pub fn footprint(&self) -> usize {
        self.noted_bytes + self.reader.footprint()
    }
}
