//! The way into this stage: takes packets and the passing of time, and gives out streams.

use super::counts::TrafficCounts;
use super::dispatcher::Context;
use super::ip::{SegmentSink, Unwrapper};
use super::options::NetOptions;
use super::reassembly::Timeout;
use super::segment::Segment;
use super::skip::Skip;
use super::stream::StreamSink;
use super::table::Table;
use super::tls::KeyLog;
use crate::base::{Stamp, Time};
use crate::capture::{Interface, Packet};

/// Reordering is counted in packets as well as in time, since timestamps may be coarse or made up.
const REORDERING_PACKETS: u64 = 16;

pub struct Tracker {
    options: NetOptions,
    pub keys: KeyLog,
    /// The place, among the files that are read, of the one that the packets come from.
    pub file: usize,
    unwrapper: Unwrapper,
    table: Table,
    counts: TrafficCounts,
    latest_packet_time: Time,
    /// The number of the packet at which to look for overdue waits again.
    next_sweep: u64,
}

impl Tracker {
    pub fn new(options: NetOptions, keys: KeyLog) -> Tracker {
        Tracker {
            options,
            keys,
            file: 0,
            unwrapper: Unwrapper::default(),
            table: Table::default(),
            counts: TrafficCounts::default(),
            latest_packet_time: Time::default(),
            next_sweep: 0,
        }
    }

    /// Returns false for a packet that a tap with the same hosts would not have captured.
    pub fn packet(&mut self, packet: &Packet<'_>, number: u64, sink: &mut dyn StreamSink) -> bool {
        self.latest_packet_time = packet.time;
        self.counts.packets += 1;
        let mut context = Context {
            options: &self.options,
            keys: &mut self.keys,
            file: self.file,
            counts: &mut self.counts,
            sink,
        };
        let mut table_sink = TableSink {
            table: &mut self.table,
            at: Stamp {
                time: packet.time,
                packet: number,
            },
            interface: packet.interface,
            context: &mut context,
            is_selected: true,
        };
        let unwrapped = self.unwrapper.unwrap(packet, &mut table_sink);
        let mut is_selected = table_sink.is_selected;
        if let Err(reason) = unwrapped {
            context.counts.skip(reason, 1);
            is_selected = self.options.hosts.is_empty();
        }
        if number >= self.next_sweep && self.table.watched() > 0 {
            let is_overdue = |Timeout { since, duration }| {
                packet.time.since(since.time) >= duration
                    && number >= since.packet + REORDERING_PACKETS
            };
            self.table.sweep(is_overdue, &mut context);
            // Sweeping less often as there is more to sweep keeps the cost for each packet
            // constant.
            self.next_sweep = number + self.table.watched() as u64;
        }
        is_selected
    }

    /// Tells the tracker that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time, sink: &mut dyn StreamSink) {
        let mut context = Context {
            options: &self.options,
            keys: &mut self.keys,
            file: self.file,
            counts: &mut self.counts,
            sink,
        };
        // A pipe may be slow rather than the network, so the wait is also measured from the latest
        // packet.
        let quiet = now.since(self.latest_packet_time);
        let is_overdue = |Timeout { since, duration }| {
            now.since(since.time) >= duration && quiet >= duration / 4
        };
        self.table.sweep(is_overdue, &mut context);
    }

    pub fn finish(&mut self, sink: &mut dyn StreamSink) -> TrafficCounts {
        std::mem::take(&mut self.table).finish(&mut Context {
            options: &self.options,
            keys: &mut self.keys,
            file: self.file,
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
    table: &'a mut Table,
    at: Stamp,
    interface: Interface,
    context: &'a mut Context<'b>,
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
            .add(segment, self.at, self.interface, self.context);
    }
}
