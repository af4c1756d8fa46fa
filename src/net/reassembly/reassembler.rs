//! Both directions of a connection, and which of them goes next.

use std::time::Duration;

use super::direction::{Deliver, Direction};
use super::queue::Payload;
use super::recent::Recent;
use super::skew::Skew;
use crate::base::{Both, Side, Stamp, limits};
use crate::net::clock::{Arrival, Timeout};
use crate::net::segment::{Segment, TcpFlags};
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

/// Call `add` with each segment of either side, and `finish` at the end. It has no clock: `timeout`
/// says how long it would wait for what is missing, and its owner calls `give_up` when that is over,
/// or `relieve` when memory is short.
pub struct Reassembler {
    pub(super) directions: Both<Direction>,
    skew: Skew,
}

impl Default for Reassembler {
    fn default() -> Reassembler {
        Reassembler {
            directions: Both::new(Direction::new(Side::Client), Direction::new(Side::Server)),
            skew: Skew::default(),
        }
    }
}

impl Reassembler {
    pub fn add(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        out: &mut impl Deliver,
    ) {
        let mut acknowledges = None;
        if segment.has(TcpFlags::ACK) {
            self.check_numbers(side.peer(), segment.ack);
            acknowledges = self.directions[side.peer()].acknowledge(segment.ack, arrival.tick);
        }
        if !segment.has(TcpFlags::RST) {
            self.check_numbers(side, segment.seq);
            self.add_payload(side, segment, arrival, acknowledges, out);
        }
        if self.waiting_bytes() > 0 {
            self.drain(out);
            while self.directions[side].waiting.footprint() > limits::WAITING_BYTES_PER_DIRECTION {
                self.relieve(arrival.at, out);
            }
        }
    }

    /// Acknowledgements that do not fit the side's numbers prove no order.
    fn check_numbers(&mut self, side: Side, number: u32) {
        if self.directions[side].is_misnumbered(number) {
            self.directions[side].forget_numbers();
            self.stop_awaiting(side);
        }
    }

    /// The first bytes that wait for a side of which the capture has shown nothing.
    pub fn first_unanswered(&self, side: Side) -> Option<&[u8]> {
        let (_, first) = self.directions[side].waiting.first()?;
        (!self.directions[side.peer()].is_seen()).then_some(&first.bytes)
    }

    /// Takes the connection for one of which only `side` is captured.
    pub fn go_on_alone(&mut self, side: Side, out: &mut impl Deliver) {
        self.stop_awaiting(side.peer());
        self.drain(out);
    }

    /// Lets the other direction go on without `side`, until that is seen again.
    fn stop_awaiting(&mut self, side: Side) {
        if !std::mem::replace(&mut self.directions[side].lag.is_given_up, true) {
            self.directions[side.peer()]
                .waiting
                .forget_acknowledgements();
        }
    }

    /// Delivers the segment's data at once if it can, and otherwise lets it wait.
    fn add_payload(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        acknowledges: Option<u64>,
        out: &mut impl Deliver,
    ) {
        let is_in_turn = self.directions[side.peer()].has_reached(acknowledges);
        let held_up = self.directions[side.peer()].waiting.first();
        let awaited = held_up.and_then(|(_, first)| first.acknowledges);
        let is_from_handshake = self.directions[side.peer()].syn.is_some();
        let direction = &mut self.directions[side];
        let is_first_syn = segment.has(TcpFlags::SYN) && !direction.is_seen();
        if !direction.is_seen() && !is_first_syn && is_from_handshake {
            direction.start_at_first_acknowledgement(segment.seq);
        }
        let payload = direction.receive(segment, arrival, out);
        if is_first_syn {
            self.skew
                .follow(side, arrival.at, direction.cursor.next(), acknowledges);
        }
        let Some(payload) = payload else {
            return;
        };
        direction.lag.has_held_up |= payload.is_fresh && awaited > Some(payload.position);
        let is_next =
            direction.cursor.next() == Some(payload.position) && direction.waiting.is_empty();
        if is_next && (is_in_turn || payload.bytes.is_empty()) && !payload.is_usual_filler() {
            self.deliver(side, payload, arrival.at, acknowledges, out);
        } else {
            direction.waiting.insert(payload, arrival, acknowledges);
        }
    }

    fn deliver(
        &mut self,
        side: Side,
        payload: Payload<'_>,
        at: Stamp,
        acknowledges: Option<u64>,
        out: &mut impl Deliver,
    ) {
        let end = payload.is_fresh.then_some(payload.end());
        self.skew.follow(side, at, end, acknowledges);
        let at = self.skew.corrected(side, at);
        let is_unordered = self.directions[side].lag.passed_before > Some(payload.position)
            && acknowledges.is_some()
            && acknowledges < self.directions[side.peer()].cursor.next();
        self.directions[side].deliver(payload, is_unordered, at, out);
    }

