//! The words with which a prompt asks for a password.

use std::sync::LazyLock;

use regex::Regex;

use super::rule::PASSWORD_WORDS;

/// What a prompt may end with.
pub const PROMPT_ENDINGS: [char; 12] =
    [':', '：', '?', '？', '>', '#', '$', '%', ']', '❯', '»', 'λ'];

/// These count only as a prompt's last word, and `PASSWORD_WORDS` anywhere before a colon.
const LAST_PASSWORD_WORDS: &str = "secret|pin|pass|pwd|token|otp";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

// The patterns are for text in lower case, which is quicker to build and to run than `(?i)`.
static PASSWORD_WORD: LazyLock<Regex> = LazyLock::new(|| pattern(PASSWORD_WORDS));
static PLAIN_REQUEST: LazyLock<Regex> = LazyLock::new(|| {
    pattern(&format!(
        "(({PASSWORD_WORDS})( for [^ ]+)?|(^| )({LAST_PASSWORD_WORDS})) *[:：?？>]$"
    ))
});
/// A request without a prompt's punctuation.
static SENTENCE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(&format!(
        "^[^a-z]*((please )?(now )?(re-?)?(enter|type|give|choose|confirm) [a-z ]{{0,20}})?\
         ({PASSWORD_WORDS})( again| now| please)?[^a-z0-9]*$"
    ))
});

static DEMAND: LazyLock<Regex> = LazyLock::new(|| {
    pattern(&format!(
        "^[^a-z]*(please )?(re-?)?enter [a-z ]{{0,20}}({PASSWORD_WORDS})"
    ))
});

/// Whether a row, in lower case, tells the user to enter a password, whatever else it says.
pub fn demands_password(row: &str) -> bool {
    DEMAND.is_match(row)
}

/// `text` is trimmed, and in lower case.
pub fn asks_for_password(text: &str) -> bool {
    // As in "connect <name> <password>", which is advice.
    let is_placeholder = text.ends_with('>') && text.contains(" <");
    if is_placeholder {
        return false;
    }
    if text.ends_with(PROMPT_ENDINGS) && PLAIN_REQUEST.is_match(text) {
        return true;
    }
    PASSWORD_WORD.is_match(text) && (text.ends_with([':', '：']) || is_sentence(text))
}

fn is_sentence(text: &str) -> bool {
    // A shell's prompt may have the word in its directory or its host's name.
    !text.ends_with(['$', '#', '%', ']']) && SENTENCE.is_match(text)
}

/// Whether a row, in lower case, asks for a password anywhere.
pub fn has_request(row: &str) -> bool {
    let is_request =
        |(at, ending): (usize, &str)| PLAIN_REQUEST.is_match(&row[..at + ending.len()]);
    asks_for_password(row)
        || demands_password(row)
        || row.match_indices([':', '：']).any(is_request)
}

/// Whether the text, in lower case, ends in a request that nothing else could be taken for.
pub fn is_plain_request(text: &str) -> bool {
    PLAIN_REQUEST.is_match(text)
}
