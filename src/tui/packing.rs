//! Packs events into blocks of bytes, so that the browser can keep a large capture on disk.

use foldhash::HashMap;

use crate::base::{Side, Stamp, Time};
use crate::det::Dialect;
use crate::event::{Event, Head, OwnedEvent};
use crate::telnet::{Kind, Origin};

/// The parts of an event that take few values between them, and are stored as one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shape {
    kind: Kind,
    origin: Origin,
    from: Side,
    dialect: Dialect,
    is_dialect_certain: bool,
    digits: u8,
}

#[derive(Default)]
pub struct Packer {
    all: Vec<Shape>,
    numbers: HashMap<Shape, u64>,
}

fn put(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn number(&mut self) -> Option<u64> {
        let digits = self
            .0
            .split_off(..=self.0.iter().position(|&byte| byte < 0x80)?)?;
        Some(
            digits
                .iter()
                .rev()
                .fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7f)),
        )
    }

    fn size(&mut self) -> Option<usize> {
        self.number().map(|number| number as usize)
    }

    fn bytes(&mut self) -> Option<Vec<u8>> {
        let length = self.size()?;
        self.0.split_off(..length).map(Vec::from)
    }
}

impl Packer {
    /// `before` is the stamp of the block's event before, or the default.
    pub fn pack(&mut self, event: &Event<'_>, before: Stamp, out: &mut Vec<u8>) {
        let (
            &Head {
                at,
                from,
                dialect,
                is_dialect_certain,
                offset,
                urgent,
                ..
            },
            token,
        ) = (event.head, event.token);
        let shape = Shape {
            kind: token.kind,
            origin: token.origin,
            from,
            dialect,
            is_dialect_certain,
            digits: at.time.digits,
        };
        let number = *self.numbers.entry(shape).or_insert_with(|| {
            self.all.push(shape);
            self.all.len() as u64 - 1
        });
        let (time, packet) = (
            at.time.nanos.wrapping_sub(before.time.nanos) as u64,
            at.packet.wrapping_sub(before.packet),
        );
        let is_own_body = token.body != token.raw;
        let marks = [
            urgent.map_or(0, |index| u64::from(index) + 1),
            event.secret.len() as u64,
        ];
        [number << 1 | u64::from(is_own_body), time, packet, offset]
            .into_iter()
            .chain(marks)
            .for_each(|number| put(out, number));
        event
            .secret
            .iter()
            .flat_map(|range| [range.start, range.end])
            .for_each(|edge| put(out, edge as u64));
        for bytes in std::iter::once(token.raw).chain(is_own_body.then_some(token.body)) {
            put(out, bytes.len() as u64);
            out.extend_from_slice(bytes);
        }
    }

    pub fn unpack(&self, block: &[u8], session: u64, first_index: u64) -> Vec<OwnedEvent> {
        let (mut reader, mut at) = (Reader(block), Stamp::default());
        let next = |index| {
            let number = reader.size()?;
            let Shape {
                kind,
                origin,
                from,
                dialect,
                is_dialect_certain,
                digits,
            } = *self.all.get(number >> 1)?;
            at.time = Time {
                nanos: at.time.nanos.wrapping_add(reader.number()? as i64),
                digits,
            };
            at.packet = at.packet.wrapping_add(reader.number()?);
            let (offset, urgent) = (
                reader.number()?,
                reader.number()?.checked_sub(1).map(|index| index as u32),
            );
            let secret = (0..reader.size()?)
                .map(|_| Some(reader.size()?..reader.size()?))
                .collect::<Option<_>>()?;
            let raw = reader.bytes()?;
            let body = if number & 1 == 1 {
                reader.bytes()?
            } else {
                raw.clone()
            };
            Some(OwnedEvent {
                head: Head {
                    session,
                    at,
                    from,
                    offset,
                    index,
                    dialect,
                    is_dialect_certain,
                    urgent,
                },
                kind,
                origin,
                raw,
                body,
                secret,
            })
        };
        (first_index..).map_while(next).collect()
    }
}
