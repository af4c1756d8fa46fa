//! What a command says about a login that follows it.

use std::net::IpAddr;

use super::attempt::LoginKind;
use crate::event::Stretch;

/// What a command does once it has let the user in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnSuccess {
    /// It gives another prompt, so a message and the old prompt are a refusal.
    Prompts,
    /// It may do a job and end. It would have asked again for a wrong password.
    Runs,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    LogsIn(LoginKind, OnSuccess),
    /// It ends the user's time on this host.
    Leaves,
    /// It asks for a password in order to store it or to encrypt with it.
    TakesPassword,
    Unknown,
}

/// Each with the commands that have it.
const PURPOSES: [(Purpose, &[&str]); 8] = {
    use LoginKind::{Elevation, Hop};
    use OnSuccess::{Prompts, Runs, Unknown};
    use Purpose::LogsIn;
    [
        (
            LogsIn(Elevation, Prompts),
            &["en", "ena", "enab", "enabl", "enable", "su", "ksu"],
        ),
        (LogsIn(Elevation, Runs), &["sudo", "sudoedit"]),
        (
            LogsIn(Elevation, Unknown),
            &["doas", "super", "pkexec", "run0", "runas"],
        ),
        (LogsIn(Hop, Runs), &["ssh", "scp", "sftp", "slogin"]),
        (
            LogsIn(Hop, Unknown),
            &["telnet", "stelnet", "rlogin", "rsh", "ftp", "connect", "cu"],
        ),
        (Purpose::Leaves, &["exit", "logout", "logoff", "login"]),
        (Purpose::Leaves, &["quit", "bye", "disconnect", "hangup"]),
        (
            Purpose::TakesPassword,
            &["passwd", "password", "read", "openssl", "gpg", "adduser"],
        ),
    ]
};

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

    pub fn on_success(&self) -> OnSuccess {
        match self.purpose {
            Purpose::LogsIn(_, on_success) => on_success,
            _ => OnSuccess::Unknown,
        }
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
        None if verb.parse::<IpAddr>().is_ok() => {
            Purpose::LogsIn(LoginKind::Hop, OnSuccess::Unknown)
        }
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
