//! A block-mode record, put together from its events.

use std::ops::Range;
use std::sync::Arc;

use crate::base::NamedItem;
use crate::base::ebcdic::CodePage;
use crate::event::{Head, Place, Stretch};

/// How much of a record there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// It has no EOR, for a gap or the stream's end.
    Start,
    /// Its start is missing.
    Piece,
    /// It has come to the limit on length, and the rest will be a piece.
    Overlong,
}

/// The bytes from `start` on are the body of this event.
#[derive(Clone, Copy, Debug)]
pub struct RecordPart {
    pub event: u64,
    pub start: usize,
}

#[derive(Clone, Debug)]
pub struct Record {
    /// Of its last event.
    pub head: Head,
    pub bytes: Vec<u8>,
    pub sources: Vec<RecordPart>,
    /// In no order, and perhaps overlapping.
    pub secret: Vec<Range<usize>>,
    pub extent: Extent,
    pub code_page: CodePage,
}

impl Record {
    /// Whether its bytes are those from its start, so that they can be parsed.
    pub fn has_start(&self) -> bool {
        matches!(self.extent, Extent::Whole | Extent::Start)
    }

    pub fn is_whole(&self) -> bool {
        self.extent == Extent::Whole
    }

    /// For each byte, whether it is known to be secret.
    pub fn secret_flags(&self) -> Vec<bool> {
        let mut flags = vec![false; self.bytes.len()];
        for bytes in &self.secret {
            flags[bytes.clone()].fill(true);
        }
        flags
    }

    /// From its first byte to its end.
    pub fn events(&self) -> Stretch {
        Stretch {
            first_event: self
                .sources
                .first()
                .map_or(self.head.index, |source| source.event),
            last_event: self.head.index,
            at: self.head.at,
        }
    }

    /// Where some of its bytes are among the events. No bytes have a place too, after the byte
    /// before.
    pub fn places(&self, bytes: Range<usize>) -> Vec<Place> {
        let first_byte = bytes.start.min(bytes.end.saturating_sub(1));
        let later = self
            .sources
            .partition_point(|source| source.start <= first_byte);
        let mut places = Vec::new();
        for index in later.saturating_sub(1)..self.sources.len() {
            let RecordPart { event, start } = self.sources[index];
            let end = self
                .sources
                .get(index + 1)
                .map_or(self.bytes.len(), |next| next.start);
            let bytes_here = bytes.start.max(start) - start..bytes.end.min(end) - start;
            places.push(Place {
                event,
                bytes: bytes_here,
            });
            if end >= bytes.end {
                break;
            }
        }
        places
    }

    pub fn footprint(&self) -> usize {
        self.bytes.capacity() + self.sources.capacity() * size_of::<RecordPart>()
    }
}

/// Puts a record into words. Its terminal makes one, since it takes the screen's size to read an
/// address, and the host's requests to know a reply. The bytes are read later, once they are masked.
pub trait Describe: Send + Sync {
    /// Its `type` in a trace.
    fn type_name(&self) -> &'static str;

    /// Of its command, or its key.
    fn name(&self, record: &Record) -> &'static str;

    /// The text in it.
    fn words(&self, record: &Record) -> String;

    /// All its parts.
    fn item(&self, record: &Record) -> NamedItem;
}

/// A record as the outputs get it.
#[derive(Clone)]
pub struct DescribedRecord {
    pub record: Record,
    pub describer: Arc<dyn Describe>,
}

impl DescribedRecord {
    pub fn head(&self) -> &Head {
        &self.record.head
    }

    pub fn type_name(&self) -> &'static str {
        self.describer.type_name()
    }

    pub fn name(&self) -> &'static str {
        self.describer.name(&self.record)
    }

    pub fn words(&self) -> String {
        self.describer.words(&self.record)
    }

    pub fn describe(&self) -> NamedItem {
        let mut item = self.describer.item(&self.record);
        if !self.record.is_whole() {
            item.flag("incomplete", true);
        }
        item
    }
}
