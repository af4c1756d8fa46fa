//! The bytes that one packet carried, put together again from the lines of its events.

use super::line::Line;
use crate::base::Side;
use crate::net::StreamEvent;
use crate::wire::telnet::Content;

/// A segment that has reached this length takes no more lines.
const SEGMENT_BYTES: usize = 64 * 1024;

/// What the bytes are, as far as the decoder must be told. It finds out the rest by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Payload {
    Data,
    Preamble,
    Compressed,
    Encrypted,
    Unordered,
}

impl Payload {
    pub fn of(line: &Line) -> Payload {
        match line.content {
            Some(Content::Preamble) => Payload::Preamble,
            Some(Content::Compressed) => Payload::Compressed,
            Some(Content::Encrypted) => Payload::Encrypted,
            Some(Content::Unordered) => Payload::Unordered,
            Some(Content::Unfinished | Content::Binary) | None => Payload::Data,
        }
    }

    pub fn stream_event(self, bytes: &[u8], urgent: Option<usize>) -> StreamEvent<'_> {
        match self {
            Payload::Data => StreamEvent::Data { bytes, urgent },
            Payload::Preamble => StreamEvent::Preamble(bytes),
            Payload::Encrypted => StreamEvent::Encrypted(bytes),
            Payload::Unordered => StreamEvent::Unordered(bytes),
            Payload::Compressed => StreamEvent::Compressed(bytes),
        }
    }
}

pub struct Segment {
    pub from: Side,
    pub has_masks: bool,
    payload: Payload,
    bytes: Vec<u8>,
    /// Which byte TCP's urgent pointer marks.
    urgent: Option<usize>,
}

impl Segment {
    /// `bytes` are those that the line stands for.
    pub fn new(line: &Line, from: Side, bytes: Vec<u8>) -> Segment {
        Segment {
            from,
            has_masks: line.redacted,
            payload: Payload::of(line),
            urgent: line.urgent.filter(|&index| index < bytes.len()),
            bytes,
        }
    }

    pub fn can_append(&self, next: &Segment) -> bool {
        let is_alike = self.from == next.from && self.payload == next.payload;
        // A segment has only one urgent pointer.
        let are_both_urgent = self.urgent.is_some() && next.urgent.is_some();
        is_alike && !are_both_urgent && self.bytes.len() < SEGMENT_BYTES
    }

    pub fn append(&mut self, next: Segment) {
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
