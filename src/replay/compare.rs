//! Whether two rows say the same, but for what may differ and for the values of this replay.

use std::ops::Range;

use regex::Regex;

use super::expectation::Expectation;
use super::masks::filled_in;
use super::prepare::Prepared;
use super::rules::{PlacedRules, free_ranges, masked};
use super::substitutions::{DemandedValue, Sighting, Strength, Substitutions, with_new_values};
use super::survey::ShownRow;
use super::tolerance::Tolerance;
use super::values::differs_only_in_values;
use super::view::{ComparedRow, ComparedView};
use super::words::has_value;
use crate::screen::width_of;

#[derive(PartialEq, Eq)]
pub enum Agreement {
    None,
    /// They are the same, or differ only as they may.
    Allowed,
    /// Only learning lets them pass. The texts have the recorded values in place of this replay's.
    Learnable {
        recorded: String,
        live: String,
    },
}

pub struct Comparer<'s> {
    pub tolerance: &'s Tolerance,
    prepared: &'s Prepared,
    rules: PlacedRules<'s>,
    /// Those of `--set`, and those that have been carried since.
    pub substitutions: Substitutions,
    /// The latest that has begun.
    pub step: usize,
}

impl<'s> Comparer<'s> {
    pub fn new(prepared: &'s Prepared, tolerance: &'s Tolerance) -> Self {
        Comparer {
            tolerance,
            prepared,
            rules: tolerance.rules.placed_in(&prepared.survey),
            substitutions: prepared.substitutions.clone(),
            step: 0,
        }
    }

    pub fn is_strict(&self) -> bool {
        self.tolerance.is_strict()
            && self.substitutions.is_empty()
            && !self.has_expectations()
            && !self.prepared.has_masked_output
    }

    /// Whether even the recorded bytes may be wrong.
    pub fn has_demands(&self) -> bool {
        self.substitutions.has_demands() || self.has_expectations()
    }

    pub fn has_expectations(&self) -> bool {
        !self.prepared.expectations.is_empty()
    }

