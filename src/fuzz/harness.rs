//! What the targets share: the sink at the end of all stages, and the cutting up of the input.

use foldhash::HashMap;

use crate::base::{Both, PacketId, Side, Stamp, Time};
use crate::event::Event;
use crate::map::{Mapper, SharedTally};
use crate::output::FileColumn;
use crate::output::decode::{DecodeLayout, EventFilter, EventPrinter};
use crate::secrets::Redactor;
use crate::session::{SessionChoice, Sessions};
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Printer, Secrets, Sink, Steps};
use crate::wire::telnet::TokenKind;

/// Asks for everything, formats it both ways, and checks that the raw bytes follow on from each
/// other.
struct CheckingSink {
    printers: [EventPrinter; 2],
    mapper: Mapper,
    /// For each session, where each side's next event must start.
    next_offsets: HashMap<u64, Both<u64>>,
}

impl CheckingSink {
    fn new() -> CheckingSink {
        let has_color = true;
        let redacts = true;
        let printer =
            |layout| EventPrinter::new(layout, has_color, redacts, &EventFilter::default());
        let timeline = DecodeLayout::Timeline {
            shows_hex: false,
            files: FileColumn::default(),
        };
        CheckingSink {
            printers: [timeline, DecodeLayout::Trace].map(printer),
            mapper: SharedTally::default().mapper(),
            next_offsets: HashMap::default(),
        }
    }

    fn check_offset(&mut self, event: &Event<'_>) {
        let head = &event.head;
        let next_offsets = self.next_offsets.entry(head.session).or_default();
        assert_eq!(
            next_offsets[head.from], head.offset,
            "a byte was lost or repeated"
        );
        let length = match event.token.kind {
            TokenKind::Gap(missed_bytes) => missed_bytes,
            _ => event.token.raw.len() as u64,
        };
        next_offsets[head.from] = head.offset.saturating_add(length);
    }

    fn take_event(&mut self, event: &Event<'_>) {
        self.check_offset(event);
        let mut masked = event.owned();
        Redactor::Masking.event(&mut masked);
        for printer in &mut self.printers {
            printer.print(&mut Vec::new(), Decoded::Event(&masked.borrow()));
        }
    }
}

impl Sink for CheckingSink {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            frames: Frames::All,
            steps: Steps::Answered,
            transcript: true,
            entered: true,
            logins: true,
            visits: true,
            secrets: Secrets::Mark,
            summary: true,
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Event(event) => self.take_event(event),
            Decoded::Record(record) => {
                for printer in &mut self.printers {
                    printer.print(&mut Vec::new(), Decoded::Record(record));
                }
            }
            _ => self.mapper.print(&mut Vec::new(), decoded),
        }
    }
}

pub fn with_sessions(feed: impl FnOnce(&mut Sessions<'_>)) {
    let mut sink = CheckingSink::new();
    feed(&mut Sessions::new(
        Settings::default(),
        SessionChoice::default(),
        &mut sink,
    ));
}

/// A part of the input. What its tag means is up to the target.
pub struct TaggedPiece<'a> {
    pub tag: u8,
    pub bytes: &'a [u8],
}

/// Each piece is a byte of tag, a byte of length, and that many bytes. The last may have fewer.
pub fn pieces(mut data: &[u8]) -> impl Iterator<Item = TaggedPiece<'_>> {
    std::iter::from_fn(move || {
        let (&[tag, length], after_header) = data.split_first_chunk()?;
        let length = usize::from(length).min(after_header.len());
        let (bytes, rest) = after_header.split_at(length);
        data = rest;
        Some(TaggedPiece { tag, bytes })
    })
}

/// The lowest bit of a tag tells who sends.
pub fn sender(tag: u8) -> Side {
    if tag & 1 == 0 {
        Side::Client
    } else {
        Side::Server
    }
}

/// The clock moves on by a second for every few packets.
pub fn stamp(packet: u64) -> Stamp {
    const PACKETS_PER_SECOND: i64 = 3;
    const MICROSECOND_DIGITS: u8 = 6;
    let seconds = packet as i64 / PACKETS_PER_SECOND;
    Stamp {
        time: Time::new(seconds, 0, MICROSECOND_DIGITS),
        packet: PacketId::of_only_input(packet),
    }
}
