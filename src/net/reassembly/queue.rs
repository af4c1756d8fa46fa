//! The segments of one direction that cannot be delivered yet.

use std::collections::BTreeMap;
use std::ops::Range;

use super::recent::StreamPiece;
use crate::net::clock::Arrival;

/// What a waiting segment costs beside its bytes, so that tiny ones are bounded too.
const OVERHEAD: usize = 128;

/// A segment's data, and its place in the stream.
#[derive(Clone, Copy)]
pub struct Payload<'a> {
    pub position: u64,
    pub bytes: &'a [u8],
    /// Bytes right after these that the snap length cut off.
    pub missing: usize,
    /// Whether it is one byte that was not pushed, as a keep-alive's filler is.
    pub may_be_filler: bool,
    /// Whether it lies beyond all that its sender had been seen to send.
    pub is_fresh: bool,
}

impl<'a> Payload<'a> {
    /// The position after the last byte that was captured.
    pub fn captured_end(self) -> u64 {
        self.position + self.bytes.len() as u64
    }

    /// The position after the last byte that was sent.
    pub fn end(self) -> u64 {
        self.captured_end() + self.missing as u64
    }

    /// Most systems fill a keep-alive with a zero.
    pub fn is_usual_filler(self) -> bool {
        self.may_be_filler && self.bytes == [0]
    }

    /// What is left without the bytes before `position`, which is not before the first.
    pub fn rest_from(self, position: u64) -> Option<Payload<'a>> {
        if self.end() <= position {
            return None;
        }
        let dropped = (position - self.position) as usize;
        let bytes = self.bytes.get(dropped..).unwrap_or_default();
        Some(Payload {
            position,
            bytes,
            missing: (self.end() - position) as usize - bytes.len(),
            ..self
        })
    }
}

pub struct QueuedSegment {
    pub bytes: Vec<u8>,
    /// Bytes right after these that the snap length cut off.
    pub missing: usize,
    pub may_be_filler: bool,
    pub is_fresh: bool,
    pub arrival: Arrival,
    /// The position in the other direction that this segment acknowledged.
    pub acknowledges: Option<u64>,
}

impl QueuedSegment {
    pub fn payload(&self, position: u64) -> Payload<'_> {
        Payload {
            position,
            bytes: &self.bytes,
            missing: self.missing,
            may_be_filler: self.may_be_filler,
            is_fresh: self.is_fresh,
        }
    }

    fn footprint(&self) -> usize {
        self.bytes.len() + OVERHEAD
    }
}

/// No two of the segments overlap, and none is empty.
#[derive(Default)]
pub struct Queue {
    by_position: BTreeMap<u64, QueuedSegment>,
    footprint: usize,
}

impl Queue {
    pub fn len(&self) -> usize {
        self.by_position.len()
    }

    pub fn is_empty(&self) -> bool {
        self.by_position.is_empty()
    }

    /// The memory that the segments are taken to cost.
    pub fn footprint(&self) -> usize {
        self.footprint
    }

    /// The segment that is earliest in the stream, with its position.
    pub fn first(&self) -> Option<(u64, &QueuedSegment)> {
        let (&position, segment) = self.by_position.first_key_value()?;
        Some((position, segment))
    }

    pub fn first_position(&self) -> Option<u64> {
        self.first().map(|(position, _)| position)
    }

    pub fn pop_first(&mut self) -> Option<(u64, QueuedSegment)> {
        let (position, segment) = self.by_position.pop_first()?;
        self.footprint -= segment.footprint();
        Some((position, segment))
    }

    /// None of the segments is to wait for the other direction.
    pub fn forget_acknowledgements(&mut self) {
        for segment in self.by_position.values_mut() {
            segment.acknowledges = None;
        }
    }

    /// Takes the first segment for data, and not for filler.
    pub fn trust_first(&mut self) {
        if let Some(first) = self.by_position.values_mut().next() {
            first.may_be_filler = false;
        }
    }

    /// Whether a waiting copy of some of the bytes differs. Filler may.
    pub fn contradicts(&self, piece: StreamPiece<'_>) -> bool {
        let end = piece.position + piece.bytes.len() as u64;
        let before_end = self.by_position.range(..end).rev();
        before_end
            .take_while(|&(&position, copy)| position + copy.bytes.len() as u64 > piece.position)
            .any(|(&position, copy)| {
                let bytes = &copy.bytes;
                !copy.may_be_filler && piece.contradicts(StreamPiece { position, bytes })
            })
    }

    fn remove_fillers(&mut self, span: Range<u64>) {
        let fillers = self
            .by_position
            .extract_if(span, |_, segment| segment.may_be_filler);
        for (_, filler) in fillers {
            self.footprint -= filler.footprint();
        }
    }

    /// Keeps the parts of `payload` that no earlier copy covers, unless that copy may be filler.
    pub fn insert(&mut self, payload: Payload<'_>, arrival: Arrival, acknowledges: Option<u64>) {
        let end = payload.captured_end();
        if !payload.is_usual_filler() {
            self.remove_fillers(payload.position..end);
        }
        let index = |position: u64| (position - payload.position) as usize;
        let mut from = payload.position;
        if let Some((&position, before)) = self.by_position.range(..=from).next_back() {
            from = from.max(position + before.bytes.len() as u64);
        }
        while from < end {
            let covered = match self.by_position.range(from..end).next() {
                Some((&position, copy)) => position..position + copy.bytes.len() as u64,
                None => end..end,
            };
            let to = covered.start;
            if from < to {
                let part = QueuedSegment {
                    bytes: payload.bytes[index(from)..index(to)].to_vec(),
                    missing: if to == end { payload.missing } else { 0 },
                    may_be_filler: payload.may_be_filler,
                    is_fresh: payload.is_fresh,
                    arrival,
                    acknowledges,
                };
                self.footprint += part.footprint();
                self.by_position.insert(from, part);
            }
            from = covered.end;
        }
    }
}
