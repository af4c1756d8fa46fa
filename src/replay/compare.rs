//! Whether two screens are the same, but for what the user lets differ.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::str::FromStr;

use regex::Regex;

use super::verdict::RowPair;
use crate::base::hex;
use crate::screen::{Field, Picture};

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
    pub patterns: Vec<Regex>,
    pub regions: Vec<Region>,
    pub renamings: Vec<Renaming>,
}

/// A screen with the messages beside it.
#[derive(Clone, Default)]
pub struct View {
    pub picture: Picture,
    pub messages: Vec<String>,
}

impl Tolerance {
    pub fn is_strict(&self) -> bool {
        self.patterns.is_empty() && self.regions.is_empty() && self.renamings.is_empty()
    }

    pub fn views_agree(&self, recorded: &View, live: &View) -> bool {
        self.differing_rows(&recorded.picture, &live.picture)
            .next()
            .is_none()
            && self.differing_messages(recorded, live).is_none()
            && differing_fields(&recorded.picture, &live.picture).is_none()
    }

    pub fn differences(&self, recorded: &View, live: &View) -> Vec<RowPair> {
        let mut differences = Vec::new();
        for y in self.differing_rows(&recorded.picture, &live.picture) {
            differences.push(RowPair {
                y: Some(y),
                recorded: recorded.picture.line(y).into(),
                live: live.picture.line(y).into(),
            });
        }
        differences.extend(self.differing_messages(recorded, live));
        differences.extend(differing_fields(&recorded.picture, &live.picture));
        differences
    }

    fn differing_rows(&self, recorded: &Picture, live: &Picture) -> impl Iterator<Item = u16> {
        let height = recorded.size.height.max(live.size.height);
        (0..height).filter(move |&y| !self.rows_agree(recorded, y, live, y))
    }

    /// A message may come at any time, or not at all, so only one with other words counts.
    fn differing_messages(&self, recorded: &View, live: &View) -> Option<RowPair> {
        if recorded.messages.is_empty() || live.messages.is_empty() {
            return None;
        }
        let pair = RowPair {
            y: None,
            recorded: message_row(recorded),
            live: message_row(live),
        };
        if self.texts_agree(&pair.recorded, &pair.live) {
            None
        } else {
            Some(pair)
        }
    }

    pub fn rows_agree(
        &self,
        recorded: &Picture,
        recorded_y: u16,
        live: &Picture,
        live_y: u16,
    ) -> bool {
        recorded.line(recorded_y) == live.line(live_y)
            || self.texts_agree(
                &self.without_regions(recorded, recorded_y),
                &self.without_regions(live, live_y),
            )
    }

    /// The row, with blanks in the regions that may differ.
    fn without_regions<'a>(&self, picture: &'a Picture, y: u16) -> Cow<'a, str> {
        let regions: Vec<_> = self
            .regions
            .iter()
            .filter(|region| region.rows.contains(&y))
            .collect();
        if regions.is_empty() {
            return picture.line(y).into();
        }
        let mut row = String::new();
        for (x, cell) in (0..).zip(picture.cells(y)) {
            if regions.iter().any(|region| region.columns.contains(&x)) {
                row.push(' ');
            } else if let Some(c) = cell.character {
                row.push(c);
            }
        }
        row.into()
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
        for (at, _) in recorded.char_indices() {
            if at >= copied
                && let Some(Renaming { old, .. }) = self.renaming_at(recorded, at)
            {
                let before = spaced_freely(&recorded[copied..at]);
                // Masked secrets of one length are the same old text.
                let alike = self.renamings.iter().filter(|other| other.old == *old);
                let new: Vec<_> = alike.map(|other| spaced_freely(&other.new)).collect();
                pattern += &format!("{before} *(?:{}|{}) *", spaced_freely(old), new.join("|"));
                copied = at + old.len();
            }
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

fn message_row(view: &View) -> String {
    let messages: Vec<_> = view
        .messages
        .iter()
        .map(|message| format!("message: {message}"))
        .collect();
    messages.join(" ")
}

fn differing_fields(recorded: &Picture, live: &Picture) -> Option<RowPair> {
    let pair = RowPair {
        y: None,
        recorded: unmatched_field(recorded, live),
        live: unmatched_field(live, recorded),
    };
    if pair.recorded.is_empty() && pair.live.is_empty() {
        None
    } else {
        Some(pair)
    }
}

/// Describes the first of the picture's fields that the other lacks. Empty if there is none.
fn unmatched_field(picture: &Picture, other: &Picture) -> String {
    for field in &picture.fields {
        let y = picture.size.position(field.start()).y;
        // On a row whose text differs, tolerably or not, the fields may well differ too.
        if picture.line(y) == other.line(y) && !other.fields.contains(field) {
            return describe(field, picture);
        }
    }
    String::new()
}

fn describe(field: &Field, picture: &Picture) -> String {
    format!(
        "field at {}: {} cells, protection {}, intensity {}, format map {}",
        picture.size.position(field.start()),
        field.cells().len(),
        field.attributes.protection().name(),
        field.attributes.intensity(),
        hex::encode(&field.attributes.map()),
    )
}
