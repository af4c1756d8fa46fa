//! The way into this stage: takes packets and the passing of time, and gives out streams.

use std::time::Duration;

use super::clock::{Arrival, Tick, Timeout};
use super::counts::TrafficCounts;
use super::dispatcher::NetContext;
use super::files::Files;
use super::incoming::{Envelope, Incoming};
use super::ip::{SegmentSink, Unwrapper};
use super::options::NetOptions;
use super::segment::Segment;
use super::skip::Skip;
use super::stream::StreamSink;
use super::table::ConnectionTable;
use super::tls::KeyLog;
use crate::base::{PacketId, Stamp, Time, limits};
use crate::capture::Packet;

/// Where a packet comes from.
#[derive(Clone, Copy)]
pub struct PacketOrigin {
    pub id: PacketId,
    /// The place of its file among those that are read.
    pub file: usize,
    /// Its time among the packets of all files.
    pub merged_time: Time,
}

pub struct Tracker {
    options: NetOptions,
    pub keys: KeyLog,
    pub files: Files,
    unwrapper: Unwrapper,
    table: ConnectionTable,
    counts: TrafficCounts,
    now: Tick,
    longest_skew: Duration,
    latest_packet_time: Time,
    /// The count of packets at which to look for overdue waits again.
    next_sweep: u64,
}

impl Tracker {
    pub fn new(options: NetOptions, keys: KeyLog) -> Tracker {
        Tracker {
            options,
            keys,
            files: Files::default(),
            unwrapper: Unwrapper::default(),
            table: ConnectionTable::default(),
            counts: TrafficCounts::default(),
            now: Tick::default(),
            longest_skew: limits::SKEW,
            latest_packet_time: Time::default(),
            next_sweep: 0,
        }
    }

    /// Returns false for a packet that a tap with the same hosts would not have captured.
    pub fn packet(
        &mut self,
        packet: &Packet<'_>,
        origin: PacketOrigin,
        sink: &mut dyn StreamSink,
    ) -> bool {
        self.latest_packet_time = packet.time;
        self.now.advance(origin.merged_time);
        self.counts.packets += 1;
        let mut context = NetContext {
            options: &self.options,
            keys: &mut self.keys,
            files: &self.files,
            now: self.now,
            longest_skew: self.longest_skew,
            counts: &mut self.counts,
            sink,
        };
        let mut table_sink = TableSink {
            table: &mut self.table,
            envelope: Envelope {
                arrival: Arrival {
                    at: Stamp {
                        time: packet.time,
                        packet: origin.id,
                    },
                    tick: self.now,
                },
                file: origin.file,
                interface: packet.interface,
            },
            context: &mut context,
            is_selected: true,
        };
        let unwrapped = self.unwrapper.unwrap(packet, &mut table_sink);
        let mut is_selected = table_sink.is_selected;
        if let Err(reason) = unwrapped {
            context.counts.skip(reason, 1);
            is_selected = self.options.hosts.is_empty();
        }
        let now = self.now;
        if now.packets >= self.next_sweep && self.table.watched() > 0 {
            self.table
                .sweep(|timeout| timeout.is_overdue(now), &mut context);
            // Sweeping less often as there is more to sweep keeps the cost for each packet
            // constant.
            self.next_sweep = now.packets + self.table.watched() as u64;
        }
        is_selected
    }

    /// Tells the tracker that the source runs in real time, and has been quiet until `now`.
    pub fn idle(&mut self, now: Time, sink: &mut dyn StreamSink) {
        self.longest_skew = limits::LIVE_SKEW;
        let mut context = NetContext {
            options: &self.options,
            keys: &mut self.keys,
            files: &self.files,
            now: self.now,
            longest_skew: self.longest_skew,
            counts: &mut self.counts,
            sink,
        };
        let quiet = now.since(self.latest_packet_time);
        let is_overdue = |timeout: Timeout| timeout.is_overdue_in_silence(self.now, quiet);
        self.table.sweep(is_overdue, &mut context);
    }

    pub fn finish(&mut self, sink: &mut dyn StreamSink) -> TrafficCounts {
        std::mem::take(&mut self.table).finish(&mut NetContext {
            options: &self.options,
            keys: &mut self.keys,
            files: &self.files,
            now: self.now,
            longest_skew: self.longest_skew,
            counts: &mut self.counts,
            sink,
        });
        let lone_fragments = self.unwrapper.fragments.unused();
        self.counts.skip(Skip::LoneFragment, lone_fragments);
        std::mem::take(&mut self.counts)
    }
}

/// Adds the segment of one packet to the table.
struct TableSink<'a, 'b> {
    table: &'a mut ConnectionTable,
    envelope: Envelope,
    context: &'a mut NetContext<'b>,
    is_selected: bool,
}

impl SegmentSink for TableSink<'_, '_> {
    #[inline(always)]
    fn segment(&mut self, segment: &Segment<'_>) {
        if !self
            .context
            .options
            .selects([&segment.source.0, &segment.destination.0])
        {
            self.is_selected = false;
            self.context.counts.skip(Skip::OtherHosts, 1);
            return;
        }
        self.table
            .add(Incoming::new(segment, &self.envelope), self.context);
    }
}
