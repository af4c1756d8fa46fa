//! Secrets in bytes that no terminal reads.

use std::ops::Range;

use crate::base::Side;
use crate::event::{Event, Framing};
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
        Kind::Opaque(Content::Compressed | Content::Encrypted) => {
            Some((SecretKind::Unreadable, 0..body.len()))
        }
        // Its fields are not followed, so any input may be a password.
        Kind::Data(_) if event.head.framing == Framing::Tn5250 => {
            Some((SecretKind::Unreadable, 0..body.len()))
        }
        _ => None,
    }
}
