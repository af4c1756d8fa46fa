//! A block-mode record, put together from its events.

use std::ops::Range;

use crate::base::ebcdic::{self, CodePage};
use crate::base::{Detail, Item, Size};
use crate::event::{Head, Place, Stretch};
use crate::wire::tn3270::{Body, Command, Describer, Message};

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
pub struct Source {
    pub event: u64,
    pub start: usize,
}

#[derive(Clone, Debug)]
pub struct Record {
    /// Of its last event.
    pub head: Head,
    pub bytes: Vec<u8>,
    pub sources: Vec<Source>,
    /// In no order, and perhaps overlapping.
    pub secret: Vec<Range<usize>>,
    pub extent: Extent,
    pub code_page: CodePage,
    /// The host's command, if the terminal sent the record for that and not for its user.
    pub answers: Option<Command>,
    /// Of the screen that its addresses are on.
    pub size: Size,
}

impl Record {
    /// Its `type` in a trace.
    pub const TYPE: &'static str = "tn3270";

    pub fn message(&self) -> Message<'_> {
        if matches!(self.extent, Extent::Piece | Extent::Overlong) {
            Message::unreadable(&self.bytes)
        } else if self.head.framing.has_header() {
            Message::parse_with_header(&self.bytes, self.head.from)
        } else {
            Message::parse_plain(&self.bytes, self.head.from)
        }
    }

    /// Whether a redaction has left nothing of it, as release 0.1's did of all that a client sent.
    pub fn is_masked(&self) -> bool {
        let Body::Unreadable(data) = self.message().body else {
            return false;
        };
        data.bytes.iter().all(|&byte| byte == ebcdic::ASTERISK)
    }

    /// For each byte, whether it is known to be secret.
    pub fn secret_flags(&self) -> Vec<bool> {
        let mut flags = vec![false; self.bytes.len()];
        for bytes in &self.secret {
            flags[bytes.clone()].fill(true);
        }
        flags
    }

    fn describer(&self) -> Describer {
        Describer {
            from: self.head.from,
            size: self.size,
            code_page: self.code_page,
        }
    }

    pub fn name(&self) -> &'static str {
        self.describer().name(self.message())
    }

    pub fn words(&self) -> String {
        self.describer().words(self.message())
    }

    pub fn describe(&self) -> Item {
        let mut item = self.describer().message(self.message());
        if let Some(command) = self.answers {
            item.add("reply_to", Detail::Word(command.name()));
        }
        if self.extent != Extent::Whole {
            item.flag("incomplete", true);
        }
        item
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
            let Source { event, start } = self.sources[index];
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
        self.bytes.capacity() + self.sources.capacity() * size_of::<Source>()
    }
}