    /// Delivers every waiting segment whose turn has come.
    fn drain(&mut self, out: &mut impl Deliver) {
        for side in Side::BOTH {
            self.directions[side].settle_if_due();
        }
        while let Some(side) = self.whose_turn()
            && let Some((position, first)) = self.directions[side].waiting.pop_first()
        {
            self.deliver(
                side,
                first.payload(position),
                first.arrival.at,
                first.acknowledges,
                out,
            );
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

    /// Whether the other direction has not even got to what the segment acknowledges. Its bytes may
    /// then be late in the capture, and not lost.
    fn awaits_late_direction(&self, front: &Front) -> bool {
        let other = &self.directions[front.side.peer()];
        other.waiting.is_empty() && other.is_short_of(front.acknowledges)
    }

    /// Stops waiting for the one missing thing that holds up the earliest segment.
    pub fn give_up(&mut self, out: &mut impl Deliver) {
        let leading = self
            .fronts()
            .filter(|front| !self.follows_other_front(front));
        let Some(front) = earliest(leading).or_else(|| earliest(self.fronts())) else {
            return;
        };
        let at = self.corrected(front.side, front.arrival.at);
        if !self.directions[front.side].cursor.is_settled() {
            self.directions[front.side].settle();
        } else if self.directions[front.side].waits_with_filler() {
            self.directions[front.side].waiting.trust_first();
        } else if self.is_behind_hole(&front) {
            self.directions[front.side].skip_to(front.position, at, out);
        } else if self.awaits_late_direction(&front) {
            self.stop_awaiting(front.side.peer());
        } else {
            let other = &mut self.directions[front.side.peer()];
            other.settle();
            if let Some(position) = front.acknowledges {
                other.give_up_before(position, at, out);
            }
        }
        self.drain(out);
    }

    /// Gives up on holes until half of what waits has been delivered, to make room.
    pub fn relieve(&mut self, at: Stamp, out: &mut impl Deliver) {
        let target = self.waiting_bytes() / 2;
        // A direction that the capture lacks is no hole. If it does come, that is reported then.
        for side in Side::BOTH {
            if self.directions[side].is_awaited() && self.directions[side].waiting.is_empty() {
                self.stop_awaiting(side);
            }
        }
        self.drain(out);
        if self.waiting_bytes() <= target {
            return;
        }
        let footprint = |side: Side| self.directions[side].waiting.footprint();
        let fullest = if footprint(Side::Client) > footprint(Side::Server) {
            Side::Client
        } else {
            Side::Server
        };
        out(fullest, at, StreamEvent::Fault(StreamFault::WaitingLimit));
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
    pub fn timeout(&self, longest_skew: Duration) -> Option<Timeout> {
        let timeout_for = |front: Front| {
            Some(Timeout {
                since: front.arrival.tick,
                duration: self.patience_for(&front, longest_skew)?,
            })
        };
        self.fronts()
            .filter_map(timeout_for)
            .min_by_key(|timeout| timeout.since.packets)
    }

    fn patience_for(&self, front: &Front, longest_skew: Duration) -> Option<Duration> {
        let direction = &self.directions[front.side];
        let other = &self.directions[front.side.peer()];
        let Some(next) = direction.cursor.next() else {
            return Some(SETTLING_TIMEOUT);
        };
        if direction.waits_with_filler() && front.position == next {
            Some(REORDERING_TIMEOUT + other.lag.longest)
        } else if front.position != next {
            if direction.is_acked(next) {
                Some(REORDERING_TIMEOUT + direction.lag.longest)
            } else {
                (!other.is_seen_after_syn()).then_some(ONE_WAY_TIMEOUT)
            }
        } else if self.awaits_late_direction(front) {
            Some(longest_skew)
        } else {
            // What waits in the other direction has a timeout of its own.
            let patience = REORDERING_TIMEOUT + other.lag.longest;
            other.waiting.is_empty().then_some(patience)
        }
    }

    /// Whether bytes of the side that have been acknowledged may be yet to come in the capture.
    pub fn awaits(&self, side: Side) -> bool {
        self.directions[side].is_awaited()
    }

    /// Frees what is kept only to compare copies with.
    pub fn forget_bytes(&mut self) {
        for direction in self.directions.iter_mut() {
            direction.recent = Recent::default();
        }
    }

    /// The stamp of one of the side's packets, as its data would have it.
    pub fn corrected(&self, side: Side, at: Stamp) -> Stamp {
        self.skew.corrected(side, at)
    }

    /// If the capture had a side's packets before those that they acknowledge: the side, and the
    /// most that its times were moved.
    pub fn early_side(&self) -> Option<(Side, Duration)> {
        let shifts = Side::BOTH.map(|side| (side, self.skew.largest_shift(side)));
        let was_early = |&(side, shift): &(Side, Duration)| {
            !shift.is_zero() || self.directions[side.peer()].lag.has_held_up
        };
        shifts
            .into_iter()
            .filter(was_early)
            .max_by_key(|&(_, shift)| shift)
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
