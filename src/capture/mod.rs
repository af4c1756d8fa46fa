//! Packets from files, pipes and interfaces, and the pcapng writer.

mod compression;
#[cfg(target_os = "linux")]
mod filter;
mod format;
mod input;
mod pcap;
mod pcapng;
mod reader;
#[cfg_attr(not(target_os = "linux"), path = "tap_unsupported.rs")]
pub mod tap;
mod writer;

use std::io;

pub use format::Format;
pub use input::{Fill, Input};
pub use reader::PacketReader;
pub use writer::PcapngWriter;

use crate::base::Time;

/// A LINKTYPE number from the tcpdump.org registry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkType(pub u16);

impl LinkType {
    pub const ETHERNET: LinkType = LinkType(1);
}

/// What is known of the interface that a packet was captured on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub link: LinkType,
    /// Set in the files that we build from sessions, which may be on any port and open in any way.
    pub only_telnet: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Packet<'a> {
    pub time: Time,
    pub interface: Interface,
    pub data: &'a [u8],
    /// More than `data.len()` when the snap length cut the packet.
    pub wire_length: usize,
}

/// The result of asking a source for its next record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Record,
    /// A live source has nothing yet; ask again.
    Waiting,
    End,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", plain(.0))]
    Io(#[from] io::Error),
    #[error("damaged at byte {offset}: {cause}")]
    Damaged { offset: u64, cause: String },
    /// Not a failure: everything before it was read.
    #[error("the last record, at byte {offset}, is cut short")]
    CutShort { offset: u64 },
    #[error("the last object, on line {line}, is cut short")]
    LineCutShort { line: u64 },
    #[error("{0}")]
    Unreadable(String),
}

/// An I/O error's message without its "(os error N)".
pub fn plain(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}
