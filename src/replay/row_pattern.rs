//! Makes a narrow pattern of a row that has varied: it names the row by its text, and frees only values.

use super::values::{ValueKind, VaryingValue, phrases_of_time, text_around, values_in};
use crate::secrets::SecretTexts;

/// A number this long, alone on its row, is a time or an id. Its rule need not cover small counts.
const LONG_NUMBER: usize = 9;
const LONG_NUMBER_PATTERN: &str = r"\d{7,}";

pub struct RowPattern {
    /// For the row up to the text behind its last varying value.
    pub whole: String,
    /// For the part from its first varying value to its last.
    pub values: String,
}

/// `lives` are rows that differ from `row` only in values. `unwritten` has the secrets, and the values
/// of `--set`, which stay out of the pattern.
pub fn pattern_for(row: &str, lives: &[&str], unwritten: &SecretTexts) -> RowPattern {
    let values = values_in(row);
    let mut kinds: Vec<_> = values.iter().map(|value| value.kind).collect();
    let mut varies = vec![false; values.len()];
    for live in lives {
        for (index, (old, new)) in values.iter().zip(values_in(live)).enumerate() {
            kinds[index] = kinds[index].joined(new.kind).unwrap_or(ValueKind::Number);
            varies[index] |= row[old.bytes.clone()] != live[new.bytes];
        }
    }
    spread_over_times(&mut varies, &values, row);
    let first = varies.iter().position(|&varies| varies).unwrap_or(0);
    let last = varies.iter().rposition(|&varies| varies).unwrap_or(0);
    let texts = text_around(&values, row);
    let is_long = lives
        .iter()
        .chain([&row])
        .all(|row| is_long_number(row.trim()));

    let mut pattern = String::new();
    for index in first..=last {
        let value = if is_long {
            LONG_NUMBER_PATTERN
        } else {
            kinds[index].pattern()
        };
        pattern += &if varies[index] {
            format!("({value})")
        } else {
            value.into()
        };
        match texts[index + 1] {
            _ if index == last => {}
            between if !between.is_empty() && between.trim().is_empty() => pattern += " +",
            between => pattern += &literal(between, unwritten),
        }
    }
    // The values before the first that varies may be what tells this row from its like.
    let before = &row[..values[first].bytes.start];
    let mut whole = format!(
        "^{}{pattern}{}",
        literal(before, unwritten),
        literal(texts[last + 1], unwritten)
    );
    // A row with no words of its own is known only as a whole.
    let has_words = texts[first + 1..=last + 1]
        .iter()
        .chain([&before])
        .any(|text| !text.trim().is_empty());
    if last + 1 == values.len() && !has_words {
        whole.push('$');
    }
    RowPattern {
        whole: whole.replace(" * *", " *"),
        values: pattern.replace(" * *", " *"),
    }
}

fn is_long_number(text: &str) -> bool {
    text.len() >= LONG_NUMBER && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// When a part of a date or a time has changed, the rest of it will too, some day.
fn spread_over_times(varies: &mut [bool], values: &[VaryingValue], row: &str) {
    for phrase in phrases_of_time(values, row) {
        if phrase.iter().any(|&index| varies[index]) {
            phrase.iter().for_each(|&index| varies[index] = true);
        }
    }
    // A span of time grows as a clock goes, though it may be too coarse to have shown that.
    let has_clock = values
        .iter()
        .zip(&*varies)
        .any(|(value, &varies)| varies && value.kind == ValueKind::Clock);
    for (value, varies) in values.iter().zip(varies) {
        *varies |= has_clock && value.kind == ValueKind::Duration;
    }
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
    use crate::replay::rules::masked;
    use crate::replay::values::differs_only_in_values;

    struct Rule(regex::Regex);

    impl Rule {
        fn mask(&self, row: &str) -> String {
            masked(&[&self.0], row)
        }
    }

    fn learn(recorded: &str, live: &str) -> (String, Rule) {
        assert!(
            differs_only_in_values(recorded, live),
            "{recorded:?} and {live:?}"
        );
        let unwritten = SecretTexts::new(vec!["s3cret".into()], &[]);
        let pattern = pattern_for(recorded, &[live], &unwritten).whole;
        let rule = Rule(regex::Regex::new(&pattern).unwrap());
        (pattern, rule)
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
