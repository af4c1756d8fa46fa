//! What a segment's numbers say of whether it belongs to a connection.

use super::cursor::StreamCursor;
use super::direction::Direction;
use super::reassembler::Reassembler;
use crate::base::Side;
use crate::net::fit::LONGEST_BREAK;
use crate::net::segment::{Segment, TcpFlags, ahead_by};

/// The close fit that is asked of a late SYN, and of a segment that comes by another route.
const NARROW_WINDOW: i64 = 1 << 16;

impl Reassembler {
    pub fn is_seen(&self, side: Side) -> bool {
        self.directions[side].is_seen()
    }

    pub fn has_carried_data(&self, side: Side) -> bool {
        self.directions[side].has_carried_data()
    }

    /// The sequence number after all that the side has been seen to send.
    pub fn next_number(&self, side: Side) -> Option<u32> {
        self.directions[side].sent.map(|sent| sent as u32)
    }

    /// Whether the segment can be part of this connection, rather than of a later one on the same
    /// ports.
    pub fn accepts(&self, side: Side, segment: &Segment<'_>) -> bool {
        let direction = &self.directions[side];
        if segment.has(TcpFlags::SYN) {
            accepts_syn(direction, segment.seq)
        } else {
            !direction.is_seen() || direction.is_in_window(segment.seq) || segment.length() == 0
        }
    }

    /// Whether the segment only repeats what has been seen, give or take a sequence number.
    pub fn has_seen(&self, side: Side, segment: &Segment<'_>) -> bool {
        let cursor = self.directions[side].cursor;
        let distance = cursor.distance(segment.seq);
        let length = segment.length() as i64;
        let is_before_start = match cursor {
            StreamCursor::Settled { start, next } => {
                next.saturating_add_signed(distance + 1) < start
            }
            StreamCursor::Unknown | StreamCursor::Unsettled { .. } => false,
        };
        length == 0 || (distance + length <= 1 && !is_before_start)
    }

    /// Whether an earlier copy of some of the segment's bytes was different.
    pub fn contradicts(&self, side: Side, segment: &Segment<'_>) -> bool {
        self.directions[side].contradicts(segment)
    }

    /// Whether the segment's number is close to where `side` has got to.
    pub fn is_near(&self, side: Side, segment: &Segment<'_>) -> bool {
        is_in_narrow_window(&self.directions[side], segment.seq)
    }

    /// For a `side` that has been silent so far. A SYN answers nothing, but may be what the other
    /// side has acknowledged.
    pub fn is_answered_by(&self, side: Side, segment: &Segment<'_>) -> bool {
        let direction = &self.directions[side];
        if segment.has(TcpFlags::ACK) {
            is_in_narrow_window(&self.directions[side.peer()], segment.ack)
        } else {
            segment.has(TcpFlags::SYN)
                && direction.acked.is_some()
                && accepts_syn(direction, segment.seq)
        }
    }

    /// If the segment may be the next that `side` sent: how far it is from where both sides stand.
    pub fn distance_of_sequel(&self, side: Side, segment: &Segment<'_>) -> Option<u64> {
        let skipped = ahead_by(segment.seq, self.next_number(side)?);
        let newly_acked = match self.directions[side.peer()].acked {
            Some(acked) if segment.has(TcpFlags::ACK) => ahead_by(segment.ack, acked as u32),
            _ => 0,
        };
        // Data may be sent again, but an acknowledgement is never taken back.
        let fits = skipped.abs() < LONGEST_BREAK
            && (0..LONGEST_BREAK).contains(&newly_acked)
            && !(segment.has(TcpFlags::SYN) && self.has_carried_data(side))
            && !self.contradicts(side, segment);
        // It may acknowledge all that the other side has been seen to send.
        let unseen = match self.next_number(side.peer()) {
            Some(next) if segment.has(TcpFlags::ACK) => {
                ahead_by(segment.ack, next).clamp(0, newly_acked.max(0))
            }
            _ => 0,
        };
        fits.then_some(skipped.unsigned_abs() + unseen.unsigned_abs())
    }
}

fn is_in_narrow_window(direction: &Direction, seq: u32) -> bool {
    direction.cursor.distance(seq).abs() < NARROW_WINDOW
}

fn accepts_syn(direction: &Direction, seq: u32) -> bool {
    let Some(reference) = direction.cursor.reference() else {
        return true;
    };
    let distance = direction.cursor.distance(seq);
    let Some(sent) = direction.sent else {
        // A SYN that the other side has not acknowledged begins something new.
        return (-NARROW_WINDOW..=0).contains(&distance);
    };
    let start = reference.saturating_add_signed(distance + 1);
    if let Some(known_start) = direction.syn {
        return start == known_start;
    }
    // A SYN that its own data has overtaken lies shortly before that data.
    let reached = reference.min(sent);
    start <= reached && reached - start < NARROW_WINDOW as u64
}
