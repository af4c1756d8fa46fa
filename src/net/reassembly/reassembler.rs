//! Both directions of a connection, and which of them goes next.

use std::time::Duration;

use super::direction::{Deliver, Direction};
use crate::base::{Both, Side, Stamp, limits};
use crate::net::clock::{Arrival, Timeout};
use crate::net::segment::{ACK, RST, Segment};
use crate::net::stream::{StreamEvent, StreamFault};

/// For an earlier segment, while a stream's start is not settled.
const SETTLING_TIMEOUT: Duration = Duration::from_millis(200);
/// For bytes that the receiver has, so that only the capture's own reordering can still bring them.
const REORDERING_TIMEOUT: Duration = Duration::from_secs(2);
/// For a hole, when the capture does not show what the receiver acknowledges.
const ONE_WAY_TIMEOUT: Duration = Duration::from_secs(10);

/// The first waiting segment of a direction.
#[derive(Clone, Copy)]
struct Front {
    side: Side,
    position: u64,
    arrival: Arrival,
    acknowledges: Option<u64>,
}

pub struct Reassembler {
    directions: Both<Direction>,
}

impl Default for Reassembler {
    fn default() -> Reassembler {
        Reassembler {
            directions: Both::new(Direction::new(Side::Client), Direction::new(Side::Server)),
        }
    }
}

impl Reassembler {
    /// Whether the segment can be part of this connection, rather than of a later one on the same
    /// ports.
    #[inline(always)]
    pub fn accepts(&self, side: Side, segment: &Segment<'_>) -> bool {
        self.directions[side].accepts(segment)
    }

    /// Whether the segment only repeats what has been seen.
    pub fn has_seen(&self, side: Side, segment: &Segment<'_>) -> bool {
        self.directions[side].has_seen(segment)
    }

    /// Whether `side` has been silent so far, and the segment answers what the other side sent.
    pub fn awaits(&self, side: Side, segment: &Segment<'_>) -> bool {
        !self.directions[side].is_seen()
            && segment.has(ACK)
            && self.directions[side.peer()].is_in_narrow_window(segment.ack)
    }

    /// Whether the segment's number is close to where `side` has got to.
    pub fn continues_with(&self, side: Side, segment: &Segment<'_>) -> bool {
        let direction = &self.directions[side];
        direction.is_seen() && direction.is_in_narrow_window(segment.seq)
    }

    #[inline(always)]
    pub fn add(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        out: &mut impl Deliver,
    ) {
        let acknowledges = if segment.has(ACK) {
            self.directions[side.peer()].acknowledge(segment.ack, arrival.at.time)
        } else {
            None
        };
        if !segment.has(RST) {
            self.add_payload(side, segment, arrival, acknowledges, out);
        }
        if self.waiting_bytes() > 0 {
            self.drain(out);
            while self.directions[side].waiting.footprint() > limits::WAITING_BYTES_PER_DIRECTION {
                self.relieve(arrival.at, out);
            }
        }
    }

    /// Delivers the segment's data at once if it can, and otherwise lets it wait.
    #[inline(always)]
    fn add_payload(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        acknowledges: Option<u64>,
        out: &mut impl Deliver,
    ) {
        let is_in_turn = self.directions[side.peer()].has_reached(acknowledges);
        let direction = &mut self.directions[side];
        let Some(payload) = direction.receive(segment, arrival.at, out) else {
            return;
        };
        let is_next =
            direction.cursor.next() == Some(payload.position) && direction.waiting.is_empty();
        if is_next && (is_in_turn || payload.bytes.is_empty()) && !payload.is_usual_filler() {
            direction.deliver(payload.bytes, payload.missing, arrival.at, out);
        } else {
            direction.waiting.insert(payload, arrival, acknowledges);
        }
    }

    /// Delivers every waiting segment whose turn has come.
    fn drain(&mut self, out: &mut impl Deliver) {
        for side in Side::BOTH {
            self.directions[side].settle_if_due();
        }
        while let Some(side) = self.whose_turn() {
            self.directions[side].deliver_first_waiting(out);
        }
    }

    /// The side whose first waiting segment can be delivered.
    fn whose_turn(&self) -> Option<Side> {
        let in_order = || self.fronts().filter(|front| !self.is_behind_hole(front));
        let in_turn = in_order().filter(|front| self.is_in_turn(front));
        if let Some(front) = earliest(in_turn) {
            return Some(front.side);
        }
        // If each waits for the other, the acknowledgements are wrong, and the capture's order
        // decides.
        if in_order().count() == Side::BOTH.len() {
            return earliest(in_order()).map(|front| front.side);
        }
        None
    }

