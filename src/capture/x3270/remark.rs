//! The lines of commentary that say something about the connection.
//!
//! Other lines quote what was typed and shown. So a remark counts only at the start of its line,
//! and no text is kept.

use std::net::IpAddr;

use super::clock::{after_title, split_stamp};
use crate::base::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Host {
    /// `None` if the trace has only a name.
    pub address: Option<IpAddr>,
    pub port: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    ClosedBy(Side),
    ResetByHost,
    /// The trace does not say that either side ended it.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The first line of a file's header.
    Title,
    /// The header goes on with bytes that rebuild a session which was under way.
    Snapshot,
    /// With a proxy, this is the proxy.
    Trying(Host),
    Connected(Host),
    /// A command to a proxy, which is not Telnet. Its first line of bytes is joined to this one.
    ProxyCommand,
    /// The connection is inside TLS. The trace has its plain bytes.
    Secured,
    Ended(Ending),
}

impl Remark {
    pub fn parse(line: &str) -> Option<Remark> {
        let text = message(line);
        let begins = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        if after_title(text).is_some() {
            Some(Remark::Title)
        } else if begins(&["TELNET state:", "Screen contents"]) {
            Some(Remark::Snapshot)
        } else if let Some(rest) = text.strip_prefix("Trying ") {
            host(rest).map(Remark::Trying)
        } else if let Some(rest) = text.strip_prefix("Connected to ") {
            host(rest).map(Remark::Connected)
        } else if begins(&["TELNET Proxy: xmit", "Passthru Proxy: xmit"]) {
            Some(Remark::ProxyCommand)
        } else if tells_of_tls(text) {
            Some(Remark::Secured)
        } else {
            ending(text).map(Remark::Ended)
        }
    }
}

/// The line without its stamp, and without the category, such as `socket`, that may follow that.
fn message(line: &str) -> &str {
    let Some((_, text)) = split_stamp(line) else {
        return line.trim();
    };
    let is_category = |word: &str| word.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9'));
    match text.trim().split_once(' ') {
        Some((word, rest)) if is_category(word) => rest.trim_start(),
        _ => text.trim(),
    }
}

/// From `192.0.2.7, port 23...`. It is `None` for `proxy server NAME, port 1080.`, which is a second
/// line about the same connection.
fn host(text: &str) -> Option<Host> {
    let (name, rest) = text.split_once(", port ")?;
    if name.contains(' ') {
        return None;
    }
    let port = rest.split(['.', ' ']).next()?.parse().ok()?;
    // A link-local address ends with its interface.
    let address = name.split('%').next()?.parse().ok();
    Some(Host { address, port })
}

fn tells_of_tls(text: &str) -> bool {
    const SECURE: &str = "Connection is now secure.";
    let ends_handshake = text == SECURE || (text.starts_with("TLS") && text.ends_with(SECURE));
    // This is the only sign in a trace that began after the handshake.
    ends_handshake || text == "Reading host socket via TLS"
}

fn ending(text: &str) -> Option<Ending> {
    /// Windows words it in the user's language.
    const WINDOWS_RESET: &str = "10054 ";
    if let Some(error) = text.strip_prefix("RCVD socket error ") {
        let is_reset = error.contains("reset") || error.starts_with(WINDOWS_RESET);
        return Some(if is_reset {
            Ending::ResetByHost
        } else {
            Ending::Unknown
        });
    }
    if let Some(error) = text.strip_prefix("RCVD SSL_read error ") {
        // There is no number if the host has closed the socket without ending TLS first.
        return Some(if error.starts_with("0 ") {
            Ending::ClosedBy(Side::Server)
        } else {
            Ending::Unknown
        });
    }
    match text {
        "RCVD disconnect" | "RCVD local process disconnect" => Some(Ending::ClosedBy(Side::Server)),
        "SENT disconnect" => Some(Ending::ClosedBy(Side::Client)),
        _ => None,
    }
}
