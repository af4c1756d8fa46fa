//! One direction of a connection: what its sender has sent, and how much of that is delivered.

use std::ops::Range;
use std::time::Duration;

use super::cursor::StreamCursor;
use super::lag::Lag;
use super::queue::{Payload, Queue, QueuedSegment};
use super::recent::{Recent, StreamPiece};
use crate::base::{Side, Stamp};
use crate::net::clock::{Arrival, Tick};
use crate::net::segment::{Segment, TcpFlags};
use crate::net::stream::{StreamEvent, StreamFault};

/// Sequence numbers further than this from the stream belong to another connection.
const WINDOW: i64 = 1 << 28;
/// Without a SYN, this many segments are gathered before the lowest is taken for the start.
const SETTLING_SEGMENTS: usize = 4;

/// No keep-alive is sent sooner, and no capture has a byte this long after its acknowledgement.
const SHORTEST_KEEP_ALIVE: Duration = Duration::from_secs(1);

/// Takes the ordered streams.
pub trait Deliver: FnMut(Side, Stamp, StreamEvent<'_>) {}
impl<F: FnMut(Side, Stamp, StreamEvent<'_>)> Deliver for F {}

pub struct Direction {
    sender: Side,
    pub cursor: StreamCursor,
    pub waiting: Queue,
    pub lag: Lag,
    pub recent: Recent,
    /// Where the stream starts, by its SYN.
    pub syn: Option<u64>,
    /// Where the stream ends, by its FIN.
    fin: Option<u64>,
    /// The end of all that the sender is known to have sent; `None` until it has been seen.
    pub sent: Option<u64>,
    /// The highest position that the receiver has acknowledged.
    pub acked: Option<u64>,
    /// When that last rose.
    acked_at: Tick,
    /// The other direction does not wait for bytes before this.
    given_up_before: Option<u64>,
    /// The last byte of urgent data, until it is delivered.
    urgent: Option<u64>,
    /// The latest gap, less what has been reported as having come too late.
    last_gap: Range<u64>,
}

/// Questions about the stream.
impl Direction {
    /// Whether the capture has shown a segment from the sender.
    pub fn is_seen(&self) -> bool {
        self.sent.is_some()
    }

    /// Whether the capture has shown anything from the sender beyond its SYN's number.
    pub fn is_seen_after_syn(&self) -> bool {
        let Some(sent) = self.sent else {
            return false;
        };
        self.syn.is_none_or(|syn| sent > syn)
    }

    pub fn has_fin(&self) -> bool {
        self.fin.is_some()
    }

    /// Whether the FIN, and all bytes before it, have been delivered.
    pub fn is_finished(&self) -> bool {
        self.fin.is_some_and(|fin| self.cursor.has_reached(fin)) && self.waiting.is_empty()
    }

    /// Whether the receiver has acknowledged the byte at `position`.
    pub fn is_acked(&self, position: u64) -> bool {
        self.acked.is_some_and(|acked| position < acked)
    }

    /// Whether a segment of the other direction, which `acknowledges` so much of this one, need
    /// not wait for it. A FIN takes a sequence number too, so nothing waits for a finished stream.
    pub fn has_reached(&self, acknowledges: Option<u64>) -> bool {
        let Some(position) = acknowledges else {
            return true;
        };
        let is_given_up = self.given_up_before.is_some_and(|end| position <= end);
        let is_settling = !self.cursor.is_settled() && !self.waiting.is_empty();
        let is_delivered = self.is_seen() && !is_settling && self.cursor.has_reached(position);
        is_given_up || is_delivered || self.is_finished()
    }

    /// Whether the capture has yet to show that the sender has got to `position`.
    pub fn is_short_of(&self, position: Option<u64>) -> bool {
        self.sent < position && !self.has_fin()
    }

    /// Whether bytes that have been acknowledged may be yet to come in the capture.
    pub fn is_awaited(&self) -> bool {
        self.is_short_of(self.acked) && !self.lag.is_given_up
    }

    /// Until the sender is seen, only the acknowledgements tell its numbers. Says whether `number`
    /// shows those to be wrong.
    pub fn is_misnumbered(&self, number: u32) -> bool {
        !self.is_seen() && self.acked.is_some() && !self.is_in_window(number)
    }

    /// Whether all that waits is a byte that the real one may yet replace. What follows it, or
    /// acknowledges it, shows that it is data.
    pub fn waits_with_filler(&self) -> bool {
        let is_filler = |(position, first): (u64, &QueuedSegment)| {
            first.may_be_filler && !self.is_acked(position)
        };
        self.waiting.len() == 1 && !self.has_fin() && self.waiting.first().is_some_and(is_filler)
    }

    pub fn is_in_window(&self, seq: u32) -> bool {
        self.cursor.distance(seq).abs() < WINDOW
    }

    /// Whether an earlier copy of some of the segment's bytes was different.
    pub fn contradicts(&self, segment: &Segment<'_>) -> bool {
        let Some(reference) = self.cursor.reference() else {
            return false;
        };
        let piece = StreamPiece {
            position: reference.saturating_add_signed(self.cursor.distance(segment.seq))
                + u64::from(segment.has(TcpFlags::SYN)),
            bytes: segment.payload,
        };
        let may_be_keep_alive = segment.length() == 1
            && (!segment.has(TcpFlags::PSH) || self.acked == Some(piece.position + 1));
        !may_be_keep_alive
            && (self.recent.as_piece(reference).contradicts(piece)
                || self.waiting.contradicts(piece))
    }
}

/// Taking segments in.
impl Direction {
    pub fn new(sender: Side) -> Direction {
        Direction {
            sender,
            cursor: StreamCursor::Unknown,
            waiting: Queue::default(),
            lag: Lag::default(),
            recent: Recent::default(),
            syn: None,
            fin: None,
            sent: None,
            acked: None,
            acked_at: Tick::default(),
            given_up_before: None,
            urgent: None,
            last_gap: Range::default(),
        }
    }

    pub fn forget_numbers(&mut self) {
        self.cursor = StreamCursor::Unknown;
        self.acked = None;
    }

    /// Notes the receiver's acknowledgement number. Returns its position, if that is to be waited
    /// for.
    pub fn acknowledge(&mut self, ack: u32, now: Tick) -> Option<u64> {
        let position = self.cursor.position(ack);
        if !self.is_in_window(ack) {
            return None;
        }
        if self.acked < Some(position) {
            self.acked = Some(position);
            self.acked_at = now;
            if self.sent < self.acked {
                self.lag.fall_behind(now);
            }
        }
        (!self.lag.is_given_up).then_some(position)
    }

    /// For a sender that is first seen at `seq`, though the other side has been seen from its SYN.
    /// What that has acknowledged meanwhile is then a gap, and no late start.
    pub fn start_at_first_acknowledgement(&mut self, seq: u32) {
        if let StreamCursor::Unsettled { near } = self.cursor
            && self.cursor.distance(seq) > 0
        {
            self.cursor = StreamCursor::settled_at(near);
        }
    }

    /// Notes the sender's segment. Returns the part of its data that is still to be delivered.
    pub fn receive<'a>(
        &mut self,
        segment: &Segment<'a>,
        Arrival { at, tick }: Arrival,
        out: &mut impl Deliver,
    ) -> Option<Payload<'a>> {
        if self.is_seen() && !self.is_in_window(segment.seq) {
            return None;
        }
        let payload = self.note_header(segment);
        let has_data = segment.length() > 0 && !self.is_keep_alive(payload, tick);
        let is_early_syn = segment.has(TcpFlags::SYN) && self.acked >= Some(payload.position);
        if payload.is_fresh && (is_early_syn || (has_data && self.is_acked(payload.position))) {
            self.lag.note_late_bytes(tick);
        } else if self.sent >= self.acked {
            self.lag.catch_up();
        }
        if !has_data {
            return None;
        }
        if !payload.is_fresh && self.contradicts(segment) {
            out(
                self.sender,
                at,
                StreamEvent::Fault(StreamFault::CopiesDiffer),
            );
        }
        // The first segment is the start if the receiver expects just that one, or if the snap
        // length left nothing of it that could wait.
        let is_expected = self.acked == Some(payload.position);
        if self.has_no_start() && (is_expected || payload.bytes.is_empty()) {
            self.cursor = StreamCursor::settled_at(payload.position);
        }
        if let Some(next) = self.cursor.next()
            && payload.position < next
        {
            self.report_late(payload.position..payload.captured_end(), at, out);
            return payload.rest_from(next);
        }
        Some(payload)
    }

    /// Notes what the sequence number and the flags say, and places the data.
    fn note_header<'a>(&mut self, segment: &Segment<'a>) -> Payload<'a> {
        let mut position = self.cursor.position(segment.seq);
        if !self.is_seen() && !self.cursor.is_settled() {
            self.cursor = StreamCursor::Unsettled { near: position };
        }
        if segment.has(TcpFlags::SYN) {
            position += 1;
            self.note_syn(position);
        }
        let payload = Payload {
            position,
            bytes: segment.payload,
            missing: segment.missing,
            may_be_filler: segment.length() == 1
                && !segment.has(TcpFlags::PSH | TcpFlags::URG | TcpFlags::FIN | TcpFlags::SYN),
            is_fresh: self.sent <= Some(position),
        };
        if self.lag.is_given_up && self.sent < Some(payload.end()) {
            self.lag.is_given_up = false;
            self.lag.passed_before = self.acked;
        }
        raise(&mut self.sent, payload.end());
        if segment.has(TcpFlags::FIN) {
            self.fin = Some(payload.end());
        }
        if segment.has(TcpFlags::URG) && segment.urgent_pointer > 0 {
            // The pointer names the byte after the urgent data (RFC 6093).
            self.urgent = Some(position + u64::from(segment.urgent_pointer) - 1);
        }
        payload
    }

    fn note_syn(&mut self, start: u64) {
        self.syn = Some(start);
        if !self.cursor.is_settled() {
            // Data that waits from before the SYN's number would otherwise never get its turn.
            let first_waiting = self.waiting.first_position().unwrap_or(start);
            self.cursor = StreamCursor::settled_at(start.min(first_waiting));
        }
    }

    pub fn has_carried_data(&self) -> bool {
        let has_delivered =
            matches!(self.cursor, StreamCursor::Settled { start, next } if next > start);
        has_delivered || !self.waiting.is_empty()
    }

    fn has_no_start(&self) -> bool {
        !self.cursor.is_settled() && self.waiting.is_empty()
    }

    /// A keep-alive repeats the last byte sent, with filler in its place. It must not be taken for
    /// a byte that was never captured.
    fn is_keep_alive(&self, payload: Payload<'_>, now: Tick) -> bool {
        if !payload.may_be_filler {
            return false;
        }
        let is_acked = self.is_acked(payload.position);
        let is_last = self.acked == Some(payload.end());
        if is_last && now.since(self.acked_at) >= SHORTEST_KEEP_ALIVE + self.lag.longest {
            return true;
        }
        let is_next = self.cursor.reference() == Some(payload.position);
        payload.is_usual_filler() && (self.has_no_start() || (!is_next && is_acked))
    }

    /// Reports bytes that come after their place in the stream was passed.
    fn report_late(&mut self, late: Range<u64>, at: Stamp, out: &mut impl Deliver) {
        let StreamCursor::Settled { start, .. } = &mut self.cursor else {
            return;
        };
        let before_start = match self.syn {
            Some(_) => 0,
            None => overlap(&late, &(0..*start)),
        };
        let in_gap = overlap(&late, &self.last_gap);
        let bytes = before_start + in_gap;
        // One byte may be a keep-alive's filler.
        if bytes > 1 {
            let fault = StreamFault::TooLate { bytes };
            out(self.sender, at, StreamEvent::Fault(fault));
            *start -= before_start;
            self.last_gap.start += in_gap;
        }
    }
}

