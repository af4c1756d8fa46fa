//! A capture may begin within a host's record, before anything has shown that the session has records.
//! If that is a 5250's saved screen, it has the hidden fields in it.

use memchr::memmem;

use crate::base::Side;
use crate::base::ebcdic::{NULL, SPACE};
use crate::event::{Event, Framing};
use crate::wire::telnet::{OpaqueContent, TokenKind};

/// A 5250's record states its length in two bytes.
const LONGEST_RECORD: u64 = u16::MAX as u64;
/// The order that sets an address, on a 3270 as on a 5250.
const SBA: u8 = 0x11;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CutRecord {
    /// The host has sent nothing yet.
    Possible,
    Open,
    Over,
}

impl CutRecord {
    pub fn new(is_from_start: bool) -> CutRecord {
        if is_from_start {
            CutRecord::Over
        } else {
            CutRecord::Possible
        }
    }

    /// Returns whether the event may be a part of that record.
    pub fn follow(&mut self, event: &Event<'_>) -> bool {
        if *self == CutRecord::Over || event.head.from != Side::Server {
            return false;
        }
        let body = event.token.body;
        let is_unread = event.head.framing == Framing::Stream
            && matches!(
                event.token.kind,
                TokenKind::Data(_) | TokenKind::Opaque(OpaqueContent::Binary)
            );
        let is_part = is_unread
            && event.head.offset < LONGEST_RECORD
            && !has_terminal_controls(body)
            && (*self == CutRecord::Open || may_be_ebcdic(body));
        *self = if is_part {
            CutRecord::Open
        } else {
            CutRecord::Over
        };
        is_part
    }
}

fn has_terminal_controls(bytes: &[u8]) -> bool {
    [b"\r\n", b"\x1b["]
        .iter()
        .any(|control| memmem::find(bytes, *control).is_some())
}

fn may_be_ebcdic(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err() && bytes.iter().any(|byte| [NULL, SBA, SPACE].contains(byte))
}
