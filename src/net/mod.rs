//! From packets to ordered byte streams: link layers, tunnels, IP fragments and TCP.

mod connection;
mod counts;
mod datagram;
mod dispatcher;
mod entry;
mod ether_type;
mod exported;
mod fragments;
mod ip;
mod key;
mod link;
pub mod preamble;
mod reassembly;
mod recognize;
mod renumbering;
mod scope;
mod scope_index;
mod segment;
mod signatures;
mod skip;
mod source_route;
mod stream;
mod synthesis;
mod table;
mod tracker;

pub use counts::TrafficCounts;
pub use stream::{EndReason, Opening, StreamEvent, StreamFault, StreamSink};
pub use synthesis::PacketSynthesizer;
pub use tracker::Tracker;