/// Handing the stream on. Nothing goes out before the start is settled.
impl Direction {
    /// Takes the first waiting segment for the start, unless the start is known.
    pub fn settle(&mut self) {
        if !self.cursor.is_settled()
            && let Some(position) = self.waiting.first_position()
        {
            self.cursor = StreamCursor::settled_at(position);
        }
    }

    /// Settles the start once an earlier segment has become unlikely.
    pub fn settle_if_due(&mut self) {
        let Some(position) = self.waiting.first_position() else {
            return;
        };
        if self.is_acked(position) || self.waiting.len() >= SETTLING_SEGMENTS {
            self.settle();
        }
    }

    /// Delivers the stream's next bytes, and a gap for the missing ones after them.
    pub fn deliver(
        &mut self,
        payload: Payload<'_>,
        is_unordered: bool,
        at: Stamp,
        out: &mut impl Deliver,
    ) {
        let Payload { bytes, missing, .. } = payload;
        let StreamCursor::Settled { next, .. } = &mut self.cursor else {
            return;
        };
        let start = *next;
        let end = start + bytes.len() as u64;
        *next = end;
        if !bytes.is_empty() {
            self.recent.push(bytes);
            let urgent = self.take_urgent_index(start..end);
            let event = if is_unordered {
                StreamEvent::Unordered(bytes)
            } else {
                StreamEvent::Data { bytes, urgent }
            };
            out(self.sender, at, event);
        }
        if missing > 0 {
            let mut gap_end = end + missing as u64;
            if let Some(resume) = self.waiting.first_position() {
                gap_end = gap_end.min(resume);
            }
            self.skip_to(gap_end, at, out);
        }
    }

