//! Puts the two directions of a TCP connection into the order in which they happened.
//!
//! Within a direction, sequence numbers give the order. Between the directions, acknowledgements
//! do: a segment waits until all that it acknowledges has been delivered, or given up for lost.
//! That holds also where the capture shows one direction much later than the other.
//!
//! A *position* is a sequence number unwrapped to 64 bits.

mod cursor;
mod direction;
mod lag;
mod matching;
mod on_demand;
mod queue;
mod reassembler;
mod recent;
mod skew;
#[cfg(test)]
mod tests;

pub use on_demand::OnDemand;
pub use reassembler::Reassembler;
