//! A session as a whole.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::SystemTime;

use super::codec::Dialect;
use crate::base::Side;
use crate::decode;
use crate::sink::Summary;

/// What a session carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protocol {
    /// Ordinary Telnet.
    Nvt,
    /// DET forms.
    Det(Dialect),
    /// 3270 forms.
    Tn3270,
    /// 5250 forms.
    Tn5250,
}

/// A session, once it has ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Session {
    /// Counted in the order in which the sessions are found.
    pub number: u64,
    /// The terminal's end.
    pub client: SocketAddr,
    /// The application's end.
    pub server: SocketAddr,
    /// The innermost VLAN tag.
    pub vlan: Option<u16>,
    /// The one in which it starts. `None` from a reader.
    pub file: Option<PathBuf>,
    /// Of its first packet.
    pub start: SystemTime,
    /// Of its last packet.
    pub end: SystemTime,
    /// Why it ended: `closed`, `reset`, `ports-reused`, `evicted` or `end-of-capture`.
    pub reason: &'static str,
    /// What it carried.
    pub protocol: Protocol,
    /// For DET, what the dialect was told by.
    pub dialect_evidence: Option<String>,
    /// As the client named it.
    pub terminal_type: Option<String>,
    /// Of the screen, at the end.
    pub width: u16,
    /// Of the screen, at the end.
    pub height: u16,
    /// How many the client sent.
    pub client_bytes: u64,
    /// How many the server sent.
    pub server_bytes: u64,
    /// How many were sent and not captured.
    pub missed_bytes: u64,
    /// Of the last login to the server that succeeded, or else of the last that was tried.
    pub user: Option<String>,
    /// `None` if that cannot be told.
    pub has_password_in_clear: Option<bool>,
    /// Whether some of it is encrypted, and was not read.
    pub is_encrypted: bool,
    /// Whether it was read from inside TLS.
    pub is_decrypted: bool,
    /// How many of its findings are errors.
    pub errors: u64,
    /// How many are warnings.
    pub warnings: u64,
    /// How many are notes.
    pub notes: u64,
}

impl Session {
    pub(super) fn of(summary: &Summary, files: &[PathBuf]) -> Session {
        let opening = summary.start.opening;
        let dialect = summary.dialect.as_ref();
        Session {
            number: summary.start.session,
            client: opening.ends[Side::Client],
            server: opening.ends[Side::Server],
            vlan: opening.vlan,
            file: files.get(opening.file).cloned(),
            start: summary.start.at.time.to_system_time(),
            end: summary.end.time.to_system_time(),
            reason: summary.reason.name(),
            protocol: match summary.protocol {
                decode::Protocol::Nvt => Protocol::Nvt,
                decode::Protocol::Det => Protocol::Det(Dialect::of(
                    dialect.map(|&(dialect, _)| dialect).unwrap_or_default(),
                )),
                decode::Protocol::Tn3270 => Protocol::Tn3270,
                decode::Protocol::Tn5250 => Protocol::Tn5250,
            },
            dialect_evidence: dialect.map(|(_, evidence)| evidence.clone()),
            terminal_type: summary.terminal_type.clone(),
            width: summary.size.width,
            height: summary.size.height,
            client_bytes: summary.bytes[Side::Client],
            server_bytes: summary.bytes[Side::Server],
            missed_bytes: summary.missed_bytes,
            user: summary.login.user.clone(),
            has_password_in_clear: summary.has_password_in_clear(),
            is_encrypted: summary.is_encrypted,
            is_decrypted: summary.is_decrypted,
            errors: summary.findings.errors,
            warnings: summary.findings.warnings,
            notes: summary.findings.notes,
        }
    }
}