    /// Where in `span` the urgent data ends. An end that lies before `span` is dropped.
    fn take_urgent_index(&mut self, span: Range<u64>) -> Option<usize> {
        let position = self.urgent.take_if(|position| *position < span.end)?;
        let index = position.checked_sub(span.start)?;
        Some(index as usize)
    }

    /// Reports all that is undelivered before `position` as a gap.
    pub fn skip_to(&mut self, position: u64, at: Stamp, out: &mut impl Deliver) {
        if let StreamCursor::Settled { next, .. } = &mut self.cursor
            && position > *next
        {
            out(self.sender, at, StreamEvent::Gap(position - *next));
            self.last_gap = *next..position;
            *next = position;
            self.recent = Recent::default();
        }
    }

    /// As `skip_to`, but a single number with nothing after it may be a lost FIN, and is no gap.
    fn skip_to_open_end(&mut self, position: u64, at: Stamp, out: &mut impl Deliver) {
        if self.cursor.next().is_some_and(|next| position > next + 1) {
            self.skip_to(position, at, out);
        }
    }

    /// Ends the other direction's wait for the bytes before `position`.
    pub fn give_up_before(&mut self, position: u64, at: Stamp, out: &mut impl Deliver) {
        raise(&mut self.given_up_before, position);
        // Only the sender's own numbers prove a gap.
        if let Some(resume) = self.waiting.first_position().or(self.fin) {
            self.skip_to(position.min(resume), at, out);
        } else if let Some(sent) = self.sent {
            self.skip_to_open_end(position.min(sent), at, out);
        }
    }

    /// Reports what is missing at the end of the stream.
    pub fn finish(&mut self, at: Stamp, out: &mut impl Deliver) {
        if let Some(fin) = self.fin {
            self.skip_to(fin, at, out);
        } else if let Some(sent) = self.sent {
            let acked = self.acked.unwrap_or(sent);
            self.skip_to_open_end(sent.max(acked), at, out);
        }
    }
}

/// Makes `highest` at least `position`.
fn raise(highest: &mut Option<u64>, position: u64) {
    if highest.is_none_or(|highest| highest < position) {
        *highest = Some(position);
    }
}

/// How many positions are in both ranges.
fn overlap(one: &Range<u64>, other: &Range<u64>) -> u64 {
    let start = one.start.max(other.start);
    let end = one.end.min(other.end);
    end.saturating_sub(start)
}
