//! The secrets of TLS connections, from text in the SSLKEYLOGFILE format.

use aws_lc_rs::digest::{SHA256, digest};
use foldhash::HashMap;

use super::handshake::{ClientHello, Random, THROUGH_RANDOM};
use super::start::{Match, begins_with_hello};
use crate::base::{hex, limits};

/// That of SHA-384, and of TLS 1.2's master secret.
const LONGEST_SECRET: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SecretLabel {
    /// TLS 1.2's one secret.
    Master,
    ClientEarly,
    ClientHandshake,
    ServerHandshake,
    ClientTraffic,
    ServerTraffic,
}

impl SecretLabel {
    const ALL: [SecretLabel; 6] = [
        SecretLabel::Master,
        SecretLabel::ClientEarly,
        SecretLabel::ClientHandshake,
        SecretLabel::ServerHandshake,
        SecretLabel::ClientTraffic,
        SecretLabel::ServerTraffic,
    ];

    pub fn name(self) -> &'static str {
        match self {
            SecretLabel::Master => "CLIENT_RANDOM",
            SecretLabel::ClientEarly => "CLIENT_EARLY_TRAFFIC_SECRET",
            SecretLabel::ClientHandshake => "CLIENT_HANDSHAKE_TRAFFIC_SECRET",
            SecretLabel::ServerHandshake => "SERVER_HANDSHAKE_TRAFFIC_SECRET",
            SecretLabel::ClientTraffic => "CLIENT_TRAFFIC_SECRET_0",
            SecretLabel::ServerTraffic => "SERVER_TRAFFIC_SECRET_0",
        }
    }
}

/// It has no `Debug`, so that it cannot be printed by mistake.
#[derive(Clone, Copy)]
pub struct TlsSecret {
    bytes: [u8; LONGEST_SECRET],
    length: u8,
}

impl TlsSecret {
    pub fn new(bytes: &[u8]) -> Option<TlsSecret> {
        let mut secret = TlsSecret {
            bytes: [0; LONGEST_SECRET],
            length: bytes.len() as u8,
        };
        secret.bytes.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(secret)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Logged(SecretLabel, Random),
    /// A hash of the id or the ticket by which a TLS 1.2 session is resumed.
    Session([u8; 32]),
}

impl Name {
    fn of_session(id_or_ticket: &[u8]) -> Option<Name> {
        if id_or_ticket.is_empty() {
            return None;
        }
        let hash = digest(&SHA256, id_or_ticket);
        hash.as_ref().try_into().ok().map(Name::Session)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    /// Of a kind that we use, or of another.
    Secret,
    BlankOrComment,
    Malformed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyLogTrouble {
    /// Secrets were left out to stay within the limit.
    Full,
    /// A capture's own secrets came after a connection that had none.
    Late,
}

#[derive(Clone, Default)]
pub struct KeyLog {
    secrets: HashMap<Name, TlsSecret>,
    /// Whether there is a log at all, even an empty one.
    pub is_given: bool,
    /// Whether it is being written while we read, so that a missing secret may yet come.
    pub may_grow: bool,
    pub trouble: Option<KeyLogTrouble>,
    /// Whether a connection has gone without its secrets.
    pub(super) has_lacked_key: bool,
}

impl KeyLog {
    /// CR alone ends a line too (RFC 9850, section 2).
    pub fn is_line_end(byte: u8) -> bool {
        matches!(byte, b'\r' | b'\n')
    }

    /// Those that a capture has in it.
    pub fn add_lines(&mut self, text: &[u8]) {
        let count = self.secrets.len();
        for line in text.split(|&byte| KeyLog::is_line_end(byte)) {
            self.add_line(line);
        }
        if self.has_lacked_key && self.secrets.len() > count {
            self.trouble.get_or_insert(KeyLogTrouble::Late);
        }
    }

    pub fn add_line(&mut self, line: &[u8]) -> LineKind {
        self.is_given = true;
        let line = String::from_utf8_lossy(line);
        let words: Vec<&str> = line.split_whitespace().collect();
        let added = match words[..] {
            [] => return LineKind::BlankOrComment,
            [first, ..] if first.starts_with('#') => return LineKind::BlankOrComment,
            ["RSA", id, master] if id.starts_with("Session-ID:") => {
                self.add_session_line(id, master)
            }
            [label, random, secret] => self.add_labelled(label, random, secret),
            _ => None,
        };
        added.map_or(LineKind::Malformed, |()| LineKind::Secret)
    }

    fn add_labelled(&mut self, label: &str, random: &str, secret: &str) -> Option<()> {
        let (random, secret) = (hex::decode(random)?, hex::decode(secret)?);
        if let Some(label) = SecretLabel::ALL
            .into_iter()
            .find(|known| known.name() == label)
        {
            self.insert(
                Name::Logged(label, random.try_into().ok()?),
                TlsSecret::new(&secret)?,
            );
        }
        Some(())
    }

    /// As Wireshark exports them.
    fn add_session_line(&mut self, id: &str, master: &str) -> Option<()> {
        let id = hex::decode(id.strip_prefix("Session-ID:")?)?;
        let master = hex::decode(master.strip_prefix("Master-Key:")?)?;
        self.add_session(&id, TlsSecret::new(&master)?);
        Some(())
    }

    /// Some programs log nothing for a session that they resume, so its secret is kept for that.
    pub(super) fn add_session(&mut self, id_or_ticket: &[u8], master: TlsSecret) {
        if let Some(name) = Name::of_session(id_or_ticket) {
            self.insert(name, master);
        }
    }

    fn insert(&mut self, name: Name, secret: TlsSecret) {
        if self.secrets.len() < limits::TLS_SECRETS {
            self.secrets.insert(name, secret);
        } else {
            self.trouble = Some(KeyLogTrouble::Full);
        }
    }

    pub(super) fn secret(&self, label: SecretLabel, hello: &ClientHello) -> Option<TlsSecret> {
        self.secrets
            .get(&Name::Logged(label, hello.random))
            .copied()
    }

    pub(super) fn master(&self, hello: &ClientHello) -> Option<TlsSecret> {
        let resumed = |id_or_ticket| self.secrets.get(&Name::of_session(id_or_ticket)?).copied();
        self.secret(SecretLabel::Master, hello)
            .or_else(|| resumed(&hello.ticket))
            .or_else(|| resumed(&hello.session_id))
    }

    /// Whether it has any secret for the connection.
    pub(super) fn knows(&self, hello: &ClientHello) -> bool {
        let is_logged = |label| self.secret(label, hello).is_some();
        SecretLabel::ALL.into_iter().any(is_logged) || self.master(hello).is_some()
    }

    /// Whether a connection that begins with these bytes may be one of those logged. Nearly always
    /// its first segment shows that, and all others are passed over at once.
    pub fn may_open(&self, first_bytes: &[u8]) -> bool {
        if self.secrets.is_empty() || begins_with_hello(first_bytes) == Match::No {
            return false;
        }
        first_bytes.len() < THROUGH_RANDOM
            || ClientHello::from_start(first_bytes).is_some_and(|hello| self.knows(&hello))
    }
}
