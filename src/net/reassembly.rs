//! Puts the two directions of a TCP connection into the order in which they happened.
//!
//! Within a direction, sequence numbers give the order. Between the directions, acknowledgements do: a segment
//! waits until all that it acknowledges has been delivered, or given up for lost.

use std::collections::BTreeMap;
use std::time::Duration;

use super::segment::{ACK, FIN, PSH, RST, SYN, Segment, URG};
use super::stream::{StreamEvent, StreamFault};
use crate::base::{Both, Side, Stamp, limits};

/// Sequence numbers further than this from the stream belong to another connection.
const WINDOW: i64 = 1 << 28;
/// What a waiting segment costs beside its bytes, so that tiny ones are bounded too.
const OVERHEAD: usize = 128;
/// Without a SYN, this many segments are gathered before the lowest is taken for the start.
const SETTLING_SEGMENTS: usize = 4;
/// Positions are sequence numbers unwrapped to 64 bits, from a base that leaves room to step back.
const BASE: u64 = 1 << 32;

pub trait Deliver: FnMut(Side, Stamp, StreamEvent<'_>) {}
impl<F: FnMut(Side, Stamp, StreamEvent<'_>)> Deliver for F {}

struct Waiting {
    bytes: Vec<u8>,
    at: Stamp,
    /// The position in the other direction that this segment acknowledged.
    after: u64,
    /// Bytes right after these that the snap length cut off.
    missing: usize,
}

#[derive(Default)]
struct Direction {
    /// The next byte to deliver; 0 until a sequence number has been seen.
    next: u64,
    /// The stream's first byte; 0 while that is not settled.
    start: u64,
    /// Where the stream starts by its SYN, or 0.
    syn: u64,
    /// The end of all that the sender is known to have sent, or 0 if it has not been seen.
    sent: u64,
    acked: u64,
    /// The other direction no longer waits for bytes before this.
    forgiven: u64,
    /// The span of the latest gap, less what has been reported as having come too late.
    last_gap: (u64, u64),
    fin: Option<u64>,
    urgent: Option<u64>,
    waiting: BTreeMap<u64, Waiting>,
    waiting_bytes: usize,
}

impl Direction {
    #[inline(always)]
    fn distance(&self, seq: u32) -> i64 {
        seq.wrapping_sub(self.next as u32) as i32 as i64
    }

    #[inline(always)]
    fn position(&mut self, seq: u32) -> u64 {
        if self.next == 0 {
            self.next = BASE + u64::from(seq);
        }
        self.next.saturating_add_signed(self.distance(seq))
    }

    /// Whether everything before `position` has been delivered. A FIN takes a sequence number too.
    #[inline(always)]
    fn has_reached(&self, position: u64) -> bool {
        let unseen = self.sent == 0;
        let pending_start = self.start == 0 && !self.waiting.is_empty();
        unseen
            || position <= self.forgiven
            || (!pending_start && position <= self.next)
            || self.is_finished()
    }

    fn is_finished(&self) -> bool {
        self.fin.is_some_and(|fin| fin <= self.next) && self.waiting.is_empty()
    }

    fn first_waiting(&self) -> Option<(u64, &Waiting)> {
        self.waiting
            .first_key_value()
            .map(|(&position, segment)| (position, segment))
    }

    fn settle(&mut self) {
        if self.start == 0
            && let Some((position, _)) = self.first_waiting()
        {
            (self.start, self.next) = (position, position);
        }
    }

    /// Keeps the parts of `bytes` that no earlier copy covers.
    fn keep(&mut self, position: u64, bytes: &[u8], at: Stamp, after: u64, missing: usize) {
        let end = position + bytes.len() as u64;
        let mut from = position;
        if let Some((&before, segment)) = self.waiting.range(..=from).next_back() {
            from = from.max(before + segment.bytes.len() as u64);
        }
        while from < end {
            let following = self.waiting.range(from..end).next();
            let (to, resume) = following.map_or((end, end), |(&start, segment)| {
                (start, start + segment.bytes.len() as u64)
            });
            if from < to {
                let bytes = bytes[(from - position) as usize..(to - position) as usize].to_vec();
                self.waiting_bytes += bytes.len() + OVERHEAD;
                self.waiting.insert(
                    from,
                    Waiting {
                        bytes,
                        at,
                        after,
                        missing: if to == end { missing } else { 0 },
                    },
                );
            }
            from = resume;
        }
    }

    #[inline(always)]
    fn deliver(
        &mut self,
        side: Side,
        bytes: &[u8],
        missing: usize,
        at: Stamp,
        out: &mut impl Deliver,
    ) {
        let (start, end) = (self.next, self.next + bytes.len() as u64);
        self.next = end;
        if !bytes.is_empty() {
            let urgent = self
                .urgent
                .take_if(|urgent| *urgent < end)
                .and_then(|urgent| urgent.checked_sub(start));
            out(
                side,
                at,
                StreamEvent::Data {
                    bytes,
                    urgent: urgent.map(|index| index as usize),
                },
            );
        }
        if missing > 0 {
            let resume = self
                .first_waiting()
                .map_or(u64::MAX, |(position, _)| position);
            self.skip_to((end + missing as u64).min(resume), side, at, out);
        }
    }

    fn skip_to(&mut self, position: u64, side: Side, at: Stamp, out: &mut impl Deliver) {
        if position > self.next {
            out(side, at, StreamEvent::Gap(position - self.next));
            self.last_gap = (self.next, position);
            self.next = position;
        }
    }

    /// Reports bytes that come after their place in the stream was passed.
    #[cold]
    fn report_late(&mut self, from: u64, to: u64, side: Side, at: Stamp, out: &mut impl Deliver) {
        let before_start = if self.syn == 0 {
            to.min(self.start).saturating_sub(from)
        } else {
            0
        };
        let in_gap = to
            .min(self.last_gap.1)
            .saturating_sub(from.max(self.last_gap.0));
        // One byte may be a keep-alive's filler.
        if before_start + in_gap > 1 {
            out(
                side,
                at,
                StreamEvent::Fault(StreamFault::TooLate {
                    bytes: before_start + in_gap,
                }),
            );
            self.start -= before_start;
            self.last_gap.0 += in_gap;
        }
    }
}

#[derive(Default)]
pub struct Reassembler {
    directions: Both<Direction>,
}

impl Reassembler {
    /// Whether the segment can be part of this connection, rather than of a later one on the same ports.
    #[inline(always)]
    pub fn accepts(&self, side: Side, segment: &Segment<'_>) -> bool {
        let direction = &self.directions[side];
        if direction.sent == 0 {
            // A SYN that the other side has not acknowledged begins something new.
            return !segment.has(SYN)
                || direction.next == 0
                || (-65_536..=0).contains(&direction.distance(segment.seq));
        }
        let distance = direction.distance(segment.seq);
        if !segment.has(SYN) {
            return distance.abs() < WINDOW || segment.length() == 0;
        }
        let start = direction.next.saturating_add_signed(distance + 1);
        match direction.syn {
            0 => (0..65_536).contains(
                &direction
                    .start
                    .max(direction.next.min(direction.sent))
                    .wrapping_sub(start),
            ),
            known => start == known,
        }
    }

    /// Whether the segment only repeats what has been seen.
    pub fn has_seen(&self, side: Side, segment: &Segment<'_>) -> bool {
        let direction = &self.directions[side];
        let distance = direction.distance(segment.seq);
        let length = segment.length() as i64;
        length == 0
            || (distance + length <= 1
                && direction.next.saturating_add_signed(distance + 1) >= direction.start)
    }

    /// Whether `side` has been silent so far, and the segment answers what the other side sent.
    pub fn awaits(&self, side: Side, segment: &Segment<'_>) -> bool {
        let other = &self.directions[side.peer()];
        self.directions[side].sent == 0
            && segment.has(ACK)
            && other.distance(segment.ack).abs() < 65_536
    }

    #[inline(always)]
    pub fn add(&mut self, side: Side, segment: &Segment<'_>, at: Stamp, out: &mut impl Deliver) {
        let mut after = 0;
        if segment.has(ACK) {
            let other = &mut self.directions[side.peer()];
            // Until that side is seen, its numbers are only hearsay, and the latest is the best.
            if other.sent == 0 {
                (other.next, other.acked) = (0, 0);
            }
            let position = other.position(segment.ack);
            if other.distance(segment.ack).abs() < WINDOW {
                after = position;
                other.acked = other.acked.max(position);
            }
        }
        if !segment.has(RST) {
            self.add_payload(side, segment, at, after, out);
        }
        if self.waiting_bytes() > 0 {
            self.drain(out);
            while self.directions[side].waiting_bytes > limits::WAITING_BYTES_PER_DIRECTION {
                self.relieve(at, out);
            }
        }
    }

    #[inline(always)]
    fn add_payload(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        at: Stamp,
        after: u64,
        out: &mut impl Deliver,
    ) {
        let in_turn = self.directions[side.peer()].has_reached(after);
        let direction = &mut self.directions[side];
        if direction.sent != 0 && direction.distance(segment.seq).abs() >= WINDOW {
            return;
        }
        let mut position = direction.position(segment.seq);
        let mut bytes = segment.payload;
        if segment.has(SYN) {
            position += 1;
            direction.syn = position;
            if direction.start == 0 {
                // Data that waits from before the SYN's number would otherwise never get its turn.
                let start = direction
                    .first_waiting()
                    .map_or(position, |(first, _)| first.min(position));
                (direction.start, direction.next) = (start, start);
            }
        }
        let end = position + segment.length() as u64;
        direction.sent = direction.sent.max(end);
        if segment.has(FIN) {
            direction.fin = Some(end);
        }
        if segment.has(URG) && segment.urgent_pointer > 0 {
            // The pointer names the byte after the urgent data (RFC 6093).
            direction.urgent = Some(position + u64::from(segment.urgent_pointer) - 1);
        }
        if end == position
            || (bytes == [0] && !segment.has(PSH | URG) && is_keep_alive(direction, position))
        {
            return;
        }
        if direction.start == 0
            && (bytes.is_empty() || position == direction.acked)
            && direction.waiting.is_empty()
        {
            (direction.start, direction.next) = (position, position);
        }
        if direction.start != 0 && position < direction.next {
            direction.report_late(position, position + bytes.len() as u64, side, at, out);
            if end <= direction.next {
                return;
            }
            bytes = bytes
                .get((direction.next - position) as usize..)
                .unwrap_or_default();
            position = direction.next;
        }
        let missing = (end - position) as usize - bytes.len();
        if direction.start != 0
            && position == direction.next
            && direction.waiting.is_empty()
            && (in_turn || bytes.is_empty())
        {
            direction.deliver(side, bytes, missing, at, out);
        } else {
            direction.keep(position, bytes, at, after, missing);
        }
    }

    fn drain(&mut self, out: &mut impl Deliver) {
        for side in Side::BOTH {
            let direction = &mut self.directions[side];
            let is_acked = direction
                .first_waiting()
                .is_some_and(|(position, _)| position < direction.acked);
            if is_acked || direction.waiting.len() >= SETTLING_SEGMENTS {
                direction.settle();
            }
        }
        loop {
            let [client, server] = Side::BOTH.map(|side| {
                let direction = &self.directions[side];
                let (position, segment) = direction.first_waiting()?;
                let must_wait = !self.directions[side.peer()].has_reached(segment.after);
                (direction.start != 0 && position == direction.next)
                    .then_some((must_wait, segment.at.packet))
            });
            // If each waits for the other, the acknowledgements are wrong, and the capture's order decides.
            let side = match (client, server) {
                (Some(client), Some(server)) if server < client => Side::Server,
                (Some(_), Some(_)) | (Some((false, _)), None) => Side::Client,
                (None, Some((false, _))) => Side::Server,
                _ => return,
            };
            let direction = &mut self.directions[side];
            let Some((_, segment)) = direction.waiting.pop_first() else {
                return;
            };
            direction.waiting_bytes -= segment.bytes.len() + OVERHEAD;
            direction.deliver(side, &segment.bytes, segment.missing, segment.at, out);
        }
    }

    /// Stops waiting for the one missing thing that holds up the earliest segment.
    pub fn give_up(&mut self, out: &mut impl Deliver) {
        let fronts = Side::BOTH.into_iter().filter_map(|side| {
            let (position, segment) = self.directions[side].first_waiting()?;
            let follows_other = self.directions[side.peer()]
                .first_waiting()
                .is_some_and(|(other, _)| other < segment.after);
            Some((follows_other, side, position, segment.after, segment.at))
        });
        let Some((_, side, position, after, at)) =
            fronts.min_by_key(|front| (front.0, front.4.packet))
        else {
            return;
        };
        let [mine, other] = [side, side.peer()];
        if self.directions[mine].start == 0 {
            self.directions[mine].settle();
        } else if position > self.directions[mine].next {
            self.directions[mine].skip_to(position, mine, at, out);
        } else {
            let direction = &mut self.directions[other];
            direction.settle();
            direction.forgiven = direction.forgiven.max(after);
            let resume = direction.first_waiting().map(|(position, _)| position);
            let lost_until = after.min(resume.or(direction.fin).unwrap_or(direction.sent));
            // Only the sender's own numbers prove a gap. A single number with nothing after it may be a lost FIN.
            if direction.start != 0
                && (resume.is_some() || direction.fin.is_some() || lost_until > direction.next + 1)
            {
                direction.skip_to(lost_until, other, at, out);
            }
        }
        self.drain(out);
    }

    /// Gives up on a hole to make room.
    pub fn relieve(&mut self, at: Stamp, out: &mut impl Deliver) {
        let fullest = Side::BOTH
            .into_iter()
            .max_by_key(|&side| self.directions[side].waiting_bytes);
        out(
            fullest.unwrap_or(Side::Server),
            at,
            StreamEvent::Fault(StreamFault::WaitingLimit),
        );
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
            let direction = &mut self.directions[side];
            let end = direction.sent.max(direction.acked);
            let end = direction.fin.or((end > direction.next + 1).then_some(end));
            if let Some(end) = end.filter(|_| direction.start != 0) {
                direction.skip_to(end, side, at, out);
            }
        }
    }

    /// The earliest segment that waits, and how long it is worth waiting. `None` while a retransmission must still come.
    pub fn patience(&self) -> Option<(Stamp, Duration)> {
        let waits = Side::BOTH.into_iter().filter_map(|side| {
            let (direction, other) = (&self.directions[side], &self.directions[side.peer()]);
            let (position, segment) = direction.first_waiting()?;
            let seconds = if direction.start == 0 {
                0.2
            } else if position == direction.next || direction.acked > direction.next {
                // The receiver has the missing bytes, so only the capture's own reordering can still bring them.
                2.0
            } else if other.sent <= other.syn {
                10.0
            } else {
                return None;
            };
            Some((segment.at, Duration::from_secs_f64(seconds)))
        });
        waits.min_by_key(|(at, _)| at.packet)
    }

    #[inline(always)]
    pub fn waiting_bytes(&self) -> usize {
        self.directions
            .iter()
            .map(|direction| direction.waiting_bytes)
            .sum()
    }

    /// Whether both FINs, and all bytes before them, have been seen.
    #[inline(always)]
    pub fn is_finished(&self) -> bool {
        self.directions.iter().all(Direction::is_finished)
    }

    /// Whether each side that the capture shows has sent its FIN.
    pub fn is_closing(&self) -> bool {
        self.directions
            .iter()
            .all(|direction| direction.fin.is_some() || direction.sent == 0)
    }
}

/// A keep-alive repeats the last byte sent, with filler in its place. It must not be taken for a byte that was never captured.
fn is_keep_alive(direction: &Direction, position: u64) -> bool {
    (direction.start == 0 && direction.waiting.is_empty())
        || (position != direction.next && position < direction.acked)
}
