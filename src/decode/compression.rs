//! A direction's MCCP: whether it is inflated, and where Telnet resumes once that has failed.

use memchr::memchr_iter;

use crate::base::Side;
use crate::wire::telnet::{Command, DONT, IAC, Inflater, SB, SE, TelnetOption, Verb, WILL};

/// Fewer bytes of zlib may well all be printable.
const SHORTEST_TEXT: usize = 4;

#[derive(Default)]
pub enum Compression {
    #[default]
    Off,
    Inflating(Box<Inflater>),
    /// A trace has begun it. Releases that did not inflate MCCP1 have left it as it was.
    Stored,
    /// The bytes cannot be inflated.
    Broken {
        /// Whether the option has been turned off since, so that plain bytes are due.
        is_refused: bool,
    },
}

impl Compression {
    pub fn is_inflating(&self) -> bool {
        matches!(self, Compression::Inflating(_))
    }
}

/// At zlib's fastest, usual or best level. The fourth header reads as text.
pub fn begins_like_zlib(bytes: &[u8]) -> bool {
    matches!(bytes, [0x78, 0x01 | 0x9c | 0xda, ..])
}

/// Where in a segment of a broken stream plain Telnet begins again.
pub fn plain_start(bytes: &[u8], from: Side, is_refused: bool) -> Option<usize> {
    if is_refused && bytes.len() >= SHORTEST_TEXT && is_plain_telnet(bytes) {
        return Some(0);
    }
    memchr_iter(IAC, bytes).find(|&at| match bytes[at + 1..] {
        [verb @ WILL..=DONT, option, ..] => {
            is_refused && !Verb(verb).enables() && TelnetOption(option).compresses(from)
        }
        // A new stream begins.
        [SB, option, IAC | WILL, SE, ..] => TelnetOption(option).compresses(from),
        _ => false,
    })
}

fn is_plain_telnet(mut bytes: &[u8]) -> bool {
    const GO_AHEAD: u8 = Command::GA.0;
    const END_OF_RECORD: u8 = Command::EOR.0;
    const ESCAPE: u8 = 0x1b;
    loop {
        bytes = match bytes {
            [] => return true,
            [IAC, WILL..=DONT, _, rest @ ..] | [IAC, GO_AHEAD | END_OF_RECORD, rest @ ..] => rest,
            [b' '..=b'~' | b'\r' | b'\n' | b'\t' | ESCAPE, rest @ ..] => rest,
            _ => return false,
        };
    }
}
