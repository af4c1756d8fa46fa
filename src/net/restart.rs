//! A SYN that comes again, with the same number, after its sender has sent data.
//!
//! It is either a late copy, or the start of a new connection from something that always begins at
//! that number, as the recordings of earlier releases do. Only what follows can tell, so that is
//! kept meanwhile.

use super::incoming::Envelope;
use super::reassembly::Reassembler;
use super::segment::{Segment, TcpFlags, ahead_by};
use crate::base::{Both, Side, limits};

const MOST_SEGMENTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SynKind {
    Undecided,
    /// The old connection has gone on from where it was.
    LateCopy,
    NewConnection,
}

pub struct Kept {
    pub side: Side,
    pub envelope: Envelope,
    /// Without its payload.
    header: Segment<'static>,
    payload: Vec<u8>,
}

impl Kept {
    pub fn segment(&self) -> Segment<'_> {
        Segment {
            payload: &self.payload,
            ..self.header
        }
    }
}

#[derive(Default)]
pub struct Restart {
    /// From the SYN on.
    pub kept: Vec<Kept>,
    /// How far each side has got since the SYN.
    reached: Both<Option<u32>>,
    bytes: usize,
}

impl Restart {
    /// Keeps the segment, and says what it shows. `old` is the connection as it was at the SYN.
    pub fn add(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        envelope: Envelope,
        old: &Reassembler,
    ) -> SynKind {
        let is_from_old = self.is_from_old(side, segment, old);
        let end = segment
            .seq
            .wrapping_add(segment.length() as u32 + u32::from(segment.has(TcpFlags::SYN)));
        self.reached[side] = Some(end);
        self.bytes += segment.payload.len();
        self.kept.push(Kept {
            side,
            envelope,
            header: Segment {
                payload: &[],
                ..*segment
            },
            payload: segment.payload.into(),
        });
        let has_overtaken = old
            .next_number(side)
            .is_some_and(|next| ahead_by(end, next) > 0);
        let is_full = self.kept.len() >= MOST_SEGMENTS || self.bytes >= limits::OPENING_BYTES;
        if is_from_old {
            SynKind::LateCopy
        } else if has_overtaken
            || segment.has(TcpFlags::FIN | TcpFlags::RST)
            || old.contradicts(side, segment)
        {
            SynKind::NewConnection
        } else if is_full {
            self.final_kind()
        } else {
            SynKind::Undecided
        }
    }

    /// When there is no more to wait for. A handshake alone makes no session.
    pub fn final_kind(&self) -> SynKind {
        if self.bytes > 0 {
            SynKind::NewConnection
        } else {
            SynKind::LateCopy
        }
    }

    /// Whether its numbers are where the old connection stands, and not where the new one would.
    fn is_from_old(&self, side: Side, segment: &Segment<'_>, old: &Reassembler) -> bool {
        let is_at_front = |side: Side, number: u32| {
            old.next_number(side)
                .is_some_and(|next| ahead_by(number, next) >= 0)
        };
        let is_only_old = |side: Side, number: u32| {
            old.has_carried_data(side)
                && is_at_front(side, number)
                && self.reached[side] != Some(number)
        };
        is_at_front(side, segment.seq)
            && !segment.has(TcpFlags::SYN)
            && (is_only_old(side, segment.seq)
                || (segment.has(TcpFlags::ACK) && is_only_old(side.peer(), segment.ack)))
    }

    pub fn footprint(&self) -> usize {
        self.bytes + self.kept.len() * size_of::<Kept>()
    }
}
