//! Where in a stream TLS begins, and whether a stream that is joined late is within it.

use memchr::memchr_iter;

use super::handshake::{CLIENT_HELLO, SERVER_HELLO};
use super::record::{APPLICATION_DATA, HANDSHAKE, Parsed, TlsRecord};
use crate::base::{Both, Side, limits};
use crate::wire::telnet::{IAC, SE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Match {
    Yes,
    /// The bytes are too few.
    Maybe,
    No,
}

pub fn begins_with_hello(bytes: &[u8]) -> Match {
    match *bytes {
        [HANDSHAKE, 3, 0..=4, _, _, CLIENT_HELLO | SERVER_HELLO, ..] => Match::Yes,
        [HANDSHAKE] | [HANDSHAKE, 3] => Match::Maybe,
        [HANDSHAKE, 3, 0..=4, ref length @ ..] if length.len() <= 2 => Match::Maybe,
        _ => Match::No,
    }
}

pub fn begins_with_data_record(bytes: &[u8]) -> bool {
    matches!(bytes, [APPLICATION_DATA, 3, 1..=3, _, _, ..])
        && !matches!(TlsRecord::parse(bytes), Parsed::Invalid)
}

/// Random bytes are of all values, as neither text nor a form is.
pub fn may_be_encrypted(bytes: &[u8], is_expected: bool) -> bool {
    const SHORTEST_SAMPLE: usize = 64;
    let sample = &bytes[..bytes.len().min(256)];
    if sample.len() < SHORTEST_SAMPLE {
        return is_expected && !sample.is_ascii() && sample[0] != IAC;
    }
    let mut values = sample.to_vec();
    values.sort_unstable();
    values.dedup();
    !sample.is_ascii() && 2 * values.len() >= sample.len()
}

/// Looks for a hello. It starts a stream, or follows the subnegotiation that has announced it. In
/// a connection's opening it may also start any segment, as it does behind a proxy's answer.
pub struct Watch {
    /// Of the opening.
    bytes_left: usize,
    /// Each side's last two bytes.
    tails: Both<[u8; 2]>,
}

/// The start of a stream counts as the end of a subnegotiation.
const ANNOUNCED: [u8; 2] = [IAC, SE];

impl Default for Watch {
    fn default() -> Watch {
        Watch {
            bytes_left: limits::OPENING_BYTES,
            tails: Both::new(ANNOUNCED, ANNOUNCED),
        }
    }
}

impl Watch {
    /// Where in `bytes` a hello begins, or may begin.
    pub fn find(&self, from: Side, bytes: &[u8]) -> Option<usize> {
        memchr_iter(HANDSHAKE, bytes).find(|&at| {
            let is_announced = tail_after(self.tails[from], &bytes[..at]) == ANNOUNCED;
            match begins_with_hello(&bytes[at..]) {
                Match::Yes => is_announced || (at == 0 && self.bytes_left > 0),
                Match::Maybe => is_announced,
                Match::No => false,
            }
        })
    }

    pub fn pass(&mut self, from: Side, bytes: &[u8]) {
        self.tails[from] = tail_after(self.tails[from], bytes);
        self.bytes_left = self.bytes_left.saturating_sub(bytes.len());
    }
}

fn tail_after(tail: [u8; 2], bytes: &[u8]) -> [u8; 2] {
    match *bytes {
        [] => tail,
        [only] => [tail[1], only],
        [.., before_last, last] => [before_last, last],
    }
}
