//! Whether two screens are the same, but for what the user lets differ.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::str::FromStr;

use regex::Regex;

use super::masks::filled_in;
use super::rules::Rules;
use super::values::differs_only_in_values;
use super::verdict::{RowPair, Variation};
use crate::form::Field;
use crate::screen::{Picture, columns_of};
use crate::trace::fields::attribute_words;

/// A part of the screen that may differ.
#[derive(Clone, Debug)]
pub struct Region {
    columns: RangeInclusive<u16>,
    rows: RangeInclusive<u16>,
}

impl FromStr for Region {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Region, Self::Err> {
        let numbers: Option<Vec<u16>> = text
            .split([',', 'x'])
            .map(|number| number.trim().parse().ok())
            .collect();
        match numbers.as_deref() {
            Some(&[x, y, width @ 1..=u16::MAX, height @ 1..=u16::MAX]) => Ok(Region {
                columns: x..=x.saturating_add(width - 1),
                rows: y..=y.saturating_add(height - 1),
            }),
            _ => Err("expected X,Y,WIDTH,HEIGHT, counted from 0, such as 60,0,20,1"),
        }
    }
}

/// Text that `--set` has changed. The server may show either.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub old: String,
    pub new: String,
}

#[derive(Clone, Debug, Default)]
pub struct Tolerance {
    /// What matches may differ, or be missing.
    pub patterns: Vec<Regex>,
    pub rules: Rules,
    pub regions: Vec<Region>,
    pub renamings: Vec<Renaming>,
    /// Whether a star in a recorded row may be a mask, which stands for any character.
    pub has_masks: bool,
    /// Whether times, counters and their like may differ anywhere, so that rules can be made of them.
    pub learns: bool,
}

/// A screen with the messages beside it.
#[derive(Clone, Default)]
pub struct ComparedView {
    pub picture: Picture,
    pub messages: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct ComparedRow {
    /// On the present screen. `None` if it has scrolled away, or is a message.
    pub y: Option<u16>,
    /// Where it has stood on a screen, for the regions that may differ.
    pub place: Option<u16>,
    pub text: String,
}

impl ComparedRow {
    pub fn of(picture: &Picture, y: u16) -> ComparedRow {
        ComparedRow {
            y: Some(y),
            place: Some(y),
            text: picture.line(y).into(),
        }
    }

    /// The first rows to scroll away after a checkpoint are those that were on the screen then.
    pub fn scrolled(index: usize, text: &str) -> ComparedRow {
        ComparedRow {
            y: None,
            place: index.try_into().ok(),
            text: text.into(),
        }
    }
}

impl ComparedView {
    pub fn rows(&self) -> impl Iterator<Item = ComparedRow> {
        (0..self.picture.size.height).map(|y| ComparedRow::of(&self.picture, y))
    }

    /// All of its messages. A message may come at any time, or not at all.
    pub fn message_row(&self) -> Option<ComparedRow> {
        let messages: Vec<_> = self
            .messages
            .iter()
            .map(|message| format!("message: {message}"))
            .collect();
        (!messages.is_empty()).then(|| ComparedRow {
            y: None,
            place: None,
            text: messages.join(" "),
        })
    }
}

impl Tolerance {
    pub fn is_strict(&self) -> bool {
        self.patterns.is_empty()
            && self.rules.is_empty()
            && self.regions.is_empty()
            && self.renamings.is_empty()
            && !self.has_masks
            && !self.learns
    }

    pub fn views_agree(&self, recorded: &ComparedView, live: &ComparedView) -> bool {
        self.differing_rows(&recorded.picture, &live.picture)
            .next()
            .is_none()
            && self.other_differences(recorded, live).is_empty()
    }

    pub fn differing_rows(&self, recorded: &Picture, live: &Picture) -> impl Iterator<Item = u16> {
        let height = recorded.size.height.max(live.size.height);
        (0..height).filter(move |&y| {
            recorded.line(y) != live.line(y)
                && !self.rows_agree(&ComparedRow::of(recorded, y), &ComparedRow::of(live, y))
        })
    }

    /// In the messages, and in the fields.
    pub fn other_differences(&self, recorded: &ComparedView, live: &ComparedView) -> Vec<RowPair> {
        let mut differences = Vec::new();
        if let (Some(old), Some(new)) = (recorded.message_row(), live.message_row())
            && !self.rows_agree(&old, &new)
        {
            differences.push(RowPair {
                y: None,
                recorded: Some(old.text),
                live: Some(new.text),
            });
        }
        differences.extend(differing_fields(&recorded.picture, &live.picture));
        differences
    }

    pub fn rows_agree(&self, recorded: &ComparedRow, live: &ComparedRow) -> bool {
        self.agree_without_learning(recorded, live) || self.learnable(recorded, live).is_some()
    }

    /// The two rows, if only learning lets them pass.
    pub fn variation(&self, recorded: &ComparedRow, live: &ComparedRow) -> Option<Variation> {
        if self.agree_without_learning(recorded, live) {
            return None;
        }
        self.learnable(recorded, live)
    }

    fn learnable(&self, recorded: &ComparedRow, live: &ComparedRow) -> Option<Variation> {
        if !self.learns {
            return None;
        }
        let live = live.text.clone();
        [self.renamed(&recorded.text), recorded.text.clone()]
            .into_iter()
            .find(|recorded| differs_only_in_values(recorded, &live))
            .map(|recorded| Variation { recorded, live })
    }

