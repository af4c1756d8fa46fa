//! Packets from files, pipes and interfaces, and the pcapng writer.
//!
//! Attributes for inlining keep the path of a packet in one function, from here through `source/`
//! to its segment in `net/`. Without them, `sessions` runs 9% more instructions on mixed traffic.

pub mod advice;
mod byte_order;
mod compression;
mod dump;
mod error;
#[cfg(target_os = "linux")]
mod filter;
mod format;
pub mod framing;
mod input;
#[cfg(target_os = "linux")]
mod interfaces;
mod lines;
mod link_type;
mod packet;
mod pcap;
mod pcap_record;
mod pcapng;
mod reader;
mod record;
mod selection;
mod storage;
#[cfg_attr(not(target_os = "linux"), path = "tap_unsupported.rs")]
pub mod tap;
pub mod text;
mod writer;
pub mod x3270;

pub use error::{Error, io_message};
pub use format::Format;
pub use input::{Fill, Input};
pub use link_type::LinkType;
pub use packet::{Interface, Packet};
pub use reader::PacketReader;
pub use record::ReadStep;
pub use storage::Storage;
pub use writer::PcapngWriter;
