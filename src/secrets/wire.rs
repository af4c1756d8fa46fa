//! Secrets in bytes that no terminal reads.

use std::ops::Range;

use crate::base::Side;
use crate::base::encoding::Encoding;
use crate::event::Event;
use crate::net::preamble;
use crate::sink::SecretKind;
use crate::telnet::{Content, Kind};

/// Up to this length, a piece of a command holds no more than IAC SE and a subcommand's parameters.
const HARMLESS_BYTES: usize = 4;
/// IAC SE.
const ENDING_BYTES: usize = 2;

pub fn secret_in(event: &Event<'_>) -> Option<(SecretKind, Range<usize>)> {
    if event.head.from != Side::Client {
        return None;
    }
    let body = event.token.body;
    match event.token.kind {
        Kind::Opaque(Content::Preamble) => {
            Some((SecretKind::Credential, preamble::password(body)?))
        }
        // The rest of a subcommand that a gap cut into may hold anything.
        Kind::Opaque(Content::Unfinished) if body.len() > HARMLESS_BYTES => {
            Some((SecretKind::Unreadable, 0..body.len() - ENDING_BYTES))
        }
        // The fields of block mode are not followed, so any input may be a password.
        Kind::Opaque(Content::Compressed | Content::Encrypted)
        | Kind::Data(Encoding::Ebcdic(_)) => Some((SecretKind::Unreadable, 0..body.len())),
        _ => None,
    }
}
