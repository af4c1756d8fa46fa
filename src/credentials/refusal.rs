//! The words with which a host refuses a password.

use std::sync::LazyLock;

use regex::Regex;

use super::rule::PASSWORD_WORDS;

/// In the answer to a password, these say that it was refused.
const PLAIN_WORDS: &str = "wrong|incorrect[aeo]?|invalid|denied|deny|fail(ed|ure)|sorry|nope|\
    not exist|no such|falsch|fehlgeschlagen|rejected|refused|unsuccessful|revoked|locked|sudoers|\
    (user|profile|account)( [^ ]+)? (has been|is) disabled|\
    try again|bad (password|secret|user|login)s?|unknown user|too many|\
    not (accepted|authori[sz]ed|allowed|valid|correct|recogni[sz]ed)";
/// These may, which is reason enough to mask the next line.
const VAGUE_WORDS: &str = "again|bad|retry|error|taken";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

static PLAIN: LazyLock<Regex> =
    LazyLock::new(|| pattern(&format!("(^|[^a-z])({PLAIN_WORDS})($|[^a-z])")));
static VAGUE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(&format!(
        "(^|[^a-z])({PLAIN_WORDS}|{VAGUE_WORDS})($|[^a-z])|{PASSWORD_WORDS}"
    ))
});
/// A greeting may tell of earlier logins that failed.
static HISTORY: LazyLock<Regex> = LazyLock::new(|| pattern("last |since|[0-9] fail"));

/// `row` is in lower case.
pub fn is_refusal(row: &str) -> bool {
    PLAIN.is_match(row) && !HISTORY.is_match(row)
}

/// `row` is in lower case.
pub fn may_be_refusal(row: &str) -> bool {
    VAGUE.is_match(row) && !HISTORY.is_match(row)
}
