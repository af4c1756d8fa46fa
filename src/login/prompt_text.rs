//! What the text of a prompt says about a login.

use std::sync::LazyLock;

use regex::Regex;

use crate::credentials::PASSWORD_WORDS;

/// A request for an existing password, which may say whose.
static PLAIN_REQUEST: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = format!(
        r"(?i)^(?:(?<user>[^ @]+)@[^ ]+'s |\((?<remote>[^ @]+)@[^ ]+\) |\[sudo\] |enter )?(?:{PASSWORD_WORDS})(?: [^ ]+ (?:user )?(?<owner>[^ :]+))?[ .]*[:：>]?$"
    );
    Regex::new(&pattern).expect("a valid pattern")
});

pub fn is_plain_request(prompt: &str) -> bool {
    PLAIN_REQUEST.is_match(prompt)
}

/// The name in a prompt such as `kim@db2's password:` or `[sudo] password for kim:`.
pub fn user_in(prompt: &str) -> Option<&str> {
    if !prompt.contains(' ') {
        return None;
    }
    let groups = PLAIN_REQUEST.captures(prompt)?;
    let mut names = ["user", "remote", "owner"].into_iter();
    Some(names.find_map(|name| groups.name(name))?.as_str())
}

/// Whether a prompt asks for what an earlier one has. Many hosts put their name before `login:`
/// only now and then.
pub fn is_alike(earlier: &str, prompt: &str) -> bool {
    let is_login = |text: &str| text == "login:" || text.ends_with(" login:");
    let has_bare_login = earlier == "login:" || prompt == "login:";
    (!earlier.is_empty() && earlier.eq_ignore_ascii_case(prompt))
        || (has_bare_login && is_login(earlier) && is_login(prompt))
}

pub fn differ_only_in_digits(first: &str, second: &str) -> bool {
    let without_digits = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    !first.is_empty() && without_digits(first) == without_digits(second)
}
