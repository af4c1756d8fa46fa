//! Finds the values in a row that may well vary from run to run: times, counters and addresses.

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use regex::Regex;

/// So many digits at the end of a word are its serial number.
const SERIAL_DIGITS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Uuid,
    HardwareAddress,
    Ipv4,
    Date,
    /// Such as 02JAN27.
    PackedDate,
    Clock,
    Ipv6,
    Duration,
    Weekday,
    Month,
    HalfOfDay,
    Zone,
    Number,
    Hex,
}

/// In the order in which they are tried.
const PATTERNS: [(ValueKind, &str); 14] = [
    (
        ValueKind::Uuid,
        r"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
    ),
    (
        ValueKind::HardwareAddress,
        r"(?:[0-9a-fA-F]{2}[:-]){5}[0-9a-fA-F]{2}|(?:[0-9a-fA-F]{4}\.){2}[0-9a-fA-F]{4}",
    ),
    (ValueKind::Ipv4, r"\d+\.\d+\.\d+\.\d+"),
    (
        ValueKind::Date,
        r"\d{4}[-/]\d\d?[-/]\d\d?T?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d/\d\d/\d\d|[0-3]\d[-.][0-5]\d[-.]\d\d\b",
    ),
    (
        ValueKind::PackedDate,
        r"\d\d?(?i:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\d\d(?:\d\d)?",
    ),
    (ValueKind::Clock, r"\d+:\d\d(?::\d\d)?(?:\.\d+)?"),
    (
        ValueKind::Ipv6,
        r"[0-9a-fA-F]{1,4}(?:::?[0-9a-fA-F]{1,4}){2,7}|[0-9a-fA-F]{1,4}::[0-9a-fA-F]{1,4}",
    ),
    (
        ValueKind::Duration,
        r"\d+ (?:year|week|day|hour|min|minute|sec|second)s?(?:,? +\d+ (?:week|day|hour|min|minute|sec|second)s?|, +\d+:\d\d(?::\d\d)?)*|(?:\d+[ywdhm])+\d+[wdhms]|\d+(?:\.\d+)? ?(?:ms|s|secs?|seconds?)",
    ),
    (
        ValueKind::Weekday,
        r"(?i:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?i:day)?",
    ),
    (
        ValueKind::Month,
        r"(?i:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)",
    ),
    (ValueKind::HalfOfDay, r"(?i:[AP]M)"),
    (ValueKind::Zone, r"GMT|UTC|BST|[A-Z]{1,2}[SD]T|[CEW]ET"),
    (ValueKind::Hex, r"0x[0-9a-fA-F]+|[0-9a-f]{7,}|[0-9A-F]{7,}"),
    (ValueKind::Number, r"\d+(?:[.,]\d+)*"),
];

/// Each matches only at the start. All but a number, which may have a unit, end with their word.
static FINDERS: LazyLock<Vec<(ValueKind, Regex)>> = LazyLock::new(|| {
    let finder = |&(kind, pattern): &(ValueKind, &str)| {
        let end = match kind {
            ValueKind::Number | ValueKind::Date => "",
            ValueKind::Clock => r"(?:[^0-9a-fA-F:]|[AaPp][Mm]|:[^0-9a-fA-F:]|:?$)",
            _ => r"\b",
        };
        (
            kind,
            Regex::new(&format!("^({pattern}){end}")).expect("a valid pattern"),
        )
    };
    PATTERNS.iter().map(finder).collect()
});

#[derive(Clone, Debug)]
pub struct VaryingValue {
    pub kind: ValueKind,
    pub bytes: Range<usize>,
}

impl ValueKind {
    /// Whether it is a part of a date or a time of day.
    pub fn tells_time(self) -> bool {
        matches!(
            self,
            ValueKind::Date
                | ValueKind::PackedDate
                | ValueKind::Clock
                | ValueKind::Weekday
                | ValueKind::Month
                | ValueKind::HalfOfDay
                | ValueKind::Zone
        )
    }

    /// A pattern for any value of this kind. It is simpler than the one that finds it, to be read.
    pub fn pattern(self) -> &'static str {
        match self {
            ValueKind::Weekday => r"(?i:mon|tue|wed|thu|fri|sat|sun)\w*",
            ValueKind::Month => r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*",
            ValueKind::HalfOfDay => "[AaPp][Mm]",
            ValueKind::Zone => "[A-Z]{3,4}",
            ValueKind::Uuid | ValueKind::HardwareAddress | ValueKind::Ipv6 => "[0-9a-fA-F:.-]+",
            ValueKind::Date => r"\d+[-/.]\d+[-/.]\d+T?",
            ValueKind::PackedDate => r"\d+[A-Za-z]{3}\d+",
            ValueKind::Clock => r"\d+:[\d:.]+",
            ValueKind::Duration => {
                r"(?:[, ]*\d[\d.]*(?:(?::\d\d)+| ?(?:year|week|day|hour|minute|min|second|sec|[ywdhms])s?))+"
            }
            ValueKind::Hex => "[0-9a-fA-Fx]+",
            ValueKind::Ipv4 => r"\d+\.\d+\.\d+\.\d+",
            ValueKind::Number => r"\d[\d.,]*",
        }
    }

    /// The kind that covers both. An id in hex may have only digits by chance.
    pub fn joined(self, other: ValueKind) -> Option<ValueKind> {
        match (self, other) {
            (ValueKind::Hex, ValueKind::Number) | (ValueKind::Number, ValueKind::Hex) => {
                Some(ValueKind::Hex)
            }
            _ => (self == other).then_some(self),
        }
    }
}

