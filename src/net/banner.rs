//! Telnet that negotiates only after some text.

use memchr::memchr2;

use super::signatures::{Recognition, is_known_option};
use crate::base::{Both, Side};
use crate::wire::telnet::{DONT, EOR, GA, IAC, WILL};

enum Stream<'a> {
    Text,
    Binary,
    /// Text, and then a negotiation.
    Negotiates {
        option: u8,
        rest: &'a [u8],
    },
}

impl Stream<'_> {
    fn of(mut bytes: &[u8]) -> Stream<'_> {
        // Telnet has a zero after CR, and as padding after the end of a line.
        while let Some(at) = memchr2(0, IAC, bytes) {
            bytes = match (&bytes[..at], &bytes[at..]) {
                ([.., b'\r' | b'\n'], [0, rest @ ..]) => {
                    let padding = rest.iter().take_while(|&&byte| byte == 0).count();
                    &rest[padding..]
                }
                (_, [IAC] | [IAC, WILL..=DONT]) => break,
                (_, &[IAC, WILL..=DONT, option, ref rest @ ..]) if is_known_option(option) => {
                    return Stream::Negotiates { option, rest };
                }
                // A prompt may end with a go-ahead, or with the end of a record.
                (_, [IAC, GA | EOR | IAC, rest @ ..]) => rest,
                _ => return Stream::Binary,
            };
        }
        Stream::Text
    }

    /// Whether a second negotiation follows at once, or takes up the same option later.
    fn negotiates_again(&self) -> bool {
        let Stream::Negotiates { option, rest } = *self else {
            return false;
        };
        let is_about_option =
            |bytes: &[u8]| matches!(*bytes, [IAC, WILL..=DONT, same] if same == option);
        matches!(rest, [IAC, WILL..=DONT, ..]) || rest.windows(3).any(is_about_option)
    }
}

/// A file may have three bytes like a negotiation after its header, so a second one is needed.
pub fn verdict(heads: Both<&[u8]>) -> Recognition {
    let streams = [
        Stream::of(heads[Side::Client]),
        Stream::of(heads[Side::Server]),
    ];
    match streams {
        _ if streams.iter().any(Stream::negotiates_again) => Recognition::Telnet,
        [
            Stream::Negotiates { option, .. },
            Stream::Negotiates {
                option: answered, ..
            },
        ] if option == answered => Recognition::Telnet,
        [Stream::Binary, _] | [_, Stream::Binary] => Recognition::Other,
        _ => Recognition::Undecided,
    }
}
