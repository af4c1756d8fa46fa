//! Values that a replay enters in place of recorded ones, and where the server must show them.

use std::ops::Range;

use regex::Regex;

use super::survey::{ShownRow, Survey};
use super::words::{
    ends_with_label, find_each, is_value_at, replace_values, stands_at, without_last_word,
};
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
    /// Whether the server made the value, so that it is no chance in a list either.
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
    /// `None` if it does not hold for the old value at this offset.
    fn strength_at(
        &self,
        text: &str,
        value: Range<usize>,
        sighting: Sighting<'_>,
    ) -> Option<Strength> {
        let Sighting { survey, origin, y } = sighting;
        if !self.steps.contains(&origin.step) {
            return None;
        }
        let before = &text[..value.start];
        let is_in_field =
            |field: Position| Some(field.y) == y && usize::from(field.x) == width_of(before);
        let is_behind = |label: &String| ends_with_label(before, label);
        // As in "Quantity ordered: 5", or below the heading of a column.
        let is_near = |label: &String| {
            ends_with_label(without_last_word(before), label)
                || survey.has_heading(origin, value.clone(), label)
        };
        let strength = if self.position.is_some_and(is_in_field)
            || self.labels.iter().any(is_behind)
            || (self.is_distinctive && self.is_carried)
        {
            Strength::Sure
        } else if self.labels.iter().any(is_near)
            || (self.is_distinctive && !survey.is_in_list(origin, value.start))
        {
            Strength::Likely
        } else {
            return None;
        };
        (!survey.has_row_before(self.first_entered, &origin.text)).then_some(strength)
    }
}

/// How well it is known that an old value in a row is the input's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// A pattern or a rule may excuse the place.
    Likely,
    Sure,
}

/// A place in a recorded row where the live one must have a new value.
pub struct DemandedValue<'a> {
    pub at: usize,
    pub substitution: &'a Substitution,
    pub strength: Strength,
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

    pub fn demanded_in(&self, text: &str, sighting: Sighting<'_>) -> Vec<DemandedValue<'_>> {
        let strength_at = |Substitution { old, demand, .. }: &Substitution, at| {
            let is_there = is_value_at(text, at, old);
            let demand = demand.as_ref().filter(|_| is_there)?;
            demand.strength_at(text, at..at + old.len(), sighting)
        };
        let length_at = |substitution: &Substitution, at| {
            strength_at(substitution, at).map(|_| substitution.old.len())
        };
        let demanded = |(at, substitution)| {
            let strength = strength_at(substitution, at)?;
            Some(DemandedValue {
                at,
                substitution,
                strength,
            })
        };
        find_each(text, &self.0, length_at)
            .into_iter()
            .filter_map(demanded)
            .collect()
    }

    /// With each new value replaced by its old one, as the rules know the row.
    pub fn undone_in(&self, text: &str) -> String {
        let with_old = self.0.iter().filter(|each| !each.old.is_empty());
        let pairs: Vec<_> = with_old.map(|each| (&*each.new, &*each.old)).collect();
        replace_values(text, &pairs)
    }

    /// A pattern for a recorded row in which each old value may be the new one. A value of another
    /// length moves what is around it, so blanks do not count, nor does what fills its field. `None` if the row has no such value.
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
            pattern += &format!("{before} *(?i:{})(?:_+|\\.\\.+)? *", choices.join("|"));
            copied = text.len() - without_filling(&text[at + word.len()..]).len();
        }
        found.first()?;
        Regex::new(&format!("{pattern}{} *$", spaced_freely(&text[copied..]))).ok()
    }
}

pub fn with_new_values(text: &str, demanded: &[DemandedValue<'_>]) -> String {
    let mut text = text.to_owned();
    for DemandedValue {
        at, substitution, ..
    } in demanded.iter().rev()
    {
        text.replace_range(*at..at + substitution.old.len(), &substitution.new);
    }
    text
}

/// Without the underscores or dots at its start that show the rest of a field.
fn without_filling(text: &str) -> &str {
    let filling = if text.starts_with("..") { '.' } else { '_' };
    text.trim_start_matches(filling)
}

/// A pattern for the text in which each space stands for any number of them.
fn spaced_freely(text: &str) -> String {
    let words: Vec<_> = text.split(' ').map(regex::escape).collect();
    words.join(" *")
}