/// A value starts a word, so the digit in `eth0` or `R1` is a part of a name. Several digits, as in
/// `TK00011`, are a value wherever they stand.
pub fn values_in(row: &str) -> Vec<VaryingValue> {
    let mut values: Vec<VaryingValue> = Vec::new();
    for (start, c) in row.char_indices() {
        let last_end = values.last().map(|value| value.bytes.end);
        let digits = row[start..].bytes().take_while(u8::is_ascii_digit).count();
        let is_in_word = digits < SERIAL_DIGITS
            && row[..start]
                .ends_with(|before: char| before.is_ascii_alphanumeric() || before == '_');
        if !c.is_ascii_alphanumeric()
            || last_end > Some(start)
            || (is_in_word && last_end != Some(start))
        {
            continue;
        }
        values.extend(FINDERS.iter().find_map(|(kind, finder)| {
            let text = finder.captures(&row[start..])?.get(1)?.as_str();
            let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit());
            let is_word = !text.bytes().any(|byte| byte.is_ascii_digit());
            let is_misread = *kind == ValueKind::Hex && (is_decimal || is_word);
            (!is_misread).then(|| VaryingValue {
                kind: *kind,
                bytes: start..start + text.len(),
            })
        }));
    }
    // That is how uptime(1) shows hours and minutes.
    for value in &mut values {
        if value.kind == ValueKind::Clock && row[..value.bytes.start].trim_end().ends_with(" up") {
            value.kind = ValueKind::Duration;
        }
    }
    // Names such as May and Sun are words like any other, except in a date.
    let has_time = values.iter().any(|value| {
        matches!(
            value.kind,
            ValueKind::Clock | ValueKind::Date | ValueKind::PackedDate
        )
    }) || values.windows(2).any(|pair| is_day_of_month(pair, row));
    values.retain(|value| has_time || !value.kind.tells_time());
    values
}

fn is_day_of_month(pair: &[VaryingValue], row: &str) -> bool {
    matches!(
        (pair[0].kind, pair[1].kind),
        (ValueKind::Month, ValueKind::Number) | (ValueKind::Number, ValueKind::Month)
    ) && are_adjacent(&pair[0], &pair[1], row)
}

/// The indices of the values that make up each date or time of day.
pub fn phrases_of_time(values: &[VaryingValue], row: &str) -> Vec<Vec<usize>> {
    let may_be_in_date =
        |index: usize| values[index].kind.tells_time() || values[index].kind == ValueKind::Number;
    let indices: Vec<usize> = (0..values.len()).collect();
    let runs = indices.chunk_by(|&left, &right| {
        may_be_in_date(left)
            && may_be_in_date(right)
            && are_adjacent(&values[left], &values[right], row)
    });
    let phrase_in = |run: &[usize]| {
        let is_part = |&index: &usize| {
            values[index].kind.tells_time() || is_day_or_year(index, run, values, row)
        };
        run.iter().copied().filter(is_part).collect()
    };
    runs.map(phrase_in).collect()
}

/// A number is that only beside the name of a month. Any other may be an amount that stands there.
fn is_day_or_year(index: usize, run: &[usize], values: &[VaryingValue], row: &str) -> bool {
    let Some(&month) = run
        .iter()
        .find(|&&index| values[index].kind == ValueKind::Month)
    else {
        return false;
    };
    let is_number_in = |index: usize, range: RangeInclusive<u16>| {
        let number = run
            .contains(&index)
            .then(|| row[values[index].bytes.clone()].parse().ok());
        number
            .flatten()
            .is_some_and(|number| range.contains(&number))
    };
    let is_day_after = is_number_in(month + 1, 1..=31);
    // As in 02-Jan-27.
    let has_dashes = row[values[month].bytes.end..].starts_with(['-', '/']);
    if index + 1 == month {
        is_number_in(index, 1..=31) && (has_dashes || !is_day_after)
    } else {
        (index == month + 1 && (is_day_after || has_dashes))
            || (index > month && is_number_in(index, 1970..=2099))
    }
}

/// Whether only what parts a date stands between them.
fn are_adjacent(first: &VaryingValue, second: &VaryingValue, row: &str) -> bool {
    let between = &row[first.bytes.end..second.bytes.start];
    between.len() <= 2 && between.chars().all(|c| " ,-/".contains(c))
}

/// The text before each value, and after the last.
pub fn text_around<'a>(values: &[VaryingValue], row: &'a str) -> Vec<&'a str> {
    let starts = std::iter::once(0).chain(values.iter().map(|value| value.bytes.end));
    let ends = values
        .iter()
        .map(|value| value.bytes.start)
        .chain([row.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| &row[start..end])
        .collect()
}

pub fn differs_only_in_values(recorded: &str, live: &str) -> bool {
    let (old, new) = (values_in(recorded), values_in(live));
    let mut pairs = old.iter().zip(&new);
    let mut texts = text_around(&old, recorded)
        .into_iter()
        .zip(text_around(&new, live));
    old.len() == new.len()
        && pairs
            .clone()
            .all(|(old, new)| old.kind.joined(new.kind).is_some())
        && pairs.any(|(old, new)| recorded[old.bytes.clone()] != live[new.bytes.clone()])
        && texts.all(|(old, new)| old.split_whitespace().eq(new.split_whitespace()))
}
