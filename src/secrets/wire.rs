//! Secrets in bytes that no terminal reads.

use std::ops::Range;

use crate::base::{SecretKind, Side};

use crate::event::Event;
use crate::net::preamble;
use crate::wire::telnet::{OpaqueContent, TokenKind};

/// Up to this length, a piece of a command holds no more than IAC SE and a subcommand's parameters.
const HARMLESS_BYTES: usize = 4;
/// IAC SE.
const ENDING_BYTES: usize = 2;

pub fn secret_in(event: &Event<'_>) -> Option<(SecretKind, Range<usize>)> {
    let body = event.token.body;
    match event.token.kind {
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
