//! The bytes that one packet carried, put together again from the lines of its events.

use super::line::TraceLine;
use crate::base::Side;
use crate::net::StreamEvent;
use crate::wire::telnet::OpaqueContent;

/// A segment that has reached this length takes no more lines.
const SEGMENT_BYTES: usize = 64 * 1024;

/// What the bytes are, as far as the decoder must be told. It finds out the rest by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PayloadKind {
    Data,
    Preamble,
    Compressed,
    Encrypted,
    Unordered,
}

impl PayloadKind {
    pub fn of(line: &TraceLine) -> PayloadKind {
        match line.content {
            Some(OpaqueContent::Preamble) => PayloadKind::Preamble,
            Some(OpaqueContent::Compressed) => PayloadKind::Compressed,
            Some(OpaqueContent::Encrypted) => PayloadKind::Encrypted,
            Some(OpaqueContent::Unordered) => PayloadKind::Unordered,
            Some(OpaqueContent::Unfinished | OpaqueContent::Binary) | None => PayloadKind::Data,
        }
    }

    pub fn stream_event(self, bytes: &[u8], urgent: Option<usize>) -> StreamEvent<'_> {
        match self {
            PayloadKind::Data => StreamEvent::Data { bytes, urgent },
            PayloadKind::Preamble => StreamEvent::Preamble(bytes),
            PayloadKind::Encrypted => StreamEvent::Encrypted(bytes),
            PayloadKind::Unordered => StreamEvent::Unordered(bytes),
            PayloadKind::Compressed => StreamEvent::Compressed(bytes),
        }
    }
}

pub struct TraceSegment {
    pub from: Side,
    pub has_masks: bool,
    payload: PayloadKind,
    bytes: Vec<u8>,
    /// Which byte TCP's urgent pointer marks.
    urgent: Option<usize>,
}

impl TraceSegment {
    /// `bytes` are those that the line stands for.
    pub fn new(line: &TraceLine, from: Side, bytes: Vec<u8>) -> TraceSegment {
        TraceSegment {
            from,
            has_masks: line.redacted,
            payload: PayloadKind::of(line),
            urgent: line.urgent.filter(|&index| index < bytes.len()),
            bytes,
        }
    }

    pub fn can_append(&self, next: &TraceSegment) -> bool {
        let is_alike = self.from == next.from && self.payload == next.payload;
        // A segment has only one urgent pointer.
        let are_both_urgent = self.urgent.is_some() && next.urgent.is_some();
        is_alike && !are_both_urgent && self.bytes.len() < SEGMENT_BYTES
    }

    pub fn append(&mut self, next: TraceSegment) {
        if let Some(index) = next.urgent {
            self.urgent = Some(self.bytes.len() + index);
        }
        self.has_masks |= next.has_masks;
        self.bytes.extend(next.bytes);
    }

    pub fn stream_event(&self) -> StreamEvent<'_> {
        self.payload.stream_event(&self.bytes, self.urgent)
    }
}
