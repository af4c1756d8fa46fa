//! The passwords in a mainframe's commands to log on, which are typed where all can see them.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

fn pattern(text: &str) -> Regex {
    Regex::new(&format!("(?i){text}")).expect("a valid pattern")
}

/// VTAM's, TSO's and z/VM's command, CICS's transactions, and IMS's command.
static COMMAND: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^ *(?:(?:#?cp +)?log[oi]n|cesn|cssn|cesl|/sign(?: +on)?)[ ,]+"));
static SHORT_COMMAND: LazyLock<Regex> = LazyLock::new(|| pattern(r"^ *(?:l|lo|log|log[oi]) +"));
/// The LOCATE of ISPF's editor, which is spelled as LOGON's short form is.
static LOCATE: LazyLock<Regex> = LazyLock::new(|| pattern(r"^ *l +(?:first|last|next|prev)\b"));
/// What VTAM's tables commonly take for a logon to that application.
static APPLICATION_COMMAND: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^ *(?:tso|cics|ims)\w* +"));
/// TSO's `user/password/new`, also within VTAM's `DATA(...)`.
static AFTER_SLASH: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"([\w@#$]+) */ *('[^']+'|[^ ]*[^ )])"));
static KEYWORD: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"\b(?:(?:new)?(?:ps|pw|pass|password|phrase) *[=(] *|newpw +|data *\( *'?[^ ()/]+ +)([^ ,)]+)",
    )
});
static USER_KEYWORD: LazyLock<Regex> = LazyLock::new(|| pattern(r"\buser(?:id)? *[=(] *([^ ,)]+)"));
/// z/VM's `user password`, or `user BY other password`.
static BY_POSITION: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^([^ =(]{1,8}) +(?:by +[^ ]+(?: +|$))?('[^']+'|[^ ]*)"));
/// What stands in the password's place and is none.
static OPTION: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"^(?:$|(?:here|noipl|at|recon|reconnect|(?:no)?mail|(?:no)?notices?|oidcard)$|(?:acct|applid|data|group|logmode|proc|size|perform|seclabel)[=(])",
    )
});
/// After these, VTAM takes the next word for the user's name.
static APPLICATION: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(?:tso|cics|ims|netview|tpx|z?vm)$"));

/// Where a line was typed, which says how a logon may be spelled there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LogonPlace<'a> {
    Unformatted,
    Field { label: &'a str },
}

/// The ranges are in the line.
#[derive(Default)]
pub struct Logon {
    pub user: Option<Range<usize>>,
    pub passwords: Vec<Range<usize>>,
}

impl Logon {
    /// Has no passwords if the line is no logon.
    pub fn in_line(line: &str, spot: LogonPlace<'_>) -> Logon {
        let short = || SHORT_COMMAND.find(line).filter(|_| !LOCATE.is_match(line));
        match (COMMAND.find(line).or_else(short), spot) {
            (Some(command), _) => Logon::in_operands(line, command.end()),
            (None, LogonPlace::Unformatted) if APPLICATION_COMMAND.is_match(line) => {
                Logon::with_slash(line, 0)
            }
            // TSO's prompt for the user takes the password too.
            (None, LogonPlace::Field { label })
                if line.contains('/') && label.to_uppercase().ends_with("ENTER USERID") =>
            {
                Logon::with_slash(line, 0)
            }
            (None, _) => Logon::default(),
        }
    }

    fn with_slash(line: &str, start: usize) -> Logon {
        let Some(groups) = AFTER_SLASH.captures_at(line, start) else {
            return Logon::default();
        };
        Logon {
            user: groups.get(1).map(|user| user.range()),
            passwords: Vec::from_iter(groups.get(2).map(|password| password.range())),
        }
    }

    fn in_operands(line: &str, start: usize) -> Logon {
        let operands = &line[start..];
        let in_line = |found: regex::Match<'_>| start + found.start()..start + found.end();
        let mut logon = Logon::with_slash(line, start);
        if let Some(groups) = BY_POSITION.captures(operands)
            && !groups[1].contains('/')
            && !APPLICATION.is_match(&groups[1])
            && !OPTION.is_match(&groups[2])
        {
            logon.user = groups.get(1).map(in_line);
            logon.passwords.extend(groups.get(2).map(in_line));
        }
        for groups in KEYWORD.captures_iter(operands) {
            logon.passwords.extend(groups.get(1).map(in_line));
        }
        if let Some(groups) = USER_KEYWORD.captures(operands) {
            logon.user = groups.get(1).map(in_line);
        }
        logon
    }
}

/// The name in `LOGON user` or `TSO user`, after which the host asks for the password.
pub fn user_without_password(line: &str) -> Option<&str> {
    let (command, name) = line.split_once(' ')?;
    let is_logon = |word: &&str| word.eq_ignore_ascii_case(command);
    if !["l", "logon", "login"].iter().any(is_logon) && !APPLICATION.is_match(command) {
        return None;
    }
    let name = name.split_whitespace().next()?;
    (!name.contains(['(', '=']) && !APPLICATION.is_match(name)).then_some(name)
}
