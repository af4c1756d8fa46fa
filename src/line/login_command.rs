//! Commands that log in on one line, with the password among their arguments.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

/// TL1's commands whose fields are the node, the user, a tag, an empty block and the password.
static TL1_LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^ *((?i-u:act-user|ed-pid|(?:ed|ent)-user-secu)):[^:]*:([^:]*):[^:]*:+(.*?);?$")
});
static MUD_LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"^ *((?i-u:co|con|conn|connect|cr|create|log[io]n)) +("[^"]*"|[^ .:/]+) +(.+)$"#)
});
/// FTP's and POP's, and a MUSH's way to change one.
static PASSWORD_COMMAND: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^ *(PASS|@password)() +(.+)$"));

#[derive(Debug, PartialEq, Eq)]
pub struct LoginCommand<'a> {
    pub verb: &'a str,
    pub user: &'a str,
    /// In characters of the line.
    pub password: Range<usize>,
    /// Whether a router, a shell or a game could have another command that reads the same.
    pub is_ambiguous: bool,
}

impl LoginCommand<'_> {
    pub fn of(line: &str) -> Option<LoginCommand<'_>> {
        // The first letter rules out most lines.
        if !line
            .trim_start()
            .starts_with(['a', 'c', 'e', 'l', 'A', 'C', 'E', 'L', 'P', '@'])
        {
            return None;
        }
        let mut patterns = [&MUD_LOGIN, &TL1_LOGIN, &PASSWORD_COMMAND].into_iter();
        let groups = patterns
            .find(|pattern| pattern.is_match(line))?
            .captures(line)?;
        let password = groups.get(3).filter(|password| !password.is_empty())?;
        let start = line[..password.start()].chars().count();
        Some(LoginCommand {
            verb: groups.get(1)?.as_str(),
            user: groups.get(2)?.as_str().trim_matches('"'),
            password: start..start + password.as_str().chars().count(),
            is_ambiguous: MUD_LOGIN.is_match(line),
        })
    }
}

#[cfg(test)]
#[test]
fn a_login_has_a_user_and_a_password() {
    for (line, expected) in [
        ("connect zoë tulip 7", Some(("zoë", 12..19))),
        ("CO \"Mira Lee\" tulip", Some(("Mira Lee", 14..19))),
        ("ACT-USER:N1:mira:100::tulip;", Some(("mira", 22..27))),
        ("PASS tulip", Some(("", 5..10))),
        ("connect mira", None),
        ("connect 192.0.2.1 23", None),
    ] {
        let login = LoginCommand::of(line).map(|login| (login.user, login.password));
        assert_eq!(login, expected, "{line}");
    }
}
