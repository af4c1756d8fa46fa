//! What the user lets differ.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::str::FromStr;

use regex::Regex;

use super::rules::Rules;
use super::view::ComparedRow;
use crate::screen::columns_of;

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

#[derive(Clone, Debug, Default)]
pub struct Tolerance {
    /// What matches may differ, or be missing.
    pub patterns: Vec<Regex>,
    pub rules: Rules,
    pub regions: Vec<Region>,
    /// Whether times, counters and their like may differ anywhere, so that rules can be made of them.
    pub learns: bool,
}

impl Tolerance {
    pub fn is_strict(&self) -> bool {
        self.patterns.is_empty() && self.rules.is_empty() && self.regions.is_empty() && !self.learns
    }

    pub fn is_in_region(&self, x: u16, y: u16) -> bool {
        let holds = |region: &Region| region.columns.contains(&x) && region.rows.contains(&y);
        self.regions.iter().any(holds)
    }

    /// The text, with blanks in the regions that may differ where the row stands.
    pub fn without_regions<'a>(&self, row: &ComparedRow, text: &'a str) -> Cow<'a, str> {
        let Some(y) = row.place.filter(|_| !self.regions.is_empty()) else {
            return text.into();
        };
        let mut blanked = String::new();
        let mut x = 0;
        for c in text.chars() {
            if self.is_in_region(x, y) {
                blanked.extend(std::iter::repeat_n(' ', columns_of(c).into()));
            } else {
                blanked.push(c);
            }
            x += columns_of(c);
        }
        blanked.into()
    }

    pub fn without_patterns(&self, text: &str) -> String {
        let mut rest = text.to_owned();
        for pattern in &self.patterns {
            rest = pattern.replace_all(&rest, "").into();
        }
        rest
    }
}