    fn fronts(&self) -> impl Iterator<Item = Front> {
        Side::BOTH.into_iter().filter_map(|side| {
            let (position, segment) = self.directions[side].waiting.first()?;
            Some(Front {
                side,
                position,
                arrival: segment.arrival,
                acknowledges: segment.acknowledges,
            })
        })
    }

    /// Whether bytes of its own direction are, or may be, missing before the segment.
    fn is_behind_hole(&self, front: &Front) -> bool {
        let direction = &self.directions[front.side];
        direction.cursor.next() != Some(front.position) || direction.waits_with_filler()
    }

    /// Whether the segment need not wait for the other direction.
    fn is_in_turn(&self, front: &Front) -> bool {
        self.directions[front.side.peer()].has_reached(front.acknowledges)
    }

    /// Whether the segment acknowledges one that waits in the other direction.
    fn follows_other_front(&self, front: &Front) -> bool {
        let other = &self.directions[front.side.peer()];
        let Some(other_position) = other.waiting.first_position() else {
            return false;
        };
        front
            .acknowledges
            .is_some_and(|acknowledged| other_position < acknowledged)
    }

    /// Stops waiting for the one missing thing that holds up the earliest segment.
    pub fn give_up(&mut self, out: &mut impl Deliver) {
        let leading = self
            .fronts()
            .filter(|front| !self.follows_other_front(front));
        let Some(front) = earliest(leading).or_else(|| earliest(self.fronts())) else {
            return;
        };
        if !self.directions[front.side].cursor.is_settled() {
            self.directions[front.side].settle();
        } else if self.directions[front.side].waits_with_filler() {
            self.directions[front.side].waiting.trust_first();
        } else if self.is_behind_hole(&front) {
            self.directions[front.side].skip_to(front.position, front.arrival.at, out);
        } else {
            let other = &mut self.directions[front.side.peer()];
            other.settle();
            if let Some(position) = front.acknowledges {
                other.give_up_before(position, front.arrival.at, out);
            }
        }
        self.drain(out);
    }

    /// Gives up on holes until half of what waits has been delivered, to make room.
    pub fn relieve(&mut self, at: Stamp, out: &mut impl Deliver) {
        let footprint = |side: Side| self.directions[side].waiting.footprint();
        let fullest = if footprint(Side::Client) > footprint(Side::Server) {
            Side::Client
        } else {
            Side::Server
        };
        out(fullest, at, StreamEvent::Fault(StreamFault::WaitingLimit));
        let target = self.waiting_bytes() / 2;
        while self.waiting_bytes() > target {
            self.give_up(out);
        }
    }

    /// Delivers all that still waits, and reports what is missing at the end.
    pub fn finish(&mut self, at: Stamp, out: &mut impl Deliver) {
        while self.waiting_bytes() > 0 {
            self.give_up(out);
        }
        for side in Side::BOTH {
            self.directions[side].finish(at, out);
        }
    }

    /// When to `give_up` for the earliest segment that waits. `None` if none waits, and while a
    /// retransmission must still come.
    pub fn timeout(&self) -> Option<Timeout> {
        self.fronts()
            .filter_map(|front| self.timeout_for(&front))
            .min_by_key(|timeout| timeout.since.packets)
    }

    fn timeout_for(&self, front: &Front) -> Option<Timeout> {
        let direction = &self.directions[front.side];
        let other = &self.directions[front.side.peer()];
        let duration = match direction.cursor.next() {
            None => SETTLING_TIMEOUT,
            Some(next) => {
                if front.position == next || direction.is_acked(next) {
                    REORDERING_TIMEOUT
                } else if !other.is_seen_after_syn() {
                    ONE_WAY_TIMEOUT
                } else {
                    return None;
                }
            }
        };
        Some(Timeout {
            since: front.arrival.tick,
            duration,
        })
    }

    pub fn waiting_bytes(&self) -> usize {
        self.directions
            .iter()
            .map(|direction| direction.waiting.footprint())
            .sum()
    }

    /// Whether both FINs, and all bytes before them, have been seen.
    pub fn is_finished(&self) -> bool {
        self.directions.iter().all(Direction::is_finished)
    }

    /// Whether each side that the capture shows has sent its FIN.
    pub fn is_closing(&self) -> bool {
        self.directions
            .iter()
            .all(|direction| direction.has_fin() || !direction.is_seen())
    }
}

/// The one that was captured first.
fn earliest(fronts: impl Iterator<Item = Front>) -> Option<Front> {
    fronts.min_by_key(|front| front.arrival.tick.packets)
}
