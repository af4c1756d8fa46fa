//! Where a direction's delivery stands, and the unwrapping of sequence numbers around that point.

use crate::net::segment::ahead_by;

/// The position of sequence number 0 at first, which leaves room to step back.
const BASE: u64 = 1 << 32;

#[derive(Clone, Copy)]
pub enum StreamCursor {
    /// No sequence number has been seen.
    Unknown,
    /// The stream is somewhere near this position, but its first byte is not known.
    Unsettled { near: u64 },
    Settled {
        /// The stream's first byte.
        start: u64,
        /// The next byte to deliver.
        next: u64,
    },
}

impl StreamCursor {
    pub fn settled_at(start: u64) -> StreamCursor {
        StreamCursor::Settled { start, next: start }
    }

    pub fn is_settled(self) -> bool {
        matches!(self, StreamCursor::Settled { .. })
    }

    /// The next byte to deliver, once the start is settled.
    pub fn next(self) -> Option<u64> {
        match self {
            StreamCursor::Settled { next, .. } => Some(next),
            StreamCursor::Unknown | StreamCursor::Unsettled { .. } => None,
        }
    }

    /// The position that sequence numbers are unwrapped around.
    pub fn reference(self) -> Option<u64> {
        match self {
            StreamCursor::Unknown => None,
            StreamCursor::Unsettled { near } => Some(near),
            StreamCursor::Settled { next, .. } => Some(next),
        }
    }

    pub fn has_reached(self, position: u64) -> bool {
        self.reference()
            .is_some_and(|reference| position <= reference)
    }

    /// How far `seq` is ahead of the reference, or of sequence number 0 while there is none.
    pub fn distance(self, seq: u32) -> i64 {
        let reference = self.reference().unwrap_or(BASE);
        ahead_by(seq, reference as u32)
    }

    /// Unwraps `seq`. The first one becomes the reference.
    pub fn position(&mut self, seq: u32) -> u64 {
        if let Some(reference) = self.reference() {
            return reference.saturating_add_signed(self.distance(seq));
        }
        let near = BASE + u64::from(seq);
        *self = StreamCursor::Unsettled { near };
        near
    }
}
