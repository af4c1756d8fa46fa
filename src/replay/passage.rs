//! Compares all that two servers have shown since the last checkpoint: the screen, the rows that
//! scrolled away, and the screens that were erased.

use std::collections::BTreeSet;

use super::alignment;
use super::compare::{ComparedRow, ComparedView, Tolerance};
use super::screen_history::ScreenHistory;
use super::verdict::{DiffLine, Variation};

/// How many more screens, and rows, than the recorded server a live one may show before the rest
/// are dropped.
const SPARE_SCREENS: usize = 64;
const SPARE_ROWS: usize = 1000;

pub struct Passage<'s> {
    pub tolerance: &'s Tolerance,
    pub recorded: ScreenHistory,
    pub live: ScreenHistory,
    pub variations: BTreeSet<Variation>,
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
        self.tolerance
            .views_agree(&self.recorded.view(), &self.live.view())
    }

    /// A listing that repeats itself shows its last screen before its end.
    pub fn has_scrolled_as_far(&self) -> bool {
        self.live.scrolled.len() >= self.recorded.scrolled.len()
    }

    /// Whether the two cursors' rows say the same.
    pub fn prompts_agree(&mut self) -> bool {
        let row_of = |view: &ComparedView| ComparedRow::of(&view.picture, view.picture.cursor.y);
        let recorded = row_of(&self.recorded.view());
        !recorded.text.is_empty()
            && self
                .tolerance
                .rows_agree(&recorded, &row_of(&self.live.view()))
    }

    /// Where the last screens agree. If nothing else differs, what has varied is noted.
    pub fn mismatch_on_the_way(&mut self) -> Option<Mismatch> {
        let mismatch = self
            .scrolled_mismatch()
            .or_else(|| self.missing_screen())
            .or_else(|| self.extra_screen());
        if mismatch.is_none() && self.tolerance.learns {
            self.note_variations();
        }
        mismatch
    }

    fn scrolled_mismatch(&mut self) -> Option<Mismatch> {
        let mut pairs = scrolled_rows(&self.recorded).zip(scrolled_rows(&self.live));
        let agrees = self.recorded.scrolled.len() == self.live.scrolled.len()
            && pairs.all(|(old, new)| self.tolerance.rows_agree(&old, &new));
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
                .position(|view| self.tolerance.views_agree(&recorded.view, view))
            {
                candidates = &candidates[found..];
                continue;
            }
            let distance = |view: &&&ComparedView| {
                self.tolerance
                    .differing_rows(&recorded.view.picture, &view.picture)
                    .count()
            };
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
                .any(|recorded| self.tolerance.views_agree(recorded, view))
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

    fn note_variations(&mut self) {
        let mut views = vec![(self.recorded.view(), self.live.view())];
        for recorded in &self.recorded.passed.screens {
            let mut passed = self.live.passed.screens.iter();
            if let Some(live) =
                passed.find(|live| self.tolerance.views_agree(&recorded.view, &live.view))
            {
                views.push((recorded.view.clone(), live.view.clone()));
            }
        }
        let mut pairs: Vec<_> = scrolled_rows(&self.recorded)
            .zip(scrolled_rows(&self.live))
            .collect();
        for (recorded, live) in &views {
            pairs.extend(recorded.rows().zip(live.rows()));
            pairs.extend(recorded.message_row().zip(live.message_row()));
        }
        let variations = pairs
            .iter()
            .filter_map(|(old, new)| self.tolerance.variation(old, new));
        self.variations.extend(variations);
    }

    /// Of the two screens as they stand, after the rows that have scrolled away.
    pub fn diff(&mut self) -> Vec<DiffLine> {
        let (recorded, live) = (self.recorded.view(), self.live.view());
        let old = scrolled_rows(&self.recorded).collect();
        self.diff_of(&recorded, &live, old, scrolled_rows(&self.live).collect())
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
        let mut lines = alignment::diff(&old, &new, self.tolerance);
        lines.extend(
            self.tolerance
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

fn scrolled_rows(history: &ScreenHistory) -> impl Iterator<Item = ComparedRow> {
    let rows = history.scrolled.iter().enumerate();
    rows.map(|(index, text)| ComparedRow::scrolled(index, text))
}
