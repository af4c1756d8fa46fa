//! What can be told from the text of a line alone.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

/// Commands that usually ask for a password next.
const ASKING: &[&str] = &[
    "doas", "en", "ena", "enab", "enabl", "enable", "kinit", "ksu", "passwd", "password", "scp",
    "sftp", "ssh", "su", "sudo", "super",
];

/// The first words of other common commands, of shells, routers and MUDs.
const COMMON: &[&str] = &[
    "bye",
    "cat",
    "cd",
    "chmod",
    "clear",
    "conf",
    "config",
    "configure",
    "copy",
    "cp",
    "date",
    "df",
    "dir",
    "dis",
    "display",
    "echo",
    "end",
    "exit",
    "grep",
    "help",
    "hostname",
    "id",
    "ifconfig",
    "int",
    "interface",
    "inventory",
    "ip",
    "less",
    "logoff",
    "logout",
    "look",
    "ls",
    "mkdir",
    "more",
    "mv",
    "netstat",
    "no",
    "ping",
    "ps",
    "pwd",
    "quit",
    "reboot",
    "reload",
    "rm",
    "save",
    "say",
    "screen-length",
    "set",
    "sh",
    "show",
    "system-view",
    "tail",
    "telnet",
    "term",
    "terminal",
    "top",
    "traceroute",
    "uname",
    "uptime",
    "ver",
    "version",
    "vi",
    "w",
    "wget",
    "who",
    "whoami",
    "wr",
    "write",
];

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

static TL1: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i-u)^ *[a-z]+(-[a-z0-9]+){1,2}:"));
/// TL1's commands whose fields are the node, the user, a tag, an empty block and the password.
static TL1_LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?i-u)^ *(?:act-user|ed-pid|(?:ed|ent)-user-secu):[^:]*:([^:]*):[^:]*:+(.*?);?$")
});
static MUD_LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"(?i-u)^ *(?:co|con|conn|connect|cr|create|log[io]n) +("[^"]*"|[^ .:/]+) +(.+)$"#)
});
/// FTP's and POP's, and a MUSH's way to change one.
static PASSWORD_COMMAND: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?-u)^ *(?:PASS|@password)() +(.+)$"));
/// Holds for a line as soon as its first word shows that it may be one of those.
static LOGIN_START: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?i-u)^ *((act-user|ed-pid|(ed|ent)-user-secu):|(co|con|conn|connect|cr|create|log[io]n|pass|@password) )",
    )
});
static USER_NAME: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?-u)^([A-Za-z][a-z]*([._@-][a-z]+)*|[A-Z]+)$"));
static NUMBERED_USER_NAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?-u)^[a-z]+[0-9]{1,3}$"));
/// Runs of vi's and less's movements, or one command with its count.
static EDITOR_KEYS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?-u)^([hjklwbenqx ]+|[0-9]{0,5}[cdyg][0-9]?[ia]?[a-zA-Z$]|[0-9]{0,5}[^0-9])$")
});

/// How a line reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineReading {
    #[default]
    Empty,
    /// A well-known command that usually asks for a password.
    Asking,
    /// Another well-known command.
    Common,
    /// Words, of which the first could be a command. So could a passphrase.
    Words,
    /// One word of small letters, or a path.
    PlainWord,
    Other,
}

impl LineReading {
    pub fn of(text: &[u8]) -> LineReading {
        let text = text.trim_ascii();
        let Some(first) = text
            .split(|&byte| byte == b' ')
            .next()
            .filter(|word| !word.is_empty())
        else {
            return LineReading::Empty;
        };
        let is_among = |words: &[&str]| words.iter().any(|word| word.as_bytes() == first);
        let is_path = first.starts_with(b"./") || first.starts_with(b"/");
        if is_among(ASKING) {
            LineReading::Asking
        } else if is_among(COMMON) || is_tl1(text) {
            LineReading::Common
        } else if first.len() < text.len() {
            let is_word = first
                .iter()
                .all(|&byte| byte.is_ascii_alphabetic() || byte == b'-');
            if is_word || is_path {
                LineReading::Words
            } else {
                LineReading::Other
            }
        } else if is_path || first.iter().all(u8::is_ascii_lowercase) {
            LineReading::PlainWord
        } else {
            LineReading::Other
        }
    }

    /// Whether nobody would take the line for a password without a prompt that says so.
    pub fn is_known(self) -> bool {
        matches!(
            self,
            LineReading::Empty | LineReading::Asking | LineReading::Common
        )
    }

    pub fn is_command(self) -> bool {
        self.is_known() || self == LineReading::Words
    }
}

/// Such a line was typed at a password prompt by mistake.
pub fn is_common_command(text: &[u8]) -> bool {
    LineReading::of(text).is_known()
}

fn is_tl1(text: &[u8]) -> bool {
    text.contains(&b':') && TL1.is_match(text)
}

/// Whether the text's last byte, a semicolon, ends a TL1 command.
pub fn is_whole_tl1(text: &[u8]) -> bool {
    let quotes = text.iter().filter(|&&byte| byte == b'"').count();
    is_tl1(text) && quotes % 2 == 0
}

/// A command that has a password among its arguments. The ranges are in its text.
pub struct LoginCommand {
    pub user: Range<usize>,
    pub password: Range<usize>,
    /// Whether a router or a shell could have a command that reads the same.
    pub is_ambiguous: bool,
}

pub fn may_begin_login(text: &[u8]) -> bool {
    LOGIN_START.is_match(text)
}

pub fn login_in(text: &[u8]) -> Option<LoginCommand> {
    let mud = MUD_LOGIN.captures(text);
    let is_ambiguous = mud.is_some();
    let groups = mud
        .or_else(|| TL1_LOGIN.captures(text))
        .or_else(|| PASSWORD_COMMAND.captures(text))?;
    let password = groups.get(2).filter(|password| !password.is_empty())?;
    Some(LoginCommand {
        user: groups.get(1)?.range(),
        password: password.range(),
        is_ambiguous,
    })
}

pub fn is_plain_user_name(text: &[u8]) -> bool {
    USER_NAME.is_match(text)
}

/// Such as `user1`. Many passwords look the same.
pub fn is_numbered_user_name(text: &[u8]) -> bool {
    NUMBERED_USER_NAME.is_match(text)
}

pub fn are_editor_keys(keys: &[u8]) -> bool {
    keys.iter()
        .all(|key| Some(key) == keys.first() && !key.is_ascii_digit())
        || EDITOR_KEYS.is_match(keys)
}