    pub fn origin_of(&self, recorded: &ComparedRow) -> Option<&'s ShownRow> {
        self.prepared.survey.origin_of(recorded, self.step)
    }

    /// Whether this step has drawn the row, and it is to read otherwise in this replay.
    pub fn is_newly_demanded(&self, recorded: &ComparedRow) -> bool {
        self.is_new(recorded) && self.shown_text(recorded) != recorded.text
    }

    fn is_new(&self, recorded: &ComparedRow) -> bool {
        self.origin_of(recorded)
            .is_some_and(|origin| origin.step == self.step)
    }

    pub fn differing_rows(
        &self,
        recorded: &ComparedView,
        live: &ComparedView,
    ) -> impl Iterator<Item = u16> {
        let height = recorded.picture.size.height.max(live.picture.size.height);
        (0..height).filter(move |&y| !self.rows_agree(&recorded.row(y), &live.row(y)))
    }

    pub fn rows_agree(&self, recorded: &ComparedRow, live: &ComparedRow) -> bool {
        self.agreement(recorded, live) != Agreement::None
    }

    pub fn agreement(&self, recorded: &ComparedRow, live: &ComparedRow) -> Agreement {
        let demanded = self.demanded_in(recorded);
        let is_shown = |value: &DemandedValue<'_>| has_value(&live.text, &value.substitution.new);
        let mut missed = demanded.iter().filter(|value| !is_shown(value));
        if missed.any(|value| !self.may_miss(value, recorded)) {
            return Agreement::None;
        }
        let Some(required) = self.required_text(recorded, &demanded, live) else {
            return Agreement::None;
        };
        if self.texts_agree(&required, &live.text, recorded, live) {
            return Agreement::Allowed;
        }
        if !demanded.iter().all(is_shown) {
            return Agreement::None;
        }
        // A rule knows its row by the recorded values in it.
        let [old, new] = [&required, &live.text].map(|text| self.substitutions.undone_in(text));
        let has_rule = !free_ranges(&self.rules_for(recorded), &old).is_empty();
        if has_rule && self.texts_agree(&old, &new, recorded, live) {
            Agreement::Allowed
        } else if self.tolerance.learns && differs_only_in_values(&old, &new) {
            Agreement::Learnable {
                recorded: old,
                live: new,
            }
        } else {
            Agreement::None
        }
    }

    /// Whether anything can excuse a live row that lacks this value. `--expect` may name another.
    fn may_miss(&self, value: &DemandedValue<'_>, recorded: &ComparedRow) -> bool {
        let column = width_of(&recorded.text[..value.at]) as u16;
        value.strength == Strength::Likely
            || recorded
                .place
                .is_some_and(|y| self.tolerance.is_in_region(column, y))
            || !self.expectations_on(recorded).is_empty()
    }

    /// The recorded row with the values of this replay. `None` if the live row lacks an expected one.
    fn required_text(
        &self,
        recorded: &ComparedRow,
        demanded: &[DemandedValue<'_>],
        live: &ComparedRow,
    ) -> Option<String> {
        let mut text = with_new_values(&recorded.text, demanded);
        for expectation in self.expectations_on(recorded) {
            text = expectation.met_by(&text, &live.text)?;
        }
        Some(text)
    }

    /// The recorded row with the values that this replay must show, for a report.
    pub fn shown_text(&self, recorded: &ComparedRow) -> String {
        let text = with_new_values(&recorded.text, &self.demanded_in(recorded));
        let expectations = self.expectations_on(recorded).iter();
        expectations.fold(text, |text, expectation| expectation.shown_in(&text))
    }

    /// Whether `--expect` is for a recorded row that this step has drawn, and no live row meets it.
    pub fn misses_expectation(&self, recorded: &ComparedRow, live: &[ComparedRow]) -> bool {
        let is_missed =
            |expectation: &Expectation| !live.iter().any(|row| expectation.is_in(&row.text));
        self.is_new(recorded) && self.expectations_on(recorded).iter().any(is_missed)
    }

    fn expectations_on(&self, recorded: &ComparedRow) -> &'s [Expectation] {
        let expectations = &self.prepared.expectations;
        if expectations.is_empty() {
            return &[];
        }
        let is_half_drawn = |origin: &ShownRow| {
            origin.text.len() > recorded.text.len() && origin.text.starts_with(&recorded.text)
        };
        let origin = self
            .origin_of(recorded)
            .filter(|origin| !is_half_drawn(origin));
        let of_row = origin.and_then(|origin| expectations.get(&origin.id));
        of_row.map_or(&[], Vec::as_slice)
    }

    fn demanded_in(&self, recorded: &ComparedRow) -> Vec<DemandedValue<'_>> {
        if !self.substitutions.has_demands() {
            return Vec::new();
        }
        let Some(origin) = self.origin_of(recorded) else {
            return Vec::new();
        };
        let sighting = Sighting {
            survey: &self.prepared.survey,
            origin,
            y: recorded.y,
        };
        self.substitutions.demanded_in(&recorded.text, sighting)
    }

    /// For two texts that stand in the places of these rows.
    fn texts_agree(
        &self,
        required: &str,
        shown: &str,
        recorded: &ComparedRow,
        live: &ComparedRow,
    ) -> bool {
        if required == shown {
            return true;
        }
        let rules = self.rules_for(recorded);
        let required = self.tolerance.without_regions(recorded, required);
        let live = self.tolerance.without_regions(live, shown);
        let agrees = |required: &str| {
            self.agree_but_for_patterns(required, &live)
                || (!rules.is_empty()
                    && self
                        .agree_but_for_patterns(&masked(&rules, required), &masked(&rules, &live)))
        };
        agrees(&required)
            || (self.prepared.has_masked_output && agrees(&filled_in(&required, &live)))
    }

    fn agree_but_for_patterns(&self, recorded: &str, live: &str) -> bool {
        if recorded.trim_end() == live.trim_end() {
            return true;
        }
        let recorded_rest = self.tolerance.without_patterns(recorded);
        let live_rest = self.tolerance.without_patterns(live);
        // Where text of another length has been put in, the spaces around it may differ too.
        let has_pattern = recorded_rest != recorded || live_rest != live;
        if has_pattern
            && recorded_rest
                .split_whitespace()
                .eq(live_rest.split_whitespace())
        {
            return true;
        }
        let pattern = self.substitutions.pattern_for(&recorded_rest);
        pattern.is_some_and(|pattern| pattern.is_match(&live_rest))
    }

    fn rules_for(&self, recorded: &ComparedRow) -> Vec<&'s Regex> {
        self.rules.for_row(recorded.y, self.origin_of(recorded))
    }

    /// The bytes of a recorded row that a pattern or a rule lets differ.
    pub fn free_parts(&self, recorded: &ComparedRow) -> Vec<Range<usize>> {
        let mut parts = free_ranges(&self.rules_for(recorded), &recorded.text);
        for pattern in &self.tolerance.patterns {
            parts.extend(pattern.find_iter(&recorded.text).map(|found| found.range()));
        }
        parts
    }

    /// Rows with the same key agree, as far as that can be told of each by itself.
    pub fn key(&self, row: &ComparedRow, text: &str) -> String {
        let rules = self.rules.for_row(row.y, None);
        let text = masked(&rules, &self.tolerance.without_regions(row, text));
        self.tolerance.without_patterns(&text).trim_end().into()
    }
}
