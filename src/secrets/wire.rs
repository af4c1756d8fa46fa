//! Secrets in bytes that no terminal reads.

use std::ops::Range;

use crate::base::Side;
use crate::event::Event;
use crate::net::preamble;
use crate::telnet::{Content, Kind};

/// Up to this length, a piece of a command holds no more than IAC SE and a subcommand's parameters.
const HARMLESS_BYTES: usize = 4;
/// IAC SE.
const ENDING_BYTES: usize = 2;

/// The secret part of an event that is neither data nor a whole command.
pub fn in_opaque(event: &Event<'_>) -> Option<Range<usize>> {
    if event.head.from != Side::Client {
        return None;
    }
    let body = event.token.body;
    match event.token.kind {
        Kind::Opaque(Content::Preamble) => preamble::password(body),
        // The rest of a subcommand that a gap cut into may hold anything.
        Kind::Opaque(Content::Unfinished) if body.len() > HARMLESS_BYTES => {
            Some(0..body.len() - ENDING_BYTES)
        }
        _ => None,
    }
}

/// The secret part of block-mode data. Its fields are not followed, so any input may be a password.
pub fn in_record(from: Side, data: &[u8]) -> Option<Range<usize>> {
    match from {
        Side::Client => Some(0..data.len()),
        Side::Server => None,
    }
}
