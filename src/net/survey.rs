//! A quick pass over one file, which notes where each connection begins and ends in it.

use foldhash::HashMap;

use super::fit::LONGEST_BREAK;
use super::ip::{SegmentSink, Unwrapper};
use super::key::{ConnectionKey, KeyEnd};
use super::options::NetOptions;
use super::segment::{Segment, TcpFlags, ahead_by};
use crate::base::{Time, limits};
use crate::capture::Packet;

/// One file must leave room for others.
const MOST_CONNECTIONS: usize = limits::SURVEYED_CONNECTIONS / 4;

/// The sequence numbers that one end has in a file.
#[derive(Clone, Copy)]
pub struct SequenceSpan {
    first: u32,
    /// Where the first segment ends. That may repeat the last one of the file before.
    first_end: u32,
    begins_with_syn: bool,
    end: u32,
}

impl SequenceSpan {
    /// If it may go on from the number `end`: the bytes that are missing in between.
    pub fn missing_after(self, end: u32) -> Option<u64> {
        let missing = ahead_by(self.first, end);
        if self.first_end == end {
            return Some(0);
        }
        // A keep-alive repeats one number.
        let goes_on = !self.begins_with_syn && (-1..LONGEST_BREAK).contains(&missing);
        goes_on.then_some(missing.unsigned_abs())
    }
}

/// What a file has between two addresses and ports.
#[derive(Clone, Copy)]
pub struct SurveyedConnection {
    spans: [Option<SequenceSpan>; 2],
    pub first_time: Time,
    pub last_time: Time,
}

impl SurveyedConnection {
    pub fn span(&self, sender: KeyEnd) -> Option<SequenceSpan> {
        self.spans[sender as usize]
    }

    /// Whether another file may have the start of the connection.
    pub fn lacks_start(&self) -> bool {
        self.spans
            .iter()
            .any(|span| span.is_none_or(|span| !span.begins_with_syn))
    }

    /// The bytes that are missing between the two, if this goes on just where `earlier` has got to
    /// in at least one direction.
    pub fn distance_after(&self, earlier: &SurveyedConnection) -> Option<u64> {
        let (mut distance, mut progress, mut is_exact) = (0, 0, false);
        for (own, before) in self.spans.iter().zip(earlier.spans) {
            let (Some(own), Some(before)) = (own, before) else {
                continue;
            };
            let missing = own.missing_after(before.end)?;
            distance += missing;
            is_exact |= missing == 0;
            progress += ahead_by(own.end, before.end);
        }
        // Mere acknowledgements and keep-alives do not show where a file belongs.
        let has_earlier_data = earlier
            .spans
            .iter()
            .flatten()
            .any(|span| span.first != span.end);
        (is_exact && progress > 0 && has_earlier_data).then_some(distance)
    }

    fn add(&mut self, sender: KeyEnd, segment: &Segment<'_>, time: Time) {
        let length =
            segment.length() as u32 + u32::from(segment.has(TcpFlags::SYN | TcpFlags::FIN));
        let end = segment.seq.wrapping_add(length);
        let span = self.spans[sender as usize].get_or_insert(SequenceSpan {
            first: segment.seq,
            first_end: end,
            begins_with_syn: segment.has(TcpFlags::SYN),
            end,
        });
        // After a SYN, the ports may be those of a new connection.
        if segment.has(TcpFlags::SYN) || ahead_by(end, span.end) > 0 {
            span.end = end;
        }
        self.last_time = time;
    }
}

pub struct Survey<'a> {
    unwrapper: Unwrapper,
    notes: Notes<'a>,
}

struct Notes<'a> {
    options: &'a NetOptions,
    /// By the ends of each connection.
    extents: HashMap<ConnectionKey, SurveyedConnection>,
    /// That of the latest packet.
    time: Time,
}

impl<'a> Survey<'a> {
    pub fn new(options: &'a NetOptions) -> Survey<'a> {
        Survey {
            unwrapper: Unwrapper::default(),
            notes: Notes {
                options,
                extents: HashMap::default(),
                time: Time::default(),
            },
        }
    }

    /// What cannot be unwrapped is counted when the file is read.
    pub fn add(&mut self, packet: &Packet<'_>) {
        self.notes.time = packet.time;
        let _ = self.unwrapper.unwrap(packet, &mut self.notes);
    }

    pub(super) fn into_extents(self) -> HashMap<ConnectionKey, SurveyedConnection> {
        self.notes.extents
    }
}

impl SegmentSink for Notes<'_> {
    fn segment(&mut self, segment: &Segment<'_>) {
        if segment.has(TcpFlags::RST) {
            return;
        }
        let (key, sender) = ConnectionKey::of(segment, 0);
        // Other traffic must leave room for Telnet.
        let ports = [segment.source.1, segment.destination.1];
        let is_telnet = self
            .options
            .telnet_ports()
            .any(|port| ports.contains(&port));
        let room = if is_telnet {
            MOST_CONNECTIONS
        } else {
            MOST_CONNECTIONS / 4
        };
        if self.extents.len() >= room && !self.extents.contains_key(&key.ends()) {
            return;
        }
        let extent = self
            .extents
            .entry(key.ends())
            .or_insert(SurveyedConnection {
                spans: [None; 2],
                first_time: self.time,
                last_time: self.time,
            });
        extent.add(sender, segment, self.time);
    }
}
