//! Values that a replay enters in place of recorded ones, and where the server must show them.

use std::ops::Range;

use regex::Regex;

use super::survey::{ShownRow, Survey};
use super::words::{ends_with_label, is_in_number, stands_at};
use crate::base::Position;
use crate::screen::width_of;

/// Where the recording has the old value, the live server may show the new one.
#[derive(Clone, Debug)]
pub struct Substitution {
    pub old: String,
    pub new: String,
    pub demand: Option<Demand>,
}

/// Where the recording's old value is no chance, so that the live server must show the new one.
#[derive(Clone, Debug)]
pub struct Demand {
    /// Those whose rows it is about.
    pub steps: Range<usize>,
    /// A row that was shown before this step owes nothing to the input.
    pub first_entered: usize,
    /// Those that the value counts behind.
    pub labels: Vec<String>,
    /// Of its own field.
    pub position: Option<Position>,
    /// Whether it counts anywhere.
    pub is_distinctive: bool,
    /// Whether the server made the value. A rule lets it vary, but only when it is first shown.
    pub is_carried: bool,
}

/// A recorded row, and what is known of it.
#[derive(Clone, Copy)]
pub struct Sighting<'a> {
    pub survey: &'a Survey,
    pub origin: &'a ShownRow,
    pub y: Option<u16>,
}

impl Demand {
    fn holds_at(&self, text: &str, at: usize, sighting: Sighting<'_>) -> bool {
        let Sighting { survey, origin, y } = sighting;
        let before = &text[..at];
        let is_in_field =
            |field: Position| Some(field.y) == y && usize::from(field.x) == width_of(before);
        let is_placed = self.position.is_some_and(is_in_field)
            || self
                .labels
                .iter()
                .any(|label| ends_with_label(before, label));
        let is_no_chance =
            self.is_distinctive && (self.is_carried || !survey.is_in_list(origin, at));
        self.steps.contains(&origin.step)
            && (is_placed || is_no_chance)
            && !survey.has_row_before(self.first_entered, &origin.text)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Substitutions(Vec<Substitution>);

impl Substitutions {
    pub fn add(&mut self, substitution: Substitution) {
        // Many hosts give input back in capitals.
        let capitals = Substitution {
            old: substitution.old.to_uppercase(),
            new: substitution.new.to_uppercase(),
            demand: substitution.demand.clone(),
        };
        if capitals.old != substitution.old {
            self.0.push(capitals);
        }
        self.0.push(substitution);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_demands(&self) -> bool {
        self.0
            .iter()
            .any(|substitution| substitution.demand.is_some())
    }

    pub fn replaces(&self, old: &str) -> bool {
        self.0.iter().any(|substitution| substitution.old == old)
    }

    pub fn new_values(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|substitution| substitution.new.clone())
    }

    /// Each place in a recorded row where the live one must have a new value.
    pub fn demanded_in(&self, text: &str, sighting: Sighting<'_>) -> Vec<(usize, &Substitution)> {
        find_each(text, &self.0, |substitution, at| {
            let holds = |demand: &Demand| demand.holds_at(text, at, sighting);
            let old = substitution.old.as_str();
            let is_demanded = stands_at(text, at, old)
                && !is_in_number(text, at, old)
                && substitution.demand.as_ref().is_some_and(holds);
            is_demanded.then_some(old.len())
        })
    }

    /// With each old value replaced by its new one.
    pub fn applied_to(&self, text: &str) -> String {
        let found = find_each(text, &self.0, |substitution, at| {
            stands_at(text, at, &substitution.old).then_some(substitution.old.len())
        });
        with_new_values(text, &found)
    }

    /// A pattern for a recorded row in which each old value may be the new one. A value of another
    /// length moves what is around it, so blanks do not count. `None` if the row has no such value.
    pub fn pattern_for(&self, text: &str) -> Option<Regex> {
        let words: Vec<&str> = self
            .0
            .iter()
            .flat_map(|each| [&*each.old, &*each.new])
            .collect();
        let found = find_each(text, &words, |word, at| {
            stands_at(text, at, word).then_some(word.len())
        });
        let mut pattern = String::from("^ *");
        let mut copied = 0;
        for &(at, &word) in &found {
            // Masked secrets of one length are the same old text.
            let alike = self
                .0
                .iter()
                .filter(|substitution| substitution.old == word);
            let choices = alike.map(|substitution| &*substitution.new).chain([word]);
            let choices: Vec<_> = choices.map(spaced_freely).collect();
            let before = spaced_freely(&text[copied..at]);
            pattern += &format!("{before} *(?i:{}) *", choices.join("|"));
            copied = at + word.len();
        }
        found.first()?;
        Regex::new(&format!("{pattern}{} *$", spaced_freely(&text[copied..]))).ok()
    }
}

pub fn with_new_values(text: &str, found: &[(usize, &Substitution)]) -> String {
    let mut text = text.to_owned();
    for &(at, Substitution { old, new, .. }) in found.iter().rev() {
        text.replace_range(at..at + old.len(), new);
    }
    text
}

/// From left to right, the item with the longest match at each offset. Matches do not overlap.
fn find_each<'a, T>(
    text: &str,
    items: &'a [T],
    length_at: impl Fn(&T, usize) -> Option<usize>,
) -> Vec<(usize, &'a T)> {
    let mut found = Vec::new();
    let mut end = 0;
    for (at, _) in text.char_indices() {
        let matches = items
            .iter()
            .filter_map(|item| Some((length_at(item, at)?, item)));
        if at >= end
            && let Some((length, item)) = matches.max_by_key(|&(length, _)| length)
        {
            found.push((at, item));
            end = at + length;
        }
    }
    found
}

/// A pattern for the text in which each space stands for any number of them.
fn spaced_freely(text: &str) -> String {
    let words: Vec<_> = text.split(' ').map(regex::escape).collect();
    words.join(" *")
}
