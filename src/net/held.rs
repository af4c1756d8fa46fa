//! The start of a connection's two streams, kept until it is clear what they are.

use super::stream::StreamEvent;
use crate::base::{Both, Side, Stamp};

/// The most events that are kept.
const PIECES: usize = 1024;

struct HeldPiece {
    from: Side,
    at: Stamp,
    /// Without its bytes, which are the next `length` of the sender's head.
    event: StreamEvent<'static>,
    length: usize,
}

#[derive(Default)]
pub struct HeldStreams {
    heads: Both<Vec<u8>>,
    pieces: Vec<HeldPiece>,
}

impl HeldStreams {
    pub fn add(&mut self, from: Side, at: Stamp, event: StreamEvent<'_>) {
        self.heads[from].extend_from_slice(event.bytes());
        self.pieces.push(HeldPiece {
            from,
            at,
            event: event.with_bytes(&[]),
            length: event.bytes().len(),
        });
    }

    /// All of the side's bytes so far.
    pub fn head(&self, side: Side) -> &[u8] {
        &self.heads[side]
    }

    /// In the order in which they came.
    pub fn events(&self) -> impl Iterator<Item = (Side, Stamp, StreamEvent<'_>)> {
        let mut starts = Both::<usize>::default();
        self.pieces.iter().map(move |piece| {
            let start = starts[piece.from];
            starts[piece.from] += piece.length;
            let bytes = &self.heads[piece.from][start..start + piece.length];
            (piece.from, piece.at, piece.event.with_bytes(bytes))
        })
    }

    /// Who sent the first event, and when.
    pub fn first(&self) -> Option<(Side, Stamp)> {
        self.pieces.first().map(|piece| (piece.from, piece.at))
    }

    pub fn is_full(&self, head_bytes: usize) -> bool {
        self.pieces.len() >= PIECES || self.heads.iter().any(|head| head.len() >= head_bytes)
    }

    pub fn footprint(&self) -> usize {
        let bytes: usize = self.heads.iter().map(Vec::len).sum();
        bytes + self.pieces.len() * size_of::<HeldPiece>()
    }
}
