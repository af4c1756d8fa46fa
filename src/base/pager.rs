//! What a pager shows while it waits for a key.

use std::sync::LazyLock;

use regex::Regex;

static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?i-u)^ *(<?-+ ?\(?(more|(?u:更多))|more ?[-:(]|:$|lines [0-9])|\(end\)$|\(press h for help";
    Regex::new(pattern).expect("a valid pattern")
});

static REQUEST_FOR_KEY: LazyLock<Regex> = LazyLock::new(|| {
    let pattern =
        r"(?i-u)-+ ?\(?more|more ?[-:(]|any key|next page|(press|hit|strike) (?u:.*)(key|space)";
    Regex::new(pattern).expect("a valid pattern")
});

/// Whether the line is a pager's prompt, or asks for a key beside whatever else it says.
pub fn waits_for_key(line: &str) -> bool {
    is_pager_prompt(line) || REQUEST_FOR_KEY.is_match(line)
}

/// Whether the line is nothing but that. `line` has no blanks at its end.
pub fn is_pager_prompt(line: &str) -> bool {
    PROMPT.is_match(line)
}
