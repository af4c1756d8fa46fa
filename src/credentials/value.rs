//! Whether what stands in a secret's place is one.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::rule::{RowExtent, compile};
use crate::base::MASK;

/// Words of prose and of configurations, which follow a keyword more often than a secret does.
const WORDS: &str = "\
    about after again all an and any are as at be before but by can cannot could does during for \
    from has have here if in into is it may must no none not now null of off on only or should that \
    the this to too used was when which will with without would yes you true false undefined \
    accepted aging alert auth bad change changed changes changing change-type complexity complexity-check configured correct \
    denied disable disabled empty enable enabled entered entry error expiration expire expired \
    expires expiry failed failure file format found help hidden history incorrect invalid length locked \
    max-age min-length minimum minimum-length mismatch missing needed ok policy prompt protected \
    recovery redacted removed required reset string table strength-check success successful unchanged unknown \
    unset updated valid wrong \
    add chain edit export generate key key-chain keychain list ls print remove set show type \
    keyboard publickey local-as no-advertise no-export internet \
    compat files include optional requisite substack sufficient";

/// Whatever refers to a secret, or stands for one that is not there.
static STAND_IN: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?x) ^(?:
          [\W_]{0,3} | [_.-]+ | . | \d{1,2}           # a sign, a field's filling, a level or a flag
        | \$[A-Z_][A-Z\d_]* | \$\w*(?:pass|pw|secret)\w* | \$[({].* | %[A-Z_]+% | %s | \{\{.*  # a variable
        | <[^>\d]*>? | <\d+-\d+> | \[[\w/|-]*\]? | \[\S*\]: | \[--.* | \([a-z]+\)? | \([\d.-]+\) | PASS(?:WORD)? | STRING | P?F\d+=.*  # help
        | [A-Za-z_.]+[(\[]\D* | self\.\D* | =+>? | [\[{][\x22{].*  # source code, or a table in JSON
        | -\w | -[a-z-]+ | --[a-z].* | /(?:[a-z]+|[A-Z]+)(?::.*)?  # an option
        | [~.]*/[a-z\d_./-]* | [\w-]+\.(?:txt|key|pem|conf|cfg|log|so)  # a file
        | (?:[A-Za-z]+:)?[\d.]+:\d+ | \d{4}-\d\d-\d\d # a BGP community, a time or a date
        )$";
    compile(pattern, RowExtent::Whole)
});
/// A rule has taken one of these for the value, because the value is missing.
static FORMAT: LazyLock<Regex> = LazyLock::new(|| compile("^{FORMAT}$", RowExtent::Whole));

/// The shortest value that is taken for a secret by its looks.
const SHORTEST_UNUSUAL: usize = 4;

/// The secret in the bytes that a rule has matched: all but its quotes, and what ends a statement.
pub fn secret_in(row: &[u8], matched: Range<usize>, must_be_unusual: bool) -> Option<Range<usize>> {
    let mut range = without_help_key(row, matched);
    let is_quoted = matches!(row[range.clone()].first(), Some(b'"' | b'\''));
    range.start += usize::from(is_quoted);
    // Such a quote closes a text, as in `read -p "Password: " reply`.
    if range.is_empty() || (is_quoted && b" ),".contains(&row[range.start])) {
        return None;
    }
    match row[range.clone()] {
        [.., b'"' | b'\''] => range.end -= 1,
        [.., b';'] if !is_quoted => range.end -= 1,
        [.., b'.' | b','] if !is_quoted && must_be_unusual => range.end -= 1,
        _ => {}
    }
    let value = &row[range.clone()];
    let is_secret = is_masked(value)
        || (!is_stand_in(value) && (is_quoted || !must_be_unusual || is_unusual(value)));
    is_secret.then_some(range)
}

/// A router takes a question mark as a call for help, and not as the value's start.
pub fn without_help_key(row: &[u8], matched: Range<usize>) -> Range<usize> {
    let marks = row[matched.clone()]
        .iter()
        .take_while(|&&byte| byte == b'?');
    matched.start + marks.count()..matched.end
}

/// A masked recording must read as the one that it was made from. A lone star means "ask me".
fn is_masked(value: &[u8]) -> bool {
    value.len() > 1 && value.iter().all(|&byte| byte == MASK)
}

fn is_stand_in(value: &[u8]) -> bool {
    let word = without_punctuation(value);
    WORDS
        .split(' ')
        .any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
        || STAND_IN.is_match(value)
        || FORMAT.is_match(&[b" ", value].concat())
}

/// Whether it is unlike a word of prose.
fn is_unusual(value: &[u8]) -> bool {
    let word = without_punctuation(value);
    let is_odd = |byte: &u8| byte.is_ascii_digit() || b"!@#$%^&*+=".contains(byte);
    let has_inner_capital = word
        .windows(2)
        .any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase());
    word.len() >= SHORTEST_UNUSUAL && (word.iter().any(is_odd) || has_inner_capital)
}

fn without_punctuation(value: &[u8]) -> &[u8] {
    match value {
        [word @ .., b'.' | b',' | b':' | b'!' | b')' | b'^'] => word,
        _ => value,
    }
}
