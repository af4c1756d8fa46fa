//! One input, whatever its kind.

use std::time::Duration;

use super::x3270::X3270Packets;
use crate::base::{PacketId, Time, limits};
use crate::capture::tap::Tap;
use crate::capture::{Error, Fill, Format, Input, Packet, PacketReader, ReadStep, advice};
use crate::net::{KeyLog, NetOptions, StreamSink};
use crate::trace::TraceReader;

pub enum Feed {
    /// Too little has come to tell the format. `None` once it has proved unreadable.
    Unknown(Option<Input>),
    Packets(PacketReader),
    Trace(Box<TraceReader>),
    X3270(Box<X3270Packets>),
    Tap(Tap),
}

/// A feed, and what messages call it.
pub struct NamedFeed {
    pub name: String,
    /// Its place among the files that are read.
    pub file: usize,
    /// Of its latest packet.
    pub packet: PacketId,
    pub clock: FeedClock,
    pub feed: Feed,
}

/// Gives an input's records the times by which they are merged with the others'. These go on where
/// its own clock has been set far back.
#[derive(Default)]
pub struct FeedClock {
    pub latest: Option<Time>,
    pub shift: Duration,
}

impl FeedClock {
    #[inline(always)]
    pub fn merged(&mut self, own: Time) -> Time {
        let mut time = if self.shift.is_zero() {
            own
        } else {
            own.plus(self.shift)
        };
        if let Some(latest) = self.latest
            && time < latest
            && latest.since(time) > limits::SKEW
        {
            self.shift = self.shift.saturating_add(latest.since(time));
            time = latest;
        }
        *self.latest.insert(time)
    }
}

impl NamedFeed {
    /// The first, or the only one.
    pub fn new(name: String, feed: Feed) -> NamedFeed {
        NamedFeed {
            name,
            file: 0,
            packet: PacketId::default(),
            clock: FeedClock::default(),
            feed,
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<ReadStep, Error> {
        match &mut self.feed {
            Feed::Packets(reader) => reader.advance(),
            Feed::Trace(reader) => reader.advance(),
            Feed::X3270(packets) => packets.advance(),
            Feed::Tap(tap) => tap.advance(),
            Feed::Unknown(_) => self.recognize(),
        }
    }

    /// Once the format is known, puts its reader in place and advances that.
    #[cold]
    fn recognize(&mut self) -> Result<ReadStep, Error> {
        let Feed::Unknown(slot) = &mut self.feed else {
            return self.advance();
        };
        let Some(mut input) = slot.take() else {
            return Ok(ReadStep::End);
        };
        let Some(format) = read_format(&mut input, &self.name)? else {
            *slot = Some(input);
            return Ok(ReadStep::Waiting);
        };
        self.feed = match format {
            Format::Pcap => Feed::Packets(PacketReader::pcap(input)),
            Format::Pcapng => Feed::Packets(PacketReader::pcapng(input)),
            Format::Dump => Feed::Packets(PacketReader::dump(input)),
            Format::X3270 => Feed::X3270(Box::new(X3270Packets::new(input, self.file))),
            Format::Trace => Feed::Trace(Box::new(TraceReader::new(input, self.packet.file))),
        };
        self.advance()
    }
}

/// Reads until the format shows, and consumes nothing. `None` if a pipe has too little so far.
fn read_format(input: &mut Input, name: &str) -> Result<Option<Format>, Error> {
    loop {
        let head = input.bytes();
        if let Some(format) = Format::of(head) {
            return Ok(Some(format));
        }
        if !Format::may_show_later(head) {
            break;
        }
        match input.need(head.len() + 1)? {
            Fill::Ready => {}
            Fill::Waiting => return Ok(None),
            Fill::End => break,
        }
    }
    let path = (!input.is_pipe()).then_some(name);
    Err(Error::Unreadable(advice::explain(input.bytes(), path)))
}

impl Feed {
    /// The packet that `advance` found, and by how much it raises the packet number.
    #[inline(always)]
    pub(super) fn packet(&self) -> Option<(Packet<'_>, u64)> {
        match self {
            Feed::Packets(reader) => Some((reader.packet(), reader.number_step())),
            Feed::X3270(packets) => Some((packets.packet(), 1)),
            Feed::Tap(tap) => Some((tap.packet(), 1)),
            Feed::Trace(_) | Feed::Unknown(_) => None,
        }
    }

    /// Of the record that `advance` found.
    pub(super) fn time(&self) -> Time {
        match self {
            Feed::Packets(reader) => reader.packet().time,
            Feed::X3270(packets) => packets.packet().time,
            Feed::Tap(tap) => tap.packet().time,
            Feed::Trace(reader) => reader.time(),
            Feed::Unknown(_) => Time::default(),
        }
    }

    /// A trace's record holds stream events, and goes to `sink` without reassembly.
    pub(super) fn deliver_trace(
        &mut self,
        file: usize,
        options: &NetOptions,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) {
        if let Feed::Trace(reader) = self {
            reader.deliver(file, options, keys, sink);
        }
    }

    /// Adds the TLS secrets that came before the record that `advance` found.
    #[inline(always)]
    pub(super) fn deliver_secrets(&mut self, keys: &mut KeyLog) {
        if let Feed::Packets(reader) = self
            && let Some(lines) = reader.take_key_log()
        {
            keys.add_lines(&lines);
        }
    }

    pub(super) fn finish(&mut self, keys: &mut KeyLog, sink: &mut dyn StreamSink) {
        if let Feed::Trace(reader) = self {
            reader.finish(keys, sink);
        }
        self.deliver_secrets(keys);
    }

    /// For a tap, the packets that the kernel had no room for.
    pub(super) fn dropped(&mut self) -> Option<u64> {
        match self {
            Feed::Tap(tap) => Some(tap.dropped()),
            Feed::Packets(_) | Feed::Trace(_) | Feed::X3270(_) | Feed::Unknown(_) => None,
        }
    }
}
