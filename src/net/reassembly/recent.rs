//! The bytes that a direction has delivered last, to compare later copies with.

use crate::base::limits::RECENT_BYTES;

#[derive(Default)]
pub struct Recent {
    bytes: Vec<u8>,
}

impl Recent {
    pub fn push(&mut self, bytes: &[u8]) {
        // Half is dropped at a time, so that each byte is moved once.
        if self.bytes.len() + bytes.len() > 2 * RECENT_BYTES {
            let kept = RECENT_BYTES.saturating_sub(bytes.len());
            self.bytes.drain(..self.bytes.len() - kept);
        }
        let first = bytes.len().saturating_sub(2 * RECENT_BYTES);
        self.bytes.extend_from_slice(&bytes[first..]);
    }

    /// `end` is the position after the last byte that was pushed.
    pub fn as_piece(&self, end: u64) -> StreamPiece<'_> {
        StreamPiece {
            position: end - self.bytes.len() as u64,
            bytes: &self.bytes,
        }
    }
}

/// Some bytes of a stream.
#[derive(Clone, Copy)]
pub struct StreamPiece<'a> {
    pub position: u64,
    pub bytes: &'a [u8],
}

impl StreamPiece<'_> {
    /// Whether the two have different bytes for some position.
    pub fn contradicts(self, other: StreamPiece<'_>) -> bool {
        let start = self.position.max(other.position);
        let [own, others] = [self, other].map(|piece| {
            let skipped = (start - piece.position) as usize;
            piece.bytes.get(skipped..).unwrap_or_default()
        });
        let length = own.len().min(others.len());
        own[..length] != others[..length]
    }
}
