//! Makes a narrow rule of a row that has varied: it names the row by its text, and frees only values.

use super::values::{ValueKind, VaryingValue, are_adjacent, text_around, values_in};
use super::verdict::Variation;
use crate::secrets::{Redactor, SecretTexts};

/// A number this long, alone on its row, is a time or an id. Its rule need not cover small counts.
const LONG_NUMBER: usize = 9;
const LONG_NUMBER_PATTERN: &str = r"\d{7,}";

#[derive(Clone, Debug)]
pub struct LearnedRule {
    pub pattern: String,
    /// The recorded row, without its secrets.
    pub example: String,
}

/// `unwritten` has the secrets, and the values of `--set`. They stay out of the rule.
pub fn rule_for(variation: &Variation, unwritten: &SecretTexts) -> LearnedRule {
    let mut example = variation.recorded.clone();
    Redactor::Masking.text(&mut example, unwritten);
    LearnedRule {
        pattern: pattern_for(variation, unwritten),
        example,
    }
}

fn pattern_for(variation: &Variation, unwritten: &SecretTexts) -> String {
    let row = &variation.recorded;
    let values = values_in(row);
    let live_values = values_in(&variation.live);
    let varies = which_vary(&values, &live_values, variation);
    let first = varies.iter().position(|&varies| varies).unwrap_or(0);
    let last = varies.iter().rposition(|&varies| varies).unwrap_or(0);
    let texts = text_around(&values, row);
    let is_long = is_long_number(row.trim()) && is_long_number(variation.live.trim());

    // The values before the first that varies may be what tells this row from its like.
    let mut context = row[..values[first].bytes.start].to_owned();
    let mut pattern = format!("^{}", literal(&context, unwritten));
    for index in first..=last {
        let kind = values[index]
            .kind
            .joined(live_values[index].kind)
            .unwrap_or(ValueKind::Number);
        let value = if is_long {
            LONG_NUMBER_PATTERN
        } else {
            kind.pattern()
        };
        pattern += &if varies[index] {
            format!("({value})")
        } else {
            value.into()
        };
        let after = texts[index + 1];
        if index < last && !after.is_empty() && after.trim().is_empty() {
            pattern += " +";
        } else {
            pattern += &literal(after, unwritten);
        }
        context += after;
    }
    // A row with no words of its own is known only as a whole.
    if last + 1 == values.len() && context.trim().is_empty() {
        pattern.push('$');
    }
    pattern.replace(" * *", " *")
}

