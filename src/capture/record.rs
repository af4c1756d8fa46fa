//! What a reader finds when it moves on.

use std::ops::Range;

use super::Interface;
use crate::base::Time;

/// The result of asking a source for its next record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadStep {
    Record,
    /// A live source has nothing yet; ask again.
    Waiting,
    End,
}

/// The packet record at the front of the input.
#[derive(Default)]
pub struct PacketRecord {
    /// Of the whole record, with its header and any trailer.
    pub length: usize,
    /// Where in the record the packet is.
    pub data: Range<usize>,
    pub wire_length: usize,
    pub time: Time,
    pub interface: Interface,
    /// Blocks just before this one that hold no packet, but that Wireshark numbers.
    pub numbered_before: u64,
}
