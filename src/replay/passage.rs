//! Compares all that two servers have shown since the last checkpoint: the screen, the rows that
//! scrolled away, the screens that were erased, and the messages that stood for a while.

use super::alignment::{self, Pairing};
use super::compare::Comparer;
use super::messages::{Message, standing_messages};
use super::screen_history::ScreenHistory;
use super::verdict::{DiffLine, RowPair};
use super::view::{ComparedRow, ComparedView};
use crate::settings::Settings;

/// How many more screens, and rows, than the recorded server a live one may show before the rest
/// are dropped.
const SPARE_SCREENS: usize = 64;
const SPARE_ROWS: usize = 1000;
/// A row's counterpart is looked for this far from its own place.
const SHIFTED_ROWS: u16 = 4;

pub struct Passage<'s> {
    pub comparer: Comparer<'s>,
    pub settings: &'s Settings,
    pub recorded: ScreenHistory,
    pub live: ScreenHistory,
}

/// A difference in what is no longer on the screen.
pub struct Mismatch {
    /// The index of the recorded event that it is at, if that is not the last.
    pub event: Option<u64>,
    pub message: &'static str,
    pub lines: Vec<DiffLine>,
}

impl Passage<'_> {
    /// Call once the recorded side has come to the checkpoint.
    pub fn limit_live(&mut self) {
        self.live.passed.limit = Some(self.recorded.passed.screens.len() + SPARE_SCREENS);
        self.live.scroll_limit = Some(self.recorded.scrolled.len() + SPARE_ROWS);
    }

    pub fn screens_agree(&mut self) -> bool {
        self.comparer
            .views_agree(&self.recorded.view(), &self.live.view())
    }

    /// A listing that repeats itself shows its last screen before its end.
    pub fn has_scrolled_as_far(&self) -> bool {
        self.live.scrolled.len() >= self.recorded.scrolled.len()
    }

    /// Whether the two cursors' rows say the same.
    pub fn prompts_agree(&mut self) -> bool {
        let row_of = |view: &ComparedView| view.row(view.picture.cursor.y);
        let recorded = row_of(&self.recorded.view());
        !recorded.text.is_empty()
            && self
                .comparer
                .rows_agree(&recorded, &row_of(&self.live.view()))
    }

    /// Whether the two cursors stand behind the same text, as far as the rows are the same.
    pub fn cursors_agree(&mut self) -> bool {
        let (recorded, live) = (self.recorded.view(), self.live.view());
        let y = recorded.picture.cursor.y;
        y == live.picture.cursor.y
            && (recorded.picture.line(y) != live.picture.line(y)
                || recorded.text_before_cursor() == live.text_before_cursor())
    }

    /// Whether the recording went on from the screen that the live server has come to.
    pub fn is_on_the_way(&mut self) -> bool {
        let live = self.live.view();
        let mut is_passed = self.live.screen_count() < self.recorded.screen_count();
        let target = self.recorded.view();
        self.recorded.glimpses(self.settings, &mut |view| {
            is_passed = is_passed
                || (!view.picture.looks_like(&target.picture)
                    && self.comparer.views_agree(view, &live));
        });
        is_passed
    }

    /// Whether this replay has another value for a row that has just been drawn.
    pub fn has_new_demands(&mut self) -> bool {
        let is_demanded = |row: &ComparedRow| self.comparer.is_newly_demanded(row);
        self.comparer.has_demands() && self.recorded.all_rows().iter().any(is_demanded)
    }

    pub fn misses_expectation(&mut self) -> bool {
        let (recorded, live) = (self.recorded.lasting_rows(), self.live.all_rows());
        recorded
            .iter()
            .any(|row| self.comparer.misses_expectation(row, &live))
    }

    /// For when the last screens agree.
    pub fn mismatch_on_the_way(&mut self) -> Option<Mismatch> {
        self.scrolled_mismatch()
            .or_else(|| self.missing_screen())
            .or_else(|| self.extra_screen())
            .or_else(|| self.unshared_message())
    }

    fn scrolled_mismatch(&mut self) -> Option<Mismatch> {
        let mut pairs = self.recorded.scrolled_rows().zip(self.live.scrolled_rows());
        let agrees = self.recorded.scrolled.len() == self.live.scrolled.len()
            && pairs.all(|(old, new)| self.comparer.rows_agree(&old, &new));
        drop(pairs);
        (!agrees).then(|| Mismatch {
            event: None,
            message: "output that scrolled by differs",
            lines: self.diff(),
        })
    }

    /// Each recorded screen must be among the live ones, in order.
    fn missing_screen(&mut self) -> Option<Mismatch> {
        let present = self.live.view();
        let passed = self.live.passed.screens.iter().map(|screen| &*screen.view);
        let live: Vec<&ComparedView> = passed.chain([&*present]).collect();
        let mut candidates = &live[..];
        for recorded in &self.recorded.passed.screens {
            if let Some(found) = candidates
                .iter()
                .position(|view| self.comparer.views_agree(&recorded.view, view))
            {
                candidates = &candidates[found..];
                continue;
            }
            let distance =
                |view: &&&ComparedView| self.comparer.differing_rows(&recorded.view, view).count();
            let nearest = candidates.iter().take(SPARE_SCREENS).min_by_key(distance)?;
            return Some(Mismatch {
                event: Some(recorded.event),
                message: "a screen on the way differs",
                lines: self.diff_of(&recorded.view, nearest, Vec::new(), Vec::new()),
            });
        }
        None
    }

    /// Each live screen must be one that the recording has.
    fn extra_screen(&mut self) -> Option<Mismatch> {
        let target = self.recorded.view();
        let passed = self
            .recorded
            .passed
            .screens
            .iter()
            .map(|screen| &screen.view);
        let known: Vec<_> = passed
            .chain([&self.recorded.passed.earlier, &target])
            .collect();
        let is_known = |view: &ComparedView| {
            known
                .iter()
                .any(|recorded| self.comparer.views_agree(recorded, view))
        };
        let extra = self
            .live
            .passed
            .screens
            .iter()
            .find(|screen| !is_known(&screen.view))?;
        Some(Mismatch {
            event: None,
            message: "an extra screen was shown on the way",
            lines: self.diff_of(&target, &extra.view, Vec::new(), Vec::new()),
        })
    }

    /// A message that has stood on one side must have been shown on the other, however briefly.
    fn unshared_message(&mut self) -> Option<Mismatch> {
        let old = standing_messages(&mut self.recorded, self.settings);
        let new = standing_messages(&mut self.live, self.settings);
        let missing = old.iter().find(|old| self.live_twin_of(old).is_none());
        let extra = new.iter().find(|new| {
            let is_twin = |view: &ComparedView, row: &ComparedRow| {
                self.comparer.look_alike((view, row), (&new.view, &new.row))
            };
            new.twin_in(&self.recorded, self.settings, is_twin)
                .is_none()
        });
        let y = missing.or(extra)?.row.y;
        let in_style = missing.and_then(|old| self.restyled(old));
        let pair = in_style.unwrap_or(RowPair {
            y,
            recorded: missing.map(|old| self.comparer.shown_text(&old.row)),
            live: extra.map(|new| new.row.text.clone()),
        });
        Some(Mismatch {
            event: None,
            message: "a message on the way differs",
            lines: vec![DiffLine::Changed(pair)],
        })
    }

    fn live_twin_of(&self, recorded: &Message) -> Option<ComparedRow> {
        let is_twin = |view: &ComparedView, row: &ComparedRow| {
            self.comparer
                .look_alike((&recorded.view, &recorded.row), (view, row))
        };
        recorded.twin_in(&self.live, self.settings, is_twin)
    }

    /// How the live server has shown a recorded message, if only in other colours.
    fn restyled(&self, recorded: &Message) -> Option<RowPair> {
        let (y, mut pair) = (recorded.row.y?, None);
        self.live.glimpses(self.settings, &mut |view| {
            pair = pair
                .take()
                .or_else(|| self.comparer.differing_style(&recorded.view, view, y));
        });
        pair
    }

    /// Each recorded row that the live server has shown with other text, where that is allowed.
    pub fn varied_rows(&mut self) -> Vec<(ComparedRow, ComparedRow)> {
        let mut pairs: Vec<_> = self
            .recorded
            .scrolled_rows()
            .zip(self.live.scrolled_rows())
            .collect();
        let mut views = vec![(self.recorded.view(), self.live.view())];
        for recorded in &self.recorded.passed.screens {
            let mut passed = self.live.passed.screens.iter();
            if let Some(live) =
                passed.find(|live| self.comparer.views_agree(&recorded.view, &live.view))
            {
                views.push((recorded.view.clone(), live.view.clone()));
            }
        }
        for (recorded, live) in &views {
            for row in recorded.rows() {
                pairs.extend(self.twin_on(live, &row).map(|twin| (row, twin)));
            }
            pairs.extend(recorded.message_row().zip(live.message_row()));
        }
        for message in standing_messages(&mut self.recorded, self.settings) {
            pairs.extend(self.live_twin_of(&message).map(|twin| (message.row, twin)));
        }
        pairs.retain(|(old, new)| old.text != new.text && self.comparer.rows_agree(old, new));
        pairs
    }

    /// The nearest row that agrees. On a screen that differs, it may have moved.
    fn twin_on(&self, live: &ComparedView, recorded: &ComparedRow) -> Option<ComparedRow> {
        let y = recorded.y?;
        let shifts = (0..=SHIFTED_ROWS).flat_map(|shift| [y + shift, y.wrapping_sub(shift)]);
        let mut near = shifts
            .filter(|&y| y < live.picture.size.height)
            .map(|y| live.row(y));
        near.find(|row| self.comparer.rows_agree(recorded, row))
    }

    /// Of the two screens as they stand, after the rows that have scrolled away.
    pub fn diff(&mut self) -> Vec<DiffLine> {
        let (recorded, live) = (self.recorded.view(), self.live.view());
        let old = self.recorded.scrolled_rows().collect();
        self.diff_of(&recorded, &live, old, self.live.scrolled_rows().collect())
    }

    /// `old` and `new` are the rows before each screen.
    fn diff_of(
        &self,
        recorded: &ComparedView,
        live: &ComparedView,
        mut old: Vec<ComparedRow>,
        mut new: Vec<ComparedRow>,
    ) -> Vec<DiffLine> {
        old.extend(recorded.rows());
        new.extend(live.rows());
        let pairing = if self.recorded.shows_form() && self.live.shows_form() {
            Pairing::ByPlace
        } else {
            Pairing::ByText
        };
        let mut lines = alignment::diff(&old, &new, pairing, &self.comparer);
        lines.extend(
            self.comparer
                .other_differences(recorded, live)
                .into_iter()
                .map(DiffLine::Changed),
        );
        lines
    }

    pub fn pass_checkpoint(&mut self) {
        self.recorded.pass_checkpoint();
        self.live.pass_checkpoint();
    }
}