fn is_long_number(text: &str) -> bool {
    text.len() >= LONG_NUMBER && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// When a part of a date or a time has changed, the rest of it will too, some day.
fn which_vary(
    values: &[VaryingValue],
    live_values: &[VaryingValue],
    variation: &Variation,
) -> Vec<bool> {
    let row = &variation.recorded;
    let differs = |(old, new): (&VaryingValue, &VaryingValue)| {
        row[old.bytes.clone()] != variation.live[new.bytes.clone()]
    };
    let mut varies: Vec<bool> = values.iter().zip(live_values).map(differs).collect();
    let is_in_date =
        |value: &VaryingValue| value.kind.tells_time() || value.kind == ValueKind::Number;
    let mut start = 0;
    for phrase in values.chunk_by(|left, right| {
        is_in_date(left) && is_in_date(right) && are_adjacent(left, right, row)
    }) {
        let varies = &mut varies[start..start + phrase.len()];
        start += phrase.len();
        // Numbers are days and years only beside the name of a month.
        let has_month = phrase.iter().any(|value| value.kind == ValueKind::Month);
        let is_part = |value: &VaryingValue| value.kind.tells_time() || has_month;
        if phrase
            .iter()
            .zip(&*varies)
            .any(|(value, &varies)| varies && is_part(value))
        {
            for (value, varies) in phrase.iter().zip(varies) {
                *varies |= is_part(value);
            }
        }
    }
    // A span of time grows as a clock goes, though it may be too coarse to have shown that.
    let has_clock = values
        .iter()
        .zip(&varies)
        .any(|(value, &varies)| varies && value.kind == ValueKind::Clock);
    for (value, varies) in values.iter().zip(&mut varies) {
        *varies |= has_clock && value.kind == ValueKind::Duration;
    }
    varies
}

/// A pattern for text beside values. Those may take the blanks next to them when they grow.
fn literal(text: &str, unwritten: &SecretTexts) -> String {
    let mut pattern = String::new();
    let mut copied = 0;
    for range in unwritten.find(text) {
        pattern += &spaced(&text[copied..range.start]);
        pattern += ".*?";
        copied = range.end;
    }
    pattern + &spaced(&text[copied..])
}

fn spaced(text: &str) -> String {
    let escape = |word: &str| regex::escape(word).replace(r"\-", "-").replace(r"\#", "#");
    let words: Vec<_> = text.split_whitespace().map(escape).collect();
    format!(" *{} *", words.join(" +"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::replay::rules::Rules;
    use crate::replay::values::differs_only_in_values;

    fn learn(recorded: &str, live: &str) -> (String, Rules) {
        assert!(
            differs_only_in_values(recorded, live),
            "{recorded:?} and {live:?}"
        );
        let variation = Variation {
            recorded: recorded.into(),
            live: live.into(),
        };
        let pattern = rule_for(&variation, &SecretTexts::new(vec!["s3cret".into()], &[])).pattern;
        let mut rules = Rules::default();
        rules.add_file(&pattern).unwrap();
        (pattern, rules)
    }

    #[test]
    fn a_rule_covers_later_runs_and_no_other_change() {
        // The recorded row, the row that is learned from, a later one, and one that is wrong.
        #[rustfmt::skip]
        let cases = [
            ["Thu Dec 24 18:03:29 UTC 2026", "Thu Dec 24 18:03:31 UTC 2026", "Fri Jan  1 07:00:00 UTC 2027", "date: not found"],
            ["v1.2 up  97 s, load 41%", "v1.2 up 679 s, load 7%", "v1.2 up10000 s, load 100%", "v1.3 up  97 s, load 41%"],
            ["port 3: 10 packets, 0 errors", "port 3: 11 packets, 0 errors", "port 3: 1,024 packets, 0 errors", "port 3: 12 packets, 2 errors"],
            ["2026-12-24T18:03:29Z ok", "2026-12-24T18:03:30Z ok", "2027-01-01T00:00:00Z ok", "2026-12-24T18:03:30Z failed"],
            ["from 10.0.0.7 port 4001", "from 192.0.2.100 port 51", "from 1.1.1.1 port 65535", "from nowhere port 4001"],
            ["uptime is 1 day, 2 hours", "uptime is 1 day, 3 hours, 1 minute", "uptime is 5 weeks", "uptime is unknown"],
            ["hw 02:00:5e:10:00:01 id 9f3a77c1", "hw 02:00:5e:aa:00:02 id 12345678", "hw 0a:1b:2c:3d:4e:5f id abcdef01", "hw none id 9f3a77c1"],
            ["peer fe80::1a2b", "peer 2001:db8::7", "peer 2001:db8:0:1:2:3:4:5", "peer lost"],
            ["4711", "4712", "9", ""],
            ["1798137600", "1798137602", "1898137600", "17"],
            ["Thu Dec 24 18:03:29 UTC 2026", "Thu Dec 24 18:03:31 UTC 2026", "Sun May  2 07:00:00 CEST 2027", "FATAL error 21 10:00:01 crash 2026"],
            ["up 5 min, ok", "up 6 min, ok", "up 1 day, 2 hours, ok", "up 0 disks 3 failed, ok"],
            [" 10:00:01 up 5 min,  1 user", " 10:00:03 up 5 min,  1 user", " 11:00:01 up  1:02,  1 user", " 10:00:05 up 5 min,  2 user"],
            [" 10:00:01 up  1:02,  1 user", " 10:00:03 up 2 days,  3:04,  1 user", " 09:00:01 up 3 days, 5 min,  1 user", " 10:00:05 down"],
            ["took 3:04 PM", "took 3:05 PM", "took 11:59 AM", "took 3:04"],
        ];
        for [recorded, live, later, wrong] in cases {
            let (pattern, rules) = learn(recorded, live);
            assert_eq!(rules.mask(recorded), rules.mask(live), "{pattern}");
            assert_eq!(rules.mask(recorded), rules.mask(later), "{pattern}");
            assert_ne!(rules.mask(recorded), rules.mask(wrong), "{pattern}");
        }
    }

    #[test]
    fn a_rule_keeps_to_its_row_and_holds_no_secret() {
        let (_, rules) = learn("port 3: 10 packets", "port 3: 11 packets");
        assert_ne!(
            rules.mask("port 4: 10 packets"),
            rules.mask("port 4: 11 packets")
        );
        let (_, rules) = learn("4711", "4712");
        assert_ne!(rules.mask("1 error"), rules.mask("2 error"));
        assert!(
            !learn("key s3cret at 10", "key s3cret at 11")
                .0
                .contains("cret")
        );
    }

    #[test]
    fn words_and_names_are_no_values() {
        for (recorded, live) in [
            ("link up 1", "link down 2"),
            ("R1#", "R2#"),
            ("May I", "Sun I"),
            ("1 2", "1"),
            ("defaced", "effaced"),
        ] {
            assert!(!differs_only_in_values(recorded, live), "{recorded}");
        }
    }
}
