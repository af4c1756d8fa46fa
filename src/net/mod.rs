//! From packets to ordered byte streams: link layers, tunnels, IP fragments and TCP.

mod banner;
mod connection;
mod counts;
mod datagram;
mod dispatcher;
mod entry;
mod ether_type;
mod exported;
mod fragments;
mod held;
mod ip;
mod key;
mod link;
mod options;
pub mod preamble;
mod reassembly;
mod recognize;
mod renumbering;
mod roles;
mod scope;
mod scope_index;
mod segment;
mod signatures;
mod skip;
mod source_route;
mod stream;
mod synthesis;
mod table;
mod telnet_codes;
mod tracker;

pub use counts::TrafficCounts;
pub use options::NetOptions;
pub use roles::Roles;
pub use stream::{EndReason, Opening, StreamEvent, StreamFault, StreamSink};
pub use synthesis::PacketSynthesizer;
pub use tracker::Tracker;
