//! Whether two rows say the same, but for what may differ and for the values of this replay.

use std::ops::Range;

use regex::Regex;

use super::expectation::Expectation;
use super::masks::filled_in;
use super::prepare::Prepared;
use super::rules::{free_ranges, masked};
use super::substitutions::{Sighting, Substitution, Substitutions, with_new_values};
use super::survey::ShownRow;
use super::tolerance::Tolerance;
use super::values::differs_only_in_values;
use super::view::{ComparedRow, ComparedView};
use super::words::has_value;

pub struct Comparer<'s> {
    pub tolerance: &'s Tolerance,
    prepared: &'s Prepared,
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
            substitutions: prepared.substitutions.clone(),
            step: 0,
        }
    }

    pub fn is_strict(&self) -> bool {
        self.tolerance.is_strict()
            && self.substitutions.is_empty()
            && self.prepared.expectations.is_empty()
            && !self.prepared.has_masked_output
    }

    /// Whether even the recorded bytes may be wrong.
    pub fn has_demands(&self) -> bool {
        self.substitutions.has_demands() || !self.prepared.expectations.is_empty()
    }

    pub fn origin_of(&self, recorded: &ComparedRow) -> Option<&'s ShownRow> {
        self.prepared.survey.origin_of(recorded, self.step)
    }

    /// Whether this step has drawn the row, and it is to read otherwise in this replay.
    pub fn is_newly_demanded(&self, recorded: &ComparedRow) -> bool {
        let is_new = |origin: &ShownRow| origin.step == self.step;
        self.origin_of(recorded).is_some_and(is_new) && self.shown_text(recorded) != recorded.text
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
        self.required_text(recorded, live).is_some_and(|required| {
            self.texts_agree(&required, recorded, live) || self.learnable(&required, live).is_some()
        })
    }

    /// If only learning lets the two pass, the text that the live row was compared with.
    pub fn learned_text(&self, recorded: &ComparedRow, live: &ComparedRow) -> Option<String> {
        let required = self.required_text(recorded, live)?;
        if self.texts_agree(&required, recorded, live) {
            return None;
        }
        self.learnable(&required, live)
    }

    fn learnable(&self, required: &str, live: &ComparedRow) -> Option<String> {
        if !self.tolerance.learns {
            return None;
        }
        [required.into(), self.substitutions.applied_to(required)]
            .into_iter()
            .rfind(|text| differs_only_in_values(text, &live.text))
    }

    /// The recorded row with the values that this replay must show. `None` if the live row lacks one
    /// that no rule can excuse.
    fn required_text(&self, recorded: &ComparedRow, live: &ComparedRow) -> Option<String> {
        let mut text = recorded.text.clone();
        let expectations = self.expectations_on(recorded);
        for expectation in expectations {
            text = expectation.met_by(&text, &live.text)?;
        }
        if !expectations.is_empty() {
            return Some(text);
        }
        let demanded = self.demanded_in(recorded);
        let is_lost = |&(_, substitution): &(usize, &Substitution)| {
            let is_carried = substitution
                .demand
                .as_ref()
                .is_some_and(|demand| demand.is_carried);
            is_carried && !has_value(&live.text, &substitution.new)
        };
        (!demanded.iter().any(is_lost)).then(|| with_new_values(&text, &demanded))
    }

    /// The recorded row with the values that this replay must show, for a report.
    pub fn shown_text(&self, recorded: &ComparedRow) -> String {
        match self.expectations_on(recorded) {
            [] => with_new_values(&recorded.text, &self.demanded_in(recorded)),
            expectations => expectations
                .iter()
                .fold(recorded.text.clone(), |text, expectation| {
                    expectation.shown_in(&text)
                }),
        }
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

    fn demanded_in(&self, recorded: &ComparedRow) -> Vec<(usize, &Substitution)> {
        let origin = self
            .substitutions
            .has_demands()
            .then(|| self.origin_of(recorded));
        let Some(origin) = origin.flatten() else {
            return Vec::new();
        };
        let sighting = Sighting {
            survey: &self.prepared.survey,
            origin,
            y: recorded.y,
        };
        self.substitutions.demanded_in(&recorded.text, sighting)
    }

    /// `required` is what the recorded row must read as.
    fn texts_agree(&self, required: &str, recorded: &ComparedRow, live: &ComparedRow) -> bool {
        if required == live.text {
            return true;
        }
        let rules = self.rules_for(recorded);
        let required = self.tolerance.without_regions(recorded, required);
        let live = self.tolerance.without_regions(live, &live.text);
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
        let survey = &self.prepared.survey;
        let rules = &self.tolerance.rules;
        rules.for_row(recorded.y, self.origin_of(recorded), survey)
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
        let rules = self
            .tolerance
            .rules
            .for_row(row.y, None, &self.prepared.survey);
        let text = masked(&rules, &self.tolerance.without_regions(row, text));
        self.tolerance.without_patterns(&text).trim_end().into()
    }
}
