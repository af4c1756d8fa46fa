//! One input, whatever its kind.

use crate::base::Time;
use crate::capture::tap::Tap;
use crate::capture::{Error, Fill, Format, Input, Packet, PacketReader, Step};
use crate::net::StreamSink;
use crate::trace::TraceReader;

pub enum Feed {
    /// Too little has come to tell the format.
    Unknown(Option<Input>),
    Packets(PacketReader),
    Trace(Box<TraceReader>),
    Tap(Tap),
}

pub struct Named {
    pub name: String,
    pub feed: Feed,
}

impl Named {
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<Step, Error> {
        match &mut self.feed {
            Feed::Packets(reader) => reader.advance(),
            Feed::Trace(reader) => reader.advance(),
            Feed::Tap(tap) => tap.advance(),
            Feed::Unknown(_) => self.recognize(),
        }
    }

    #[cold]
    fn recognize(&mut self) -> Result<Step, Error> {
        /// A trace may start with any amount of white space.
        const BLANK_BYTES: usize = 64 * 1024;
        let Feed::Unknown(slot) = &mut self.feed else {
            return self.advance();
        };
        let Some(mut input) = slot.take() else {
            return Ok(Step::End);
        };
        let format = loop {
            let head = input.bytes();
            if let Some(format) = Format::of(head) {
                break format;
            }
            let is_blank = head.len() < BLANK_BYTES
                && head.iter().all(|byte| {
                    byte.is_ascii_whitespace() || matches!(byte, 0 | b'[' | b'{' | 0xbb..)
                });
            let has_told = head.len() >= Format::SIGNATURE_BYTES && !is_blank;
            match if has_told {
                Fill::End
            } else {
                input.need(head.len() + 1)?
            } {
                Fill::Ready => {}
                Fill::Waiting => {
                    *slot = Some(input);
                    return Ok(Step::Waiting);
                }
                Fill::End => {
                    let head =
                        &input.bytes()[..input.bytes().len().min(8 * Format::SIGNATURE_BYTES)];
                    return Err(Error::Unreadable(Format::explain(head, &self.name)));
                }
            }
        };
        self.feed = match format {
            Format::Pcap => Feed::Packets(PacketReader::pcap(input)),
            Format::Pcapng => Feed::Packets(PacketReader::pcapng(input)),
            Format::Trace => Feed::Trace(Box::new(TraceReader::new(input))),
        };
        self.advance()
    }
}

impl Feed {
    /// The packet that `advance` found, and by how much it raises the packet number.
    #[inline(always)]
    pub(super) fn packet(&self) -> Option<(Packet<'_>, u64)> {
        match self {
            Feed::Packets(reader) => Some((reader.packet(), reader.number_step())),
            Feed::Tap(tap) => Some((tap.packet(), 1)),
            Feed::Trace(_) | Feed::Unknown(_) => None,
        }
    }

    pub(super) fn time(&self) -> Time {
        match self {
            Feed::Trace(reader) => reader.time(),
            _ => self
                .packet()
                .map(|(packet, _)| packet.time)
                .unwrap_or_default(),
        }
    }

    pub(super) fn deliver_trace(&mut self, sink: &mut dyn StreamSink) {
        if let Feed::Trace(reader) = self {
            reader.deliver(sink);
        }
    }

    /// For a tap, returns how many packets were dropped.
    pub(super) fn finish(&mut self, sink: &mut dyn StreamSink) -> Option<u64> {
        match self {
            Feed::Trace(reader) => reader.finish(sink),
            Feed::Tap(tap) => return Some(tap.dropped()),
            Feed::Packets(_) | Feed::Unknown(_) => {}
        }
        None
    }
}
