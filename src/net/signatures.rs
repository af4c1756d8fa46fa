//! What the first bytes of one stream say of its protocol and of its sender.

use crate::base::Side;
use crate::wire::telnet::{DONT, EOR, IAC, SB, TelnetOption, Verb, WILL};
use crate::wire::{tn3270, tn5250};

const DET: u8 = TelnetOption::DET.0;
const LAST_DET_SUBCOMMAND: u8 = 45;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recognition {
    Undecided,
    Telnet,
    Other,
}

/// Where the capture joined a connection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joined {
    AtHandshake,
    Midstream,
}

/// Protocols that show in their first bytes. They are most of all traffic, and are dropped without
/// being copied.
pub fn is_plainly_other(bytes: &[u8]) -> bool {
    const TLS_HANDSHAKE: &[u8] = b"\x16\x03";
    const TLS_DATA: &[u8] = b"\x17\x03\x03";
    const STARTS: [&[u8]; 5] = [TLS_HANDSHAKE, TLS_DATA, b"GET /", b"POST /", b"SSH-"];
    STARTS.iter().any(|start| bytes.starts_with(start))
}

/// Telnet opens by negotiating a known option, with a DET subcommand, or with a block-mode record.
pub fn verdict(bytes: &[u8], joined: Joined) -> Recognition {
    match *bytes {
        [] | [IAC] | [IAC, SB..=DONT] | [IAC, SB, DET] => Recognition::Undecided,
        [IAC, SB, DET, 1..=LAST_DET_SUBCOMMAND, ..] => Recognition::Telnet,
        [IAC, WILL..=DONT, option, ref rest @ ..] if is_known_option(option) => {
            verdict_after_negotiation(rest, joined)
        }
        _ => verdict_on_record(bytes),
    }
}

fn sender_of_record(start: &[u8]) -> Option<Side> {
    tn5250::signature::sender(start).or_else(|| tn3270::signature::sender(start))
}

/// A block-mode session stays open for days, so its negotiation is rarely captured. Behind a relay there
/// may be none.
fn verdict_on_record(bytes: &[u8]) -> Recognition {
    let end = memchr::memmem::find(bytes, &[IAC, EOR]);
    let record = &bytes[..end.unwrap_or(bytes.len())];
    match (sender_of_record(record), end) {
        (None, _) => Recognition::Other,
        (Some(_), None) => Recognition::Undecided,
        (Some(_), Some(_)) => Recognition::Telnet,
    }
}

fn verdict_after_negotiation(rest: &[u8], joined: Joined) -> Recognition {
    match rest {
        [] | [IAC, ..] => Recognition::Telnet,
        // FF FE, a character and a zero is UTF-16 text.
        [0, ..] => Recognition::Other,
        // In mid-stream, where any bytes may come first, one command is not enough.
        _ => match joined {
            Joined::AtHandshake => Recognition::Telnet,
            Joined::Midstream => Recognition::Other,
        },
    }
}

pub fn is_known_option(option: u8) -> bool {
    let is_registered = option <= 49;
    let is_used_by_muds = matches!(option, 69 | 70 | 85..=87 | 90 | 91 | 93 | 200 | 201);
    is_registered || is_used_by_muds
}

/// Which side the negotiations at the start of `sender`'s stream show to be the server: it asks
/// about the terminal, and offers to echo. A block-mode record shows it too.
pub fn server_by_negotiation(bytes: &[u8], sender: Side) -> Option<Side> {
    if let Some(role) = sender_of_record(bytes) {
        return Some(if role == Side::Server {
            sender
        } else {
            sender.peer()
        });
    }
    let mut rest = bytes;
    while let [IAC, verb, option, ref later @ ..] = *rest {
        let option = TelnetOption(option);
        match Verb(verb) {
            Verb::DO if option.is_about_terminal() => return Some(sender),
            Verb::WILL if option.is_about_terminal() => return Some(sender.peer()),
            Verb::WILL if option == TelnetOption::ECHO => return Some(sender),
            _ => rest = later,
        }
    }
    None
}
