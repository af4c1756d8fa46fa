//! From packets to ordered byte streams: link layers, tunnels, IP fragments and TCP.

mod census;
mod connection;
mod fragments;
mod ip;
mod link;
pub mod preamble;
mod reassembly;
mod recognize;
mod segment;
mod stream;
mod synthesis;
#[cfg(test)]
mod tests;
mod tracker;

pub use census::Census;
pub use stream::{EndReason, Opening, StreamEvent, StreamFault, StreamSink};
pub use synthesis::PacketSynthesizer;
pub use tracker::Tracker;
