//! A capture may begin within a host's record, before anything has shown that the session has records.
//! If that is a 5250's saved screen, it has the hidden fields in it.

use memchr::memmem;

use crate::base::Side;
use crate::base::ebcdic::{NULL, SPACE};
use crate::decode::is_record_start;
use crate::event::Event;
use crate::wire::telnet::{OpaqueContent, TokenKind};
use crate::wire::tn5250::SBA;

/// A 5250's record states its length in two bytes.
const LONGEST_RECORD: u64 = u16::MAX as u64;
/// An event also ends at a doubled 255, which a header may have.
const TELLING_BYTES: usize = 8;
/// So much of EBCDIC may pass for UTF-8 by chance.
const DOUBTFUL_BYTES: u64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CutRecord {
    /// The host's first bytes have yet to show it.
    Possible {
        /// Whether they had a null, an address or an EBCDIC blank.
        has_layout: bool,
    },
    Open,
    Over,
}

impl CutRecord {
    pub fn new(is_from_start: bool) -> CutRecord {
        if is_from_start {
            CutRecord::Over
        } else {
            CutRecord::Possible { has_layout: false }
        }
    }

    /// Returns whether the event may be a part of that record.
    pub fn follow(&mut self, event: &Event<'_>) -> bool {
        if *self == CutRecord::Over || event.head.from != Side::Server {
            return false;
        }
        let is_data = matches!(
            event.token.kind,
            TokenKind::Data(_) | TokenKind::Opaque(OpaqueContent::Binary)
        );
        if !is_data
            || event.head.offset >= LONGEST_RECORD
            || has_terminal_controls(event.token.body)
        {
            *self = CutRecord::Over;
        } else if let CutRecord::Possible { has_layout } = *self {
            *self = CutRecord::judged_by(event, has_layout);
        }
        *self == CutRecord::Open
    }

    fn judged_by(event: &Event<'_>, had_layout: bool) -> CutRecord {
        let (bytes, framing) = (event.token.body, event.head.framing);
        if framing.has_records() {
            let is_cut =
                bytes.len() >= TELLING_BYTES && !is_record_start(bytes, framing, Side::Server);
            return if is_cut {
                CutRecord::Open
            } else {
                CutRecord::Over
            };
        }
        let has_layout = had_layout || bytes.iter().any(|byte| [NULL, SBA, SPACE].contains(byte));
        if has_layout && str::from_utf8(bytes).is_err() {
            CutRecord::Open
        } else if event.head.offset < DOUBTFUL_BYTES {
            CutRecord::Possible { has_layout }
        } else {
            CutRecord::Over
        }
    }
}

fn has_terminal_controls(bytes: &[u8]) -> bool {
    [b"\r\n", b"\x1b["]
        .iter()
        .any(|control| memmem::find(bytes, *control).is_some())
}
