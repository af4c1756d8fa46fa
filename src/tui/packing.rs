//! Packs events into blocks of bytes, so that the browser can keep a large capture on disk.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::base::{FileName, PacketId, Side, Stamp, Time};
use crate::event::{Event, Framing, Head, OwnedEvent};
use crate::wire::det::{Certainty, Dialect};
use crate::wire::telnet::{Origin, TokenKind};

/// An event as it stands in a block. The smaller a number, the fewer bytes it takes there.
#[derive(Serialize, Deserialize)]
struct PackedEvent<'a> {
    /// The index of its `CommonParts`.
    common_parts: usize,
    /// These two count from the event before it.
    nanos_since: i64,
    packets_since: u64,
    offset: u64,
    urgent: Option<u32>,
    secret: Cow<'a, [Range<usize>]>,
    raw: &'a [u8],
    /// `None` if it is the same as `raw`.
    body: Option<&'a [u8]>,
}

/// The parts of an event that take few values between them, and are stored as one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CommonParts {
    kind: TokenKind,
    origin: Origin,
    from: Side,
    dialect: Dialect,
    certainty: Certainty,
    framing: Framing,
    time_digits: u8,
    file: Option<FileName>,
}

impl CommonParts {
    fn of(event: &Event<'_>) -> CommonParts {
        CommonParts {
            kind: event.token.kind,
            origin: event.token.origin,
            from: event.head.from,
            dialect: event.head.dialect,
            certainty: event.head.certainty,
            framing: event.head.framing,
            time_digits: event.head.at.time.digits,
            file: event.head.at.packet.file,
        }
    }
}

/// Only the packer that made a block can unpack it.
#[derive(Default)]
pub struct Packer {
    common_parts: Vec<CommonParts>,
    /// Where each is in `common_parts`.
    indices: HashMap<CommonParts, usize>,
}

impl Packer {
    /// `previous` is the stamp of the event before this one in the block, or the default.
    pub fn pack(&mut self, event: &Event<'_>, previous: Stamp, out: &mut Vec<u8>) {
        let head = event.head;
        let token = event.token;
        let packed = PackedEvent {
            common_parts: self.index_of(CommonParts::of(event)),
            nanos_since: head.at.time.nanos.wrapping_sub(previous.time.nanos),
            packets_since: head.at.packet.number.wrapping_sub(previous.packet.number),
            offset: head.offset,
            urgent: head.urgent,
            secret: event.secret.into(),
            raw: token.raw,
            body: (token.body != token.raw).then_some(token.body),
        };
        postcard::to_io(&packed, out).expect("a Vec takes all that is written to it");
    }

    fn index_of(&mut self, parts: CommonParts) -> usize {
        *self.indices.entry(parts).or_insert_with(|| {
            self.common_parts.push(parts);
            self.common_parts.len() - 1
        })
    }

    pub fn unpack(&self, block: &[u8], session: u64, first_index: u64) -> Vec<OwnedEvent> {
        let mut rest = block;
        let mut events = Vec::new();
        let mut previous = Stamp::default();
        let mut index = first_index;
        while let Some(event) = self.unpack_event(&mut rest, previous, session, index) {
            previous = event.head.at;
            index += 1;
            events.push(event);
        }
        events
    }

    /// Takes an event off the front of `rest`. `None` at the end of the block.
    fn unpack_event(
        &self,
        rest: &mut &[u8],
        previous: Stamp,
        session: u64,
        index: u64,
    ) -> Option<OwnedEvent> {
        let packed: PackedEvent<'_>;
        (packed, *rest) = postcard::take_from_bytes(rest).ok()?;
        let parts = self.common_parts.get(packed.common_parts)?;
        let at = Stamp {
            time: Time {
                nanos: previous.time.nanos.wrapping_add(packed.nanos_since),
                digits: parts.time_digits,
            },
            packet: PacketId {
                number: previous.packet.number.wrapping_add(packed.packets_since),
                file: parts.file,
            },
        };
        Some(OwnedEvent {
            head: Head {
                session,
                at,
                from: parts.from,
                offset: packed.offset,
                index,
                dialect: parts.dialect,
                certainty: parts.certainty,
                framing: parts.framing,
                urgent: packed.urgent,
            },
            kind: parts.kind,
            origin: parts.origin,
            raw: packed.raw.into(),
            body: packed.body.unwrap_or(packed.raw).into(),
            secret: packed.secret.into_owned(),
        })
    }
}
