//! What a command says about a login that follows it.

use std::net::IpAddr;

use super::attempt::LoginKind;
use crate::event::Stretch;

/// How a command refuses a password, if not by asking again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// With any message, and the old prompt.
    AnyMessage,
    /// With a message under its own name. Other text is from what it has run.
    OwnMessage,
    /// The same, but only after it has asked again.
    AtLastTry,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    LogsIn(LoginKind, Refusal),
    /// It ends the user's time on this host.
    Leaves,
    /// It asks for a password in order to store it or to encrypt with it.
    TakesPassword,
    /// A number in a menu, which may leave as well as edit an account.
    Choice,
    Unknown,
}

/// That of `telnet`.
pub const CALLS_HOST: Purpose = Purpose::LogsIn(LoginKind::Hop, Refusal::Unknown);
pub const SSH: Purpose = Purpose::LogsIn(LoginKind::Hop, Refusal::AtLastTry);
pub const SUDO: Purpose = Purpose::LogsIn(LoginKind::Elevation, Refusal::AtLastTry);

const fn elevation(refusal: Refusal) -> Purpose {
    Purpose::LogsIn(LoginKind::Elevation, refusal)
}

/// Each with the commands that have it.
#[rustfmt::skip]
const PURPOSES: [(Purpose, &[&str]); 9] = [
    (elevation(Refusal::AnyMessage), &["en", "ena", "enab", "enabl", "enable"]),
    (elevation(Refusal::OwnMessage), &["su", "ksu", "doas"]),
    (elevation(Refusal::Unknown), &["super", "expert", "pkexec", "run0", "runas"]),
    (SUDO, &["sudo", "sudoedit"]),
    (SSH, &["ssh", "scp", "sftp", "slogin", "sshpass"]),
    (CALLS_HOST, &["telnet", "stelnet", "rlogin", "rsh", "ftp", "connect", "cu"]),
    (Purpose::Leaves, &["exit", "exi", "ex", "logout", "logo", "lo", "logoff", "login", "quit", "q", "bye"]),
    (Purpose::Leaves, &["disconnect", "hangup", "reboot", "reload", "restart", "shutdown", "init", "kill"]),
    (Purpose::TakesPassword, &["passwd", "password", "read", "openssl", "gpg", "adduser"]),
];

/// The options of `ssh`, `su` and `sudo` that are followed by a value.
const OPTIONS_WITH_VALUE: [&str; 8] = ["-p", "-P", "-i", "-o", "-c", "-s", "-F", "-J"];

/// A command that has been entered, and whose prompt has not come back yet.
#[derive(Clone, Debug)]
pub struct Call {
    pub line: String,
    pub purpose: Purpose,
    /// The prompt at which it was entered.
    pub home: String,
    pub input: Stretch,
}

impl Call {
    pub fn verb(&self) -> &str {
        verb_of(&self.line)
    }

    pub fn refusal(&self) -> Refusal {
        match self.purpose {
            Purpose::LogsIn(_, refusal) => refusal,
            _ => Refusal::Unknown,
        }
    }

    /// Whether it passes on the output of another command, which may speak of any failure.
    pub fn runs_another(&self) -> bool {
        self.refusal() == Refusal::AtLastTry || self.verb() == "doas" || self.line.contains(" -c")
    }

    /// Whether the row is its own complaint, in whatever language.
    pub fn is_complaint(&self, row: &str) -> bool {
        const PHRASES: [&str; 3] = ["sudoers", "Sorry, user", "Permission denied ("];
        let message = row
            .strip_prefix(self.verb())
            .and_then(|rest| rest.strip_prefix(": "));
        message.is_some_and(|message| !message.starts_with("warning"))
            || PHRASES.iter().any(|phrase| row.contains(phrase))
    }

    /// The name that it gives, as in `su kim`, `ssh kim@db2` and `telnet -l kim db2`.
    pub fn user(&self) -> Option<&str> {
        let mut words = self.line.split_whitespace();
        match self.purpose {
            _ if matches!(self.verb(), "su" | "ksu" | "login") => self.operands().next(),
            Purpose::LogsIn(LoginKind::Hop, _) => {
                let with_host = self.operands().find_map(|word| word.split_once('@'));
                let name = with_host.map(|(name, _)| name);
                let name = name.filter(|name| !name.contains(':'));
                name.or_else(|| words.find(|&word| word == "-l").and(words.next()))
            }
            _ => None,
        }
    }

    /// Whether a new prompt behind it shows a login, although no password was asked for.
    pub fn may_need_no_password(&self, prompt: &str) -> bool {
        match self.purpose {
            Purpose::LogsIn(LoginKind::Hop, _) => !prompt.starts_with(self.verb()),
            Purpose::LogsIn(..) => true,
            _ => false,
        }
    }

    fn operands(&self) -> impl Iterator<Item = &str> {
        let words = self.line.split_whitespace();
        let pairs = words.clone().zip(words.skip(1));
        pairs
            .take_while(|(_, word)| !word.starts_with(['\'', '"', ';', '|', '&']))
            .filter(|(before, word)| !word.starts_with('-') && !OPTIONS_WITH_VALUE.contains(before))
            .map(|(_, word)| word)
    }
}

/// Without its folders.
pub fn verb_of(line: &str) -> &str {
    let first = line.split_whitespace().next().unwrap_or_default();
    first.rsplit('/').next().unwrap_or(first)
}

pub fn purpose_of(line: &str) -> Purpose {
    let verb = verb_of(line);
    let has_verb = |verbs: &[&str]| verbs.iter().any(|known| known.eq_ignore_ascii_case(verb));
    match PURPOSES.iter().find(|(_, verbs)| has_verb(verbs)) {
        Some(&(purpose, _)) => purpose,
        // A router calls a host whose address is entered.
        None if verb.parse::<IpAddr>().is_ok() => CALLS_HOST,
        None if line.parse::<u16>().is_ok() => Purpose::Choice,
        None => Purpose::Unknown,
    }
}

#[cfg(test)]
#[test]
fn a_command_may_name_its_user() {
    for (line, user) in [
        ("su", None),
        ("/bin/su - kim", Some("kim")),
        ("su -c 'id -u' kim", None),
        ("su -s /bin/sh kim", Some("kim")),
        ("ssh -p 2222 kim@db2", Some("kim")),
        ("telnet -l kim db2", Some("kim")),
        ("ftp ftp://kim:tulip@db2/", None),
        ("sudo mail kim@db2", None),
        ("enable 15", None),
    ] {
        let call = Call {
            line: line.into(),
            purpose: purpose_of(line),
            home: "$".into(),
            input: Stretch::default(),
        };
        assert_eq!(call.user(), user, "{line}");
    }
}