    fn agree_without_learning(&self, recorded: &ComparedRow, live: &ComparedRow) -> bool {
        if recorded.text == live.text {
            return true;
        }
        let recorded = self.without_regions(recorded);
        let live = self.without_regions(live);
        let agrees = |recorded: &str| {
            self.texts_agree(recorded, &live)
                || (!self.rules.is_empty()
                    && self.texts_agree(&self.rules.mask(recorded), &self.rules.mask(&live)))
        };
        agrees(&recorded) || (self.has_masks && agrees(&filled_in(&recorded, &live)))
    }

    /// Rows with the same key agree, as far as that can be told of each by itself.
    pub fn key(&self, row: &ComparedRow) -> String {
        self.without_patterns(&self.rules.mask(&self.without_regions(row)))
            .trim_end()
            .into()
    }

    /// The row, with blanks in the regions that may differ.
    fn without_regions<'a>(&self, row: &'a ComparedRow) -> Cow<'a, str> {
        let is_on_row = |region: &&Region| row.place.is_some_and(|y| region.rows.contains(&y));
        let regions: Vec<_> = self.regions.iter().filter(is_on_row).collect();
        if regions.is_empty() {
            return row.text.as_str().into();
        }
        let mut text = String::new();
        let mut x = 0;
        for c in row.text.chars() {
            if regions.iter().any(|region| region.columns.contains(&x)) {
                text.extend(std::iter::repeat_n(' ', columns_of(c).into()));
            } else {
                text.push(c);
            }
            x += columns_of(c);
        }
        text.into()
    }

    fn texts_agree(&self, recorded: &str, live: &str) -> bool {
        if recorded.trim_end() == live.trim_end() {
            return true;
        }
        let recorded_rest = self.without_patterns(recorded);
        let live_rest = self.without_patterns(live);
        // Where text of another length has been put in, the spaces around it may differ too.
        let has_pattern = recorded_rest != recorded || live_rest != live;
        if has_pattern
            && recorded_rest
                .split_whitespace()
                .eq(live_rest.split_whitespace())
        {
            return true;
        }
        self.with_renamings(&recorded_rest)
            .is_some_and(|pattern| pattern.is_match(&live_rest))
    }

    /// With each old value replaced by its new one.
    fn renamed(&self, recorded: &str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for (at, Renaming { old, new }) in self.renamings_in(recorded) {
            text += &recorded[copied..at];
            text += new;
            copied = at + old.len();
        }
        text + &recorded[copied..]
    }

    fn without_patterns(&self, text: &str) -> String {
        let mut rest = text.to_owned();
        for pattern in &self.patterns {
            rest = pattern.replace_all(&rest, "").into();
        }
        rest
    }

    /// A pattern for `recorded` in which each old value may be the new one. `None` if it has none.
    fn with_renamings(&self, recorded: &str) -> Option<Regex> {
        let mut pattern = String::from("^ *");
        let mut copied = 0;
        for (at, Renaming { old, .. }) in self.renamings_in(recorded) {
            let before = spaced_freely(&recorded[copied..at]);
            // Masked secrets of one length are the same old text.
            let alike = self.renamings.iter().filter(|other| other.old == *old);
            let new: Vec<_> = alike.map(|other| spaced_freely(&other.new)).collect();
            pattern += &format!("{before} *(?:{}|{}) *", spaced_freely(old), new.join("|"));
            copied = at + old.len();
        }
        if copied == 0 {
            return None;
        }
        Regex::new(&format!(
            "{pattern}{} *$",
            spaced_freely(&recorded[copied..])
        ))
        .ok()
    }

    /// Each old value in the text, with where it starts. They do not overlap.
    fn renamings_in(&self, text: &str) -> Vec<(usize, &Renaming)> {
        let mut found = Vec::new();
        let mut end = 0;
        for (at, _) in text.char_indices() {
            if at >= end
                && let Some(renaming) = self.renaming_at(text, at)
            {
                found.push((at, renaming));
                end = at + renaming.old.len();
            }
        }
        found
    }

    /// The longest old value that starts there, and is no part of a longer word.
    fn renaming_at(&self, text: &str, at: usize) -> Option<&Renaming> {
        if text[..at].ends_with(char::is_alphanumeric) {
            return None;
        }
        let stands_here = |renaming: &&Renaming| match text[at..].strip_prefix(&renaming.old) {
            Some(rest) => !renaming.old.is_empty() && !rest.starts_with(char::is_alphanumeric),
            None => false,
        };
        self.renamings
            .iter()
            .filter(stands_here)
            .max_by_key(|renaming| renaming.old.len())
    }
}

/// A pattern for the text in which each space stands for any number of them.
fn spaced_freely(text: &str) -> String {
    let words: Vec<_> = text.split(' ').map(regex::escape).collect();
    words.join(" *")
}

fn differing_fields(recorded: &Picture, live: &Picture) -> Option<RowPair> {
    let pair = RowPair {
        y: None,
        recorded: unmatched_field(recorded, live),
        live: unmatched_field(live, recorded),
    };
    (pair.recorded.is_some() || pair.live.is_some()).then_some(pair)
}

/// Describes the first of the picture's fields that the other lacks.
fn unmatched_field(picture: &Picture, other: &Picture) -> Option<String> {
    for field in &picture.fields {
        let y = picture.size.position(field.start()).y;
        // On a row whose text differs, tolerably or not, the fields may well differ too.
        if picture.line(y) == other.line(y) && !other.fields.contains(field) {
            return Some(describe(field, picture));
        }
    }
    None
}

fn describe(field: &Field, picture: &Picture) -> String {
    let text = format!(
        "field at {}: {} cells, protection {}, intensity {}, {}",
        picture.size.position(field.start()),
        field.cells().len(),
        field.protection.name(),
        field.intensity,
        attribute_words(field),
    );
    text.trim_end_matches(", ").into()
}
