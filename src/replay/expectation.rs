//! `--expect`: the value that the live server must show behind a label.

use regex::Regex;

use super::survey::Survey;
use super::words::{has_digit, is_value_at, stands_at};
use crate::form::{GAP, is_leader};

#[derive(Clone, Debug)]
pub struct Expectation {
    /// It matches the label, and then as a group the signs that lead to its value.
    label: Regex,
    pub value: String,
}

/// What stands behind a label in a row.
struct LabelledValue<'a> {
    /// The offsets of the label's start and end, and of the value.
    label_start: usize,
    label_end: usize,
    start: usize,
    /// Up to the next gap. Empty if the label has no value.
    text: &'a str,
}

impl Expectation {
    /// `None` for a label that has no word.
    pub fn new(label: &str, value: &str) -> Option<Expectation> {
        let label = Some(label.trim_matches(is_leader)).filter(|label| !label.is_empty())?;
        let label = format!("(?i){}((?:[ .:=>…·]|-+[ >])*)", regex::escape(label));
        Some(Expectation {
            label: Regex::new(&label).ok()?,
            value: value.trim().into(),
        })
    }

    pub fn has_label_of(&self, other: &Expectation) -> bool {
        self.label
            .as_str()
            .eq_ignore_ascii_case(other.label.as_str())
    }

    /// The ids of the recorded rows that show a value behind the label. Where some have it as their
    /// whole label, those that only end theirs with it do not count.
    pub fn rows_in(&self, survey: &Survey) -> Vec<usize> {
        let (mut whole, mut ending) = (Vec::new(), Vec::new());
        for row in survey.rows() {
            let Some(value) = self.find(&row.text).filter(|value| !value.text.is_empty()) else {
                continue;
            };
            let before = &row.text[..value.label_start];
            let follows_word = before
                .strip_suffix(' ')
                .is_some_and(|before| before.ends_with(char::is_alphabetic));
            if follows_word {
                &mut ending
            } else {
                &mut whole
            }
            .push(row.id);
        }
        if whole.is_empty() { ending } else { whole }
    }

    fn find<'a>(&self, row: &'a str) -> Option<LabelledValue<'a>> {
        self.label.captures_iter(row).find_map(|found| {
            let (label_start, leaders) = (found.get_match().start(), found.get(1)?);
            let text = row[leaders.end()..].split(GAP).next().unwrap_or_default();
            let first_word = text.split(' ').next().unwrap_or_default();
            // Without a sign between, a word is more of the label, or the next heading.
            let is_led =
                !leaders.as_str().trim().is_empty() || text.is_empty() || has_digit(first_word);
            let is_word = stands_at(row, label_start, &row[label_start..leaders.start()]);
            (is_word && is_led).then(|| LabelledValue {
                label_start,
                label_end: leaders.start(),
                start: leaders.end(),
                text: if first_word.ends_with(':') { "" } else { text },
            })
        })
    }

    /// As `find`, but without a currency before the number if the expected value has none.
    fn find_amount<'a>(&self, row: &'a str) -> Option<LabelledValue<'a>> {
        const LONGEST_CURRENCY: usize = 4;
        let mut found = self.find(row)?;
        let begins_number = |c: char| c.is_ascii_digit() || c == '-';
        let is_currency =
            |text: &str| text.len() <= LONGEST_CURRENCY && !text.ends_with(char::is_alphabetic);
        if let Some(at) = found.text.find(begins_number).filter(|&at| at > 0)
            && self.value.starts_with(begins_number)
            && is_currency(&found.text[..at])
        {
            found.label_end = found.start + found.text[..at].trim_end().len();
            found.start += at;
            found.text = &found.text[at..];
        }
        Some(found)
    }

    pub fn is_in(&self, row: &str) -> bool {
        self.find_amount(row)
            .is_some_and(|found| match self.value.as_str() {
                "" => found.text.is_empty(),
                value => is_value_at(found.text, 0, value),
            })
    }

    /// The recorded row with the live row's value in it. `None` unless that is the expected one.
    pub fn met_by(&self, recorded: &str, live: &str) -> Option<String> {
        let Some(old) = self.find_amount(recorded) else {
            return Some(recorded.into());
        };
        let new = self.find_amount(live).filter(|_| self.is_in(live))?;
        let live_rest = &live[new.start + self.value.len()..];
        // The value may be followed by more words, such as its unit, which must stay as they are.
        let words = |text: &str| text.split_whitespace().count();
        let own_words = words(&recorded[old.start..]).saturating_sub(words(live_rest));
        let old_length = match old.text.strip_suffix(&new.text[self.value.len()..]) {
            Some(value) if value.len() < old.text.len() => value.len(),
            _ => length_of_words(old.text, own_words.max(1)),
        };
        let after = recorded[old.start + old_length..].trim_start();
        let new_end = live.len() - live_rest.trim_start().len();
        Some(
            [
                &recorded[..old.label_end],
                &live[new.label_end..new_end],
                after,
            ]
            .concat(),
        )
    }

    /// The recorded row with the expected value in it, for a report.
    pub fn shown_in(&self, recorded: &str) -> String {
        let mut row = recorded.to_owned();
        if let Some(old) = self.find_amount(recorded) {
            let length = length_of_words(old.text, self.value.split(' ').count());
            row.replace_range(old.start..old.start + length, &self.value);
        }
        row
    }
}

/// Of the first so many words of a text that has no gap.
fn length_of_words(text: &str, words: usize) -> usize {
    let end = text.match_indices(' ').nth(words - 1);
    end.map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
#[test]
fn only_the_value_behind_the_label_is_replaced() {
    // The recorded row, the expected value, the live row, and whether the two then agree.
    for (recorded, value, live, agrees) in [
        ("Total: 13.75", "22.00", "Total: 22.00", true),
        ("Total:  9.75  Paid", "122.00", "Total:122.00  Paid", true),
        (
            "TOTAL . . . 13.75 EUR",
            "22.00",
            "TOTAL . . . 22.00 EUR",
            true,
        ),
        ("Total 13.75", "-4.00", "Total -4.00", true),
        ("Total: IN FULL", "NONE", "Total: NONE", true),
        ("Total: 13.75", "", "Total:", true),
        ("Total: EUR 13.75", "22.00", "Total: EUR 22.00", true),
        ("Total: $13.75", "22.00", "Total: $22.00", true),
        ("Total: $13.75", "$22.00", "Total: $22.00", true),
        ("Total: 13.75, paid", "22.00", "Total: 22.00, paid", true),
        ("Total: EUR 13.75", "22.00", "Total: USD 22.00", false),
        ("Total: 13.75", "22.00", "Total: 220.00", false),
        ("Total: 13.75", "22", "Total: 22.50", false),
        ("Total: 13.75", "4.00", "Total: -4.00", false),
        ("Total: 13.75", "22.00", "Total: 22.00 CR", false),
        ("Total: 13.75 EUR", "22.00", "Total: 22.00 USD", false),
        ("Total: 13.75", "22.00", "Subtotal: 22.00", false),
        ("Total: 13.75", "", "Total: 1", false),
    ] {
        let expectation = Expectation::new("Total", value).unwrap();
        let expected = expectation.met_by(recorded, live);
        assert_eq!(
            expected.as_deref() == Some(live),
            agrees,
            "{live}: {expected:?}"
        );
    }
}
