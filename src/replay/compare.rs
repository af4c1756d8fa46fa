//! Whether two screens are the same, but for what the user lets differ.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::str::FromStr;

use regex::Regex;

use super::verdict::RowPair;
use crate::screen::{Field, Picture};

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
            .map(|number| number.trim().parse::<u16>().ok())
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
    pub patterns: Vec<Regex>,
    pub regions: Vec<Region>,
    /// Text that `--set` has changed: the old, and the new.
    pub renamings: Vec<(String, String)>,
}

/// A screen with the messages beside it.
#[derive(Clone, Default)]
pub struct View {
    pub picture: Picture,
    pub messages: Vec<String>,
}

impl Tolerance {
    fn masked<'a>(&self, picture: &'a Picture, y: u16) -> Cow<'a, str> {
        let covers = |x: u16| {
            self.regions
                .iter()
                .any(|region| region.rows.contains(&y) && region.columns.contains(&x))
        };
        if !self.regions.iter().any(|region| region.rows.contains(&y)) {
            return picture.line(y).into();
        }
        (0..)
            .zip(picture.cells(y))
            .filter_map(|(x, cell)| if covers(x) { Some(' ') } else { cell.character })
            .collect()
    }

    /// Where text of another length has been put in, the spaces around it may differ too.
    fn agree(&self, recorded: &str, live: &str) -> bool {
        let ignoring = |text: &str| {
            self.patterns.iter().fold(text.to_owned(), |text, pattern| {
                pattern.replace_all(&text, "").into()
            })
        };
        let (plain, live_plain) = (ignoring(recorded), ignoring(live));
        recorded.trim_end() == live.trim_end()
            || ((plain != recorded || live_plain != live)
                && plain.split_whitespace().eq(live_plain.split_whitespace()))
            || self
                .renamed(&plain)
                .is_some_and(|pattern| pattern.is_match(&live_plain))
    }

    /// A pattern for `recorded` in which each old value that stands by itself may be the new one. `None` if it has none.
    fn renamed(&self, recorded: &str) -> Option<Regex> {
        let literal = |text: &str| {
            text.split(' ')
                .map(regex::escape)
                .collect::<Vec<_>>()
                .join(" *")
        };
        let (mut pattern, mut copied) = (String::from("^ *"), 0);
        for (at, _) in recorded
            .char_indices()
            .filter(|&(at, _)| !recorded[..at].ends_with(char::is_alphanumeric))
        {
            let stands_here = |old: &str| {
                !old.is_empty()
                    && recorded[at..]
                        .strip_prefix(old)
                        .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
            };
            if let Some((old, new)) = self
                .renamings
                .iter()
                .filter(|(old, _)| at >= copied && stands_here(old))
                .max_by_key(|(old, _)| old.len())
            {
                pattern += &format!(
                    "{} *(?:{}|{}) *",
                    literal(&recorded[copied..at]),
                    literal(old),
                    literal(new)
                );
                copied = at + old.len();
            }
        }
        (copied > 0)
            .then(|| Regex::new(&format!("{pattern}{} *$", literal(&recorded[copied..]))).ok())?
    }

    pub fn is_strict(&self) -> bool {
        self.patterns.is_empty() && self.regions.is_empty() && self.renamings.is_empty()
    }

    pub fn rows_agree(
        &self,
        recorded: &Picture,
        recorded_y: u16,
        live: &Picture,
        live_y: u16,
    ) -> bool {
        recorded.line(recorded_y) == live.line(live_y)
            || self.agree(
                &self.masked(recorded, recorded_y),
                &self.masked(live, live_y),
            )
    }

    pub fn differences<'a>(
        &'a self,
        recorded: &'a View,
        live: &'a View,
    ) -> impl Iterator<Item = RowPair> + 'a {
        let (old, new) = (&recorded.picture, &live.picture);
        let rows =
            (0..old.size.height.max(new.size.height)).filter(|&y| !self.rows_agree(old, y, new, y));
        let rows = rows.map(|y| RowPair {
            y: Some(y),
            recorded: old.line(y).into(),
            live: new.line(y).into(),
        });
        let messages = [recorded, live].map(|view| {
            view.messages
                .iter()
                .map(|message| format!("message: {message}"))
                .collect::<Vec<_>>()
                .join(" ")
        });
        // A message may come at any time, or not at all, so only one with other words counts.
        let messages = (messages.iter().all(|text| !text.is_empty())
            && !self.agree(&messages[0], &messages[1]))
        .then_some(messages);
        // On a row whose text differs, tolerably or not, the fields may well differ too.
        let unmatched = move |own: &'a Picture, other: &'a Picture| {
            let is_comparable = move |field: &&Field| {
                old.line(own.size.position(field.start()).y)
                    == new.line(own.size.position(field.start()).y)
            };
            own.fields
                .iter()
                .filter(is_comparable)
                .find(|field| !other.fields.contains(field))
                .map(|field| describe(field, own))
        };
        let fields = std::iter::once_with(move || [unmatched(old, new), unmatched(new, old)])
            .filter(|fields| fields.iter().any(Option::is_some));
        let others = messages
            .into_iter()
            .chain(fields.map(|fields| fields.map(Option::unwrap_or_default)));
        rows.chain(others.map(|[recorded, live]| RowPair {
            y: None,
            recorded,
            live,
        }))
    }

    pub fn views_agree(&self, recorded: &View, live: &View) -> bool {
        self.differences(recorded, live).next().is_none()
    }
}

fn describe(field: &Field, picture: &Picture) -> String {
    let (at, attributes) = (picture.size.position(field.start()), field.attributes);
    let (protection, map) = (
        attributes.protection().name(),
        crate::base::hex::encode(&attributes.map()),
    );
    format!(
        "field at {at}: {} cells, protection {protection}, intensity {}, format map {map}",
        field.cells().len(),
        attributes.intensity()
    )
}
