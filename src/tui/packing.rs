//! Packs events into blocks of bytes, so that the browser can keep a large capture on disk.
//!
//! An event is a row of numbers, then its raw bytes, then its body if that differs from them.

use std::ops::Range;

use foldhash::HashMap;

use crate::base::{FileName, PacketId, Side, Stamp, Time};
use crate::event::{Event, Framing, Head, OwnedEvent};
use crate::wire::det::{Certainty, Dialect};
use crate::wire::telnet::{Kind, Origin};

/// A number takes seven bits a byte, the lowest first. This bit says that another byte follows.
const MORE: u8 = 0x80;
const BITS_PER_BYTE: u32 = 7;

/// The lowest bit of an event's first number. The other bits are the index of its `CommonParts`.
const HAS_OWN_BODY: u64 = 1;

/// The parts of an event that take few values between them, and are stored as one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CommonParts {
    kind: Kind,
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
    indices: HashMap<CommonParts, u64>,
}

impl Packer {
    /// `previous` is the stamp of the event before this one in the block, or the default.
    pub fn pack(&mut self, event: &Event<'_>, previous: Stamp, out: &mut Vec<u8>) {
        let head = event.head;
        let token = event.token;
        let has_own_body = token.body != token.raw;
        let mut tag = self.index_of(CommonParts::of(event)) << 1;
        if has_own_body {
            tag |= HAS_OWN_BODY;
        }
        let nanos_since = head.at.time.nanos.wrapping_sub(previous.time.nanos);
        let packets_since = head.at.packet.number.wrapping_sub(previous.packet.number);

        put_number(out, tag);
        put_number(out, nanos_since as u64);
        put_number(out, packets_since);
        put_number(out, head.offset);
        put_optional(out, head.urgent);
        put_ranges(out, event.secret);
        put_bytes(out, token.raw);
        if has_own_body {
            put_bytes(out, token.body);
        }
    }

    fn index_of(&mut self, parts: CommonParts) -> u64 {
        *self.indices.entry(parts).or_insert_with(|| {
            self.common_parts.push(parts);
            self.common_parts.len() as u64 - 1
        })
    }

    pub fn unpack(&self, block: &[u8], session: u64, first_index: u64) -> Vec<OwnedEvent> {
        let mut reader = Reader { rest: block };
        let mut events = Vec::new();
        let mut previous = Stamp::default();
        let mut index = first_index;
        while let Some(event) = self.unpack_event(&mut reader, previous, session, index) {
            previous = event.head.at;
            index += 1;
            events.push(event);
        }
        events
    }

    /// `None` at the end of the block.
    fn unpack_event(
        &self,
        reader: &mut Reader<'_>,
        previous: Stamp,
        session: u64,
        index: u64,
    ) -> Option<OwnedEvent> {
        let tag = reader.number()?;
        let parts = self.common_parts.get((tag >> 1) as usize)?;
        let nanos_since = reader.number()? as i64;
        let packets_since = reader.number()?;
        let offset = reader.number()?;
        let urgent = reader.optional()?;
        let secret = reader.ranges()?;
        let raw = reader.bytes()?;
        let body = if tag & HAS_OWN_BODY != 0 {
            reader.bytes()?
        } else {
            raw.clone()
        };

        let at = Stamp {
            time: Time {
                nanos: previous.time.nanos.wrapping_add(nanos_since),
                digits: parts.time_digits,
            },
            packet: PacketId {
                number: previous.packet.number.wrapping_add(packets_since),
                file: parts.file,
            },
        };
        Some(OwnedEvent {
            head: Head {
                session,
                at,
                from: parts.from,
                offset,
                index,
                dialect: parts.dialect,
                certainty: parts.certainty,
                framing: parts.framing,
                urgent,
            },
            kind: parts.kind,
            origin: parts.origin,
            raw,
            body,
            secret,
        })
    }
}

fn put_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= u64::from(MORE) {
        out.push(number as u8 | MORE);
        number >>= BITS_PER_BYTE;
    }
    out.push(number as u8);
}

/// As one more than the value, which leaves 0 for none.
fn put_optional(out: &mut Vec<u8>, value: Option<u32>) {
    put_number(out, value.map_or(0, |value| u64::from(value) + 1));
}

fn put_ranges(out: &mut Vec<u8>, ranges: &[Range<usize>]) {
    put_number(out, ranges.len() as u64);
    for range in ranges {
        put_number(out, range.start as u64);
        put_number(out, range.end as u64);
    }
}

fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    put_number(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

/// Reads what the `put_` functions wrote. Each method gives `None` if the bytes run out.
struct Reader<'a> {
    rest: &'a [u8],
}

impl Reader<'_> {
    fn number(&mut self) -> Option<u64> {
        let last = self.rest.iter().position(|&byte| byte & MORE == 0)?;
        let bytes = self.rest.split_off(..=last)?;
        let mut number = 0;
        for &byte in bytes.iter().rev() {
            number = number << BITS_PER_BYTE | u64::from(byte & !MORE);
        }
        Some(number)
    }

    fn size(&mut self) -> Option<usize> {
        self.number().map(|number| number as usize)
    }

    fn optional(&mut self) -> Option<Option<u32>> {
        let value = self.number()?.checked_sub(1);
        Some(value.map(|value| value as u32))
    }

    fn ranges(&mut self) -> Option<Vec<Range<usize>>> {
        let count = self.size()?;
        let mut ranges = Vec::new();
        for _ in 0..count {
            let start = self.size()?;
            let end = self.size()?;
            ranges.push(start..end);
        }
        Some(ranges)
    }

    fn bytes(&mut self) -> Option<Vec<u8>> {
        let length = self.size()?;
        self.rest.split_off(..length).map(Vec::from)
    }
}
