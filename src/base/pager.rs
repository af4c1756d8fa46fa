//! What a pager shows while it waits for a key.

use std::sync::LazyLock;

use regex::Regex;

static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?i-u)^ *(<?-+ ?\(?(more|(?u:更多))|more ?[-:(]|:$|lines [0-9])|\(end\)$|\(press h for help";
    Regex::new(pattern).expect("a valid pattern")
});

/// `line` has no blanks at its end.
pub fn is_pager_prompt(line: &str) -> bool {
    PROMPT.is_match(line)
}
