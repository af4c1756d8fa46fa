//! A segment on its way to its connection.

use super::clock::Arrival;
use super::key::{ConnectionKey, KeyEnd};
use super::segment::{Segment, TcpFlags};
use crate::capture::Interface;

/// What is known of a segment's packet.
#[derive(Clone, Copy)]
pub struct Envelope {
    pub arrival: Arrival,
    /// The place of its file among those that are read.
    pub file: usize,
    pub interface: Interface,
}

#[derive(Clone, Copy)]
pub struct Incoming<'a> {
    pub segment: &'a Segment<'a>,
    pub envelope: &'a Envelope,
    pub key: ConnectionKey,
    pub sender: KeyEnd,
}

impl<'a> Incoming<'a> {
    #[inline(always)]
    pub fn new(segment: &'a Segment<'a>, envelope: &'a Envelope) -> Incoming<'a> {
        let (key, sender) = ConnectionKey::of(segment, envelope.file);
        Incoming {
            segment,
            envelope,
            key,
            sender,
        }
    }

    pub fn can_start_connection(&self) -> bool {
        let has_data = self.segment.length() > 0 && !self.segment.has(TcpFlags::RST);
        self.segment.has(TcpFlags::SYN) || has_data || self.envelope.interface.only_telnet
    }
}
