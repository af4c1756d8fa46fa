//! One connection, seen on both sides of a firewall that shifts its sequence numbers.
//!
//! A segment that comes twice under different numbers shows the shift. From then on every segment
//! is given the first numbering, so that the reassembler sees plain duplicates.

use std::hash::BuildHasher;
use std::time::Duration;

use foldhash::fast::FixedState;

use super::segment::{Segment, TcpFlags, ahead_by};
use crate::base::{Both, Side, Time, limits};

/// A SYN proxy holds a SYN back until the client has answered its own.
const LONGEST_TRANSIT: Duration = Duration::from_secs(3);
/// A smaller jump may be a segment that is out of order.
const FAR: u32 = 1 << 16;
/// A smaller one, in one direction alone, may be bytes that the capture missed.
const VERY_FAR: u32 = 1 << 24;

/// A segment with a SYN or with data, as it was on the wire.
#[derive(Clone, Copy)]
struct SeenSegment {
    from: Side,
    time: Time,
    seq: u32,
    ack: Option<u32>,
    /// A hash of the data. A SYN has none.
    content: Option<u64>,
}

impl SeenSegment {
    fn of(from: Side, segment: &Segment<'_>, time: Time) -> SeenSegment {
        let hash = || FixedState::default().hash_one(segment.payload);
        SeenSegment {
            from,
            time,
            seq: segment.seq,
            ack: segment.has(TcpFlags::ACK).then_some(segment.ack),
            content: (!segment.has(TcpFlags::SYN)).then(hash),
        }
    }

    fn may_be_copy_of(&self, earlier: &SeenSegment) -> bool {
        self.from == earlier.from
            && self.content == earlier.content
            && self.ack.is_some() == earlier.ack.is_some()
            && self.time.since(earlier.time) <= LONGEST_TRANSIT
    }
}

#[derive(Clone, Copy)]
struct SideNumbers {
    /// How far its numbers have got.
    next: u32,
    /// How far they are ahead of the first numbering's.
    shift: u32,
}

/// Those of one direction, in the order in which they were found.
#[derive(Default)]
struct Numberings(Vec<SideNumbers>);

impl Numberings {
    /// Its index.
    fn nearest(&self, number: u32) -> Option<usize> {
        (0..self.0.len()).min_by_key(|&index| distance(self.0[index].next, number))
    }

    fn is_far(&self, number: u32) -> bool {
        let is_far = |numbering: &SideNumbers| distance(numbering.next, number) >= FAR;
        !self.0.is_empty() && self.0.iter().all(is_far)
    }

    /// Both numbers stand for the same byte. `known` belongs to a numbering, if there is any yet.
    /// Returns `false` if there is no room for the new one.
    fn add(&mut self, known: u32, new: u32) -> bool {
        if self.0.is_empty() {
            self.0.push(SideNumbers {
                next: known,
                shift: 0,
            });
        }
        let shift = new.wrapping_sub(self.first_number_of(known));
        if self.0.iter().any(|numbering| numbering.shift == shift) {
            return true;
        }
        let has_room = self.0.len() < limits::NUMBERINGS;
        if has_room {
            self.0.push(SideNumbers { next: new, shift });
        }
        has_room
    }

    fn first_number_of(&self, number: u32) -> u32 {
        let shift = self.nearest(number).map_or(0, |index| self.0[index].shift);
        number.wrapping_sub(shift)
    }

    /// Moves the segment's numbering on, and returns its sequence number in the first.
    fn follow(&mut self, segment: &Segment<'_>) -> u32 {
        let end = segment.seq.wrapping_add(segment.length() as u32);
        let Some(index) = self.nearest(segment.seq) else {
            self.0.push(SideNumbers {
                next: end,
                shift: 0,
            });
            return segment.seq;
        };
        let numbering = &mut self.0[index];
        if end.wrapping_sub(numbering.next) < VERY_FAR {
            numbering.next = end;
        }
        segment.seq.wrapping_sub(numbering.shift)
    }
}

fn distance(one: u32, other: u32) -> u32 {
    ahead_by(one, other).unsigned_abs() as u32
}

