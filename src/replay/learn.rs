//! Makes rules of what has varied in one or two live runs.
//!
//! A time, a date or a duration is known to vary. Any other value may be a wrong result, unless it
//! differs between two live runs too.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use super::prepare::Prepared;
use super::row_pattern::{RowPattern, pattern_for};
use super::rules::{Scope, matching_rows};
use super::values::{ValueKind, phrases_of_time, values_in};
use super::verdict::{DiffLine, Difference, RowPair, Variation, Verdict};
use crate::secrets::{Redactor, SecretTexts};

#[derive(Clone, Debug)]
pub struct LearnedRule {
    pub scope: Scope,
    pub pattern: String,
    /// The rows that it was learned from, without their secrets.
    pub recorded: String,
    pub live: String,
}

/// One recorded row, as each run has shown it.
struct VariedRow<'a> {
    /// `None` for a run that showed it as recorded.
    runs: [Option<&'a Variation>; 2],
    /// Those in which it was on the screen.
    steps: BTreeSet<usize>,
}

impl Variation {
    /// Each value that differs and tells no time, by its index among the row's values.
    fn doubtful_values(&self) -> BTreeMap<usize, &str> {
        let values = values_in(&self.recorded);
        let times = phrases_of_time(&values, &self.recorded).concat();
        let mut doubtful = BTreeMap::new();
        for (index, (old, new)) in values.iter().zip(values_in(&self.live)).enumerate() {
            let live = &self.live[new.bytes];
            let is_time = times.contains(&index) || old.kind == ValueKind::Duration;
            if !is_time && self.recorded[old.bytes.clone()] != *live {
                doubtful.insert(index, live);
            }
        }
        doubtful
    }

    fn as_difference(&self) -> Difference {
        Difference {
            frame: self.frame,
            packet: self.packet,
            message: "a value differs from the recorded one, and is the same in both live runs"
                .into(),
            lines: vec![DiffLine::Changed(RowPair {
                y: self.y,
                ..RowPair::unplaced(self.rows[0].clone(), self.rows[1].clone())
            })],
        }
    }
}

impl<'a> VariedRow<'a> {
    fn variations(&self) -> impl Iterator<Item = &'a Variation> {
        self.runs.into_iter().flatten()
    }

    fn first(&self) -> &'a Variation {
        self.variations()
            .next()
            .expect("a row has varied in some run")
    }

    fn has_steady_value(&self) -> bool {
        let [Some(first), Some(second)] = self.runs else {
            return false;
        };
        let again = second.doubtful_values();
        first
            .doubtful_values()
            .iter()
            .any(|(index, value)| again.get(index) == Some(value))
    }

    fn pattern(&self, unwritten: &SecretTexts) -> RowPattern {
        let lives: Vec<_> = self
            .variations()
            .map(|variation| &*variation.live)
            .collect();
        pattern_for(&self.first().recorded, &lives, unwritten)
    }
}

pub fn needs_second_run(verdict: &Verdict) -> bool {
    let mut variations = verdict.variations.iter();
    variations.any(|variation| !variation.doubtful_values().is_empty())
}

/// Takes the verdicts of one run or two. Fails with the differences that no rule may cover.
pub fn learn(prepared: &Prepared, runs: &[&Verdict]) -> Result<Vec<LearnedRule>, Vec<Difference>> {
    let mut rows = BTreeMap::new();
    for (run, verdict) in runs.iter().enumerate() {
        for variation in &verdict.variations {
            let row = rows
                .entry((variation.origin, &variation.rows[0]))
                .or_insert(VariedRow {
                    runs: [None; 2],
                    steps: BTreeSet::new(),
                });
            row.runs[run].get_or_insert(variation);
            row.steps.insert(variation.step);
        }
    }
    let rows: Vec<_> = rows.into_values().collect();
    let steady = rows.iter().filter(|row| row.has_steady_value());
    let differences: Vec<_> = steady.map(|row| row.first().as_difference()).collect();
    if !differences.is_empty() {
        return Err(differences);
    }

    let mut texts: Vec<_> = runs
        .iter()
        .flat_map(|run| run.printed_secrets.clone())
        .collect();
    let secrets = prepared.secrets_with(&texts);
    // A later replay has other values in their places.
    texts.extend(prepared.substitutions.new_values());
    let unwritten = prepared.secrets_with(&texts);
    let patterns: Vec<_> = rows.iter().map(|row| row.pattern(&unwritten)).collect();
    let clocks = clocks_among(&rows, &patterns, prepared);
    let rule_for = |(row, pattern): (&VariedRow<'_>, &RowPattern)| {
        let variation = row.first();
        let (scope, pattern) = match clock_of(row, pattern).filter(|clock| clocks.contains(clock)) {
            Some((y, values)) => (Scope::Row(y), values),
            None => (
                own_place(variation, &pattern.whole, prepared),
                &*pattern.whole,
            ),
        };
        let [recorded, live] = variation.rows.clone().map(|mut row| {
            Redactor::Masking.text(&mut row, &secrets);
            row
        });
        LearnedRule {
            scope,
            pattern: pattern.into(),
            recorded,
            live,
        }
    };
    Ok(rows.iter().zip(&patterns).map(rule_for).collect())
}

fn own_place(variation: &Variation, pattern: &str, prepared: &Prepared) -> Scope {
    let survey = &prepared.survey;
    let (Some(origin), Ok(pattern)) = (variation.origin, Regex::new(pattern)) else {
        return variation.y.map_or(Scope::Anywhere, Scope::Row);
    };
    let step = survey.rows()[origin].step;
    let above = matching_rows(&pattern, step, survey).partition_point(|&id| id < origin);
    Scope::Step {
        step,
        nth: Some(above + 1),
        test: None,
    }
}

/// The row and the pattern of its time, if nothing else has varied there.
fn clock_of<'a>(row: &VariedRow<'_>, pattern: &'a RowPattern) -> Option<(u16, &'a str)> {
    let is_time = row
        .variations()
        .all(|variation| variation.doubtful_values().is_empty());
    Some((row.first().y.filter(|_| is_time)?, &pattern.values))
}

/// Those that are drawn anew in one row of nearly every screen. A farewell may lack the clock.
fn clocks_among<'a>(
    rows: &[VariedRow<'_>],
    patterns: &'a [RowPattern],
    prepared: &Prepared,
) -> Vec<(u16, &'a str)> {
    let mut sightings: BTreeMap<_, (usize, BTreeSet<usize>)> = BTreeMap::new();
    for (row, pattern) in rows.iter().zip(patterns) {
        if let Some(clock) = clock_of(row, pattern) {
            let (drawings, steps) = sightings.entry(clock).or_default();
            *drawings += 1;
            steps.extend(&row.steps);
        }
    }
    let screens: BTreeSet<_> = prepared.survey.rows().iter().map(|row| row.step).collect();
    sightings.retain(|_, (drawings, steps)| *drawings > 1 && 4 * steps.len() >= 3 * screens.len());
    sightings.into_keys().collect()
}
