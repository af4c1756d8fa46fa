//! Puts each side's records together from their events.

use super::block_mode::is_record_start;
use crate::base::ebcdic::CodePage;
use crate::base::encoding::Encoding;
use crate::base::{Both, Side, limits};
use crate::event::{Event, Framing, Head};
use crate::record::{Extent, Record, RecordPart};
use crate::wire::telnet::{self, TokenKind};

/// Why a side's next bytes may be from the middle of a record.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    LateStart,
    Gap,
    Overlong,
}

#[derive(Clone)]
pub struct RecordJoiner {
    open: Both<Option<Record>>,
    doubts: Both<Option<Doubt>>,
}

impl RecordJoiner {
    pub fn new(has_missed_bytes: bool) -> RecordJoiner {
        let doubt = has_missed_bytes.then_some(Doubt::LateStart);
        RecordJoiner {
            open: Both::default(),
            doubts: Both::new(doubt, doubt),
        }
    }

    /// For events that begin between two records.
    pub fn from_start() -> RecordJoiner {
        let has_missed_bytes = false;
        RecordJoiner::new(has_missed_bytes)
    }

    /// Returns the record that the event ends. Telnet's other commands may stand within one.
    pub fn follow(&mut self, event: &Event<'_>) -> Option<Record> {
        let from = event.head.from;
        let framing = event.head.framing;
        match event.token.kind {
            TokenKind::Data(Encoding::Ebcdic(page)) if framing.has_records() => {
                self.add(event, page)
            }
            TokenKind::Command(telnet::Command::EOR) if framing.has_records() => {
                let record = self.close(from, Extent::Whole);
                self.doubts[from] = None;
                // The sides take turns, so the other is not in the middle of a record.
                self.doubts[from.peer()].take_if(|doubt| *doubt == Doubt::LateStart);
                Some(Record {
                    head: *event.head,
                    ..record?
                })
            }
            TokenKind::Data(_) if framing == Framing::NvtData => None,
            TokenKind::Data(_) => self.close(from, Extent::Start),
            TokenKind::Gap(_) | TokenKind::Opaque(_) => {
                let record = self.close(from, Extent::Start);
                self.doubts[from] = Some(Doubt::Gap);
                record
            }
            TokenKind::Command(_) | TokenKind::Negotiation(..) | TokenKind::Subnegotiation(..) => {
                None
            }
        }
    }

    fn add(&mut self, event: &Event<'_>, code_page: CodePage) -> Option<Record> {
        let from = event.head.from;
        let body = event.token.body;
        let is_full = |record: &Record| record.bytes.len() + body.len() > limits::RECORD_BYTES;
        let mut overlong = None;
        if self.open[from].as_ref().is_some_and(is_full) {
            overlong = self.close(from, Extent::Overlong);
            self.doubts[from] = Some(Doubt::Overlong);
        }
        let record = self.open[from].get_or_insert_with(|| empty_record(event.head, code_page));
        let start = record.bytes.len();
        record.head = *event.head;
        record.bytes.extend_from_slice(body);
        if !body.is_empty() {
            record.sources.push(RecordPart {
                event: event.head.index,
                start,
            });
        }
        let secret = event.secret.iter();
        record
            .secret
            .extend(secret.map(|bytes| start + bytes.start..start + bytes.end));
        overlong
    }

    /// Gives up waiting for the side's EOR.
    pub fn flush(&mut self, side: Side) -> Option<Record> {
        self.close(side, Extent::Start)
    }

    fn close(&mut self, side: Side, extent: Extent) -> Option<Record> {
        let mut record = self.open[side].take()?;
        let has_start = match self.doubts[side] {
            None => true,
            Some(Doubt::Overlong) => false,
            Some(_) => is_record_start(&record.bytes, record.head.framing, side),
        };
        record.extent = if has_start { extent } else { Extent::Piece };
        Some(record)
    }

    /// For each side, the index of the first event of a record that has not ended and may hold
    /// secrets.
    pub fn open_since(&self) -> Both<Option<u64>> {
        let first_event = |side: Side| {
            let record = self.open[side].as_ref()?;
            let source = record.sources.first()?;
            record.head.framing.carries_forms().then_some(source.event)
        };
        Both::new(first_event(Side::Client), first_event(Side::Server))
    }

    pub fn footprint(&self) -> usize {
        self.open.iter().flatten().map(Record::footprint).sum()
    }
}

fn empty_record(head: &Head, code_page: CodePage) -> Record {
    Record {
        head: *head,
        bytes: Vec::new(),
        sources: Vec::new(),
        secret: Vec::new(),
        extent: Extent::Start,
        code_page,
    }
}
