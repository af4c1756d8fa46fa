//! What speaks for one side of a live connection.

use std::time::Duration;

use super::link::Chunk;
use crate::base::Side;

/// A state machine without a socket or a clock. Times count from the connection's start.
///
/// Call `expect_tls` first, if there is to be TLS. Then, in turn: call `poll`, send what
/// `take_outgoing` gives, and until the time that `poll` has named give `receive` the peer's bytes,
/// or `disconnect` their end.
pub trait Speaker {
    fn side(&self) -> Side;

    /// For a call that blocks.
    fn longest_wait(&self) -> Duration;

    /// Has TLS begin where the recorded negotiation began it. Returns false if that did not.
    fn expect_tls(&mut self) -> bool;

    /// Does all that can be done at `now`. Returns when to be called again at the latest, or `None`
    /// when it is over.
    fn poll(&mut self, now: Duration) -> Option<Duration>;

    /// What is to be sent, in order.
    fn take_outgoing(&mut self) -> Vec<Chunk>;

    /// False while the peer is so far ahead that it should be made to wait.
    fn wants_input(&self) -> bool;

    fn receive(&mut self, bytes: &[u8], now: Duration);

    /// `how` says what the peer did, as in "closed the connection".
    fn disconnect(&mut self, how: &'static str);
}