#[derive(Default)]
pub struct Renumbering {
    numberings: Both<Numberings>,
    sightings: Vec<SeenSegment>,
    /// Whether a numbering has been found that there was no room for.
    pub is_past_limit: bool,
}

impl Renumbering {
    fn is_comparing(&self) -> bool {
        self.sightings.len() < limits::COMPARED_SEGMENTS
    }

    /// False once it is clear that the connection has only one numbering.
    pub fn is_needed(&self) -> bool {
        self.is_comparing()
            || self
                .numberings
                .iter()
                .any(|numberings| numberings.0.len() > 1)
    }

    /// `None` for a mere acknowledgement in a numbering that is not known yet.
    pub fn apply<'a>(
        &mut self,
        from: Side,
        segment: &Segment<'a>,
        time: Time,
    ) -> Option<Segment<'a>> {
        if self.is_comparing() {
            if segment.has(TcpFlags::SYN) || segment.length() > 0 {
                self.compare(SeenSegment::of(from, segment, time));
            } else if !segment.has(TcpFlags::FIN | TcpFlags::RST)
                && self.may_be_in_unknown_numbering(from, segment)
            {
                return None;
            }
        }
        Some(Segment {
            seq: self.numberings[from].follow(segment),
            ack: self.numberings[from.peer()].first_number_of(segment.ack),
            ..*segment
        })
    }

    /// Its acknowledgement may be too, if the capture has yet to show the other direction.
    fn may_be_in_unknown_numbering(&self, from: Side, segment: &Segment<'_>) -> bool {
        let (own, peer) = (&self.numberings[from], &self.numberings[from.peer()]);
        own.is_far(segment.seq) || (own.0.len() > 1 && peer.0.is_empty())
    }

    /// As `apply` would give it, by what is known so far.
    pub fn in_first_numbering<'a>(&self, from: Side, segment: &Segment<'a>) -> Segment<'a> {
        Segment {
            seq: self.numberings[from].first_number_of(segment.seq),
            ack: self.numberings[from.peer()].first_number_of(segment.ack),
            ..*segment
        }
    }

    fn compare(&mut self, new: SeenSegment) {
        let original = self
            .sightings
            .iter()
            .find(|earlier| new.may_be_copy_of(earlier));
        if let Some(&original) = original
            && self.may_be_shifted(&new, &original)
        {
            self.is_past_limit |= !self.numberings[new.from].add(original.seq, new.seq);
            if let (Some(mut known), Some(mut other)) = (original.ack, new.ack) {
                let peer = &mut self.numberings[new.from.peer()];
                // The other direction may have passed the firewall's other side first.
                if peer.is_far(known) {
                    std::mem::swap(&mut known, &mut other);
                }
                if peer.is_far(other) || peer.0.is_empty() {
                    self.is_past_limit |= !peer.add(known, other);
                }
            }
        }
        // A flood of SYNs makes many connections that never have a second.
        if self.sightings.is_empty() {
            self.sightings.reserve_exact(1);
        }
        self.sightings.push(new);
    }

    fn may_be_shifted(&self, new: &SeenSegment, original: &SeenSegment) -> bool {
        if new.content.is_some() {
            let acks = new.ack.zip(original.ack);
            let is_ack_shifted = acks.is_some_and(|(new, original)| distance(new, original) >= FAR);
            let own = &self.numberings[new.from];
            let is_known_copy = new.seq != original.seq
                && own.first_number_of(new.seq) == own.first_number_of(original.seq);
            let is_new_copy = own.is_far(new.seq)
                && (is_ack_shifted || distance(new.seq, original.seq) >= VERY_FAR);
            return is_new_copy || (is_known_copy && is_ack_shifted);
        }
        // After data, another SYN begins a new connection on the same ports. Only behind a SYN
        // proxy may the client's data come before the server's SYN.
        let is_initial = new.ack.is_none();
        let rules_out = |earlier: &SeenSegment| {
            earlier.content.is_some() && (is_initial || earlier.from == new.from)
        };
        !self.sightings.iter().any(rules_out)
    }
}
