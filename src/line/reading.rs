//! What can be told from the text of a line alone.

use std::sync::LazyLock;

use regex::Regex;

/// Commands that usually ask for a password next.
const ASKING: &[&str] = &[
    "doas", "en", "ena", "enab", "enabl", "enable", "kinit", "ksu", "passwd", "password", "read",
    "scp", "sftp", "ssh", "su", "sudo", "super",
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
/// Of a shell's lines, what no passphrase is likely to have.
static SHELL_SYNTAX: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(\./|/[a-z]+/)|^[a-z/][-a-z0-9_./]* (.* )?(--?[a-zA-Z]|[|<>&]+ |/[a-z]+/|[a-z]+://)")
});
/// A plain name, or one such as `user1`.
static USER_NAME: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^([A-Za-z][a-z]*([._@-][a-z]+)*|[A-Z]+|[a-z]+[0-9]{1,3})$"));
/// Runs of vi's and less's movements, or one command with its count.
static EDITOR_KEYS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^([hjklwbenqx ]+(dd|yy|gg)?|[0-9]{0,5}[cdyg][0-9]?[ia]?[a-zA-Z$]|[0-9]{0,5}[^0-9])$")
});

/// How a line reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineReading {
    #[default]
    Empty,
    /// A well-known command that usually asks for a password.
    Asking,
    /// Another well-known command, a line that only a shell would take, or a yes or a no.
    Common,
    /// Words, of which the first could be a command. So could a passphrase.
    Words,
    /// One word of small letters.
    PlainWord,
    Other,
}

impl LineReading {
    pub fn of(text: &str) -> LineReading {
        let text = text.trim();
        let Some(first) = text.split_whitespace().next() else {
            return LineReading::Empty;
        };

        let is_word = |c: char| c.is_ascii_alphabetic() || c == '-';
        if ASKING.contains(&first) {
            LineReading::Asking
        } else if COMMON.contains(&first)
            || is_yes_or_no(text)
            || is_tl1(text)
            || SHELL_SYNTAX.is_match(text)
        {
            LineReading::Common
        } else if first.len() < text.len() && first.trim_start_matches('/').chars().all(is_word) {
            LineReading::Words
        } else if text.chars().all(|c| c.is_ascii_lowercase()) {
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

/// Whether the command leaves the host, or calls another.
pub fn leads_to_login(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default();
    ["logout", "telnet"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(first))
}

pub fn is_yes_or_no(text: &str) -> bool {
    ["y", "n", "yes", "no"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text.trim()))
}

fn is_tl1(text: &str) -> bool {
    text.contains(':') && TL1.is_match(text)
}

/// Whether the text's last character, a semicolon, ends a TL1 command.
pub fn is_whole_tl1(text: &str) -> bool {
    is_tl1(text) && text.matches('"').count().is_multiple_of(2)
}

pub fn looks_like_user_name(text: &str) -> bool {
    USER_NAME.is_match(text)
}

pub fn are_editor_keys(keys: &str) -> bool {
    let is_repeated = |key: char| keys.starts_with(key) && !key.is_ascii_digit();
    keys.chars().all(is_repeated) || EDITOR_KEYS.is_match(keys)
}

#[cfg(test)]
#[test]
fn a_line_reads_as_a_command_or_not() {
    use LineReading::*;
    for (line, reading) in [
        (" ", Empty),
        ("sudo id", Asking),
        ("show vlan", Common),
        ("YES", Common),
        ("RTRV-HDR:::101;", Common),
        ("./bot.arm7 x86", Common),
        ("busybox tftp -g host", Common),
        ("zfs list", Words),
        ("blue door nine", Words),
        ("wombat", PlainWord),
        ("Tulip-77", Other),
        ("/tulip77", Other),
    ] {
        assert_eq!(LineReading::of(line), reading, "{line}");
    }
}
