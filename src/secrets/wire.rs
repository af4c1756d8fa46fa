//! Secrets in bytes that no terminal reads.

use std::ops::Range;

use crate::base::{SecretKind, Side};
use crate::decode::is_5250;
use crate::event::{Event, Framing};
use crate::net::preamble;
use crate::wire::telnet::{OpaqueContent, TokenKind};

/// Up to this length, a piece of a command holds no more than IAC SE and a subcommand's parameters.
const HARMLESS_BYTES: usize = 4;
/// IAC SE.
const ENDING_BYTES: usize = 2;
/// RFC 1205, section 3.
const HEADER_5250_BYTES: usize = 10;

pub fn secret_in(event: &Event<'_>) -> Option<(SecretKind, Range<usize>)> {
    let body = event.token.body;
    match event.token.kind {
        // Its fields are not followed, and the host sends saved screens back, passwords and all.
        // A record's header is left, so that the masked session is still known for what it is.
        TokenKind::Data(_) if event.head.framing == Framing::Tn5250 => {
            let start = if is_5250(body) { HEADER_5250_BYTES } else { 0 };
            (start < body.len()).then_some((SecretKind::Unreadable, start..body.len()))
        }
        _ if event.head.from != Side::Client => None,
        TokenKind::Opaque(OpaqueContent::Preamble) => {
            Some((SecretKind::Credential, preamble::password(body)?))
        }
        // The rest of a subcommand that a gap cut into may hold anything.
        TokenKind::Opaque(OpaqueContent::Unfinished) if body.len() > HARMLESS_BYTES => {
            Some((SecretKind::Unreadable, 0..body.len() - ENDING_BYTES))
        }
        TokenKind::Opaque(
            OpaqueContent::Compressed
            | OpaqueContent::Encrypted
            | OpaqueContent::Unordered
            | OpaqueContent::Binary,
        ) => Some((SecretKind::Unreadable, 0..body.len())),
        _ => None,
    }
}
