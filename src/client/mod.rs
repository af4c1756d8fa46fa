//! The user's side of a session, for `connect`: bytes and keys go in, and bytes and a screen come out.
//!
//! It runs the analyzer's own decoder and terminals, and has no I/O and no clock.

mod doubt;
mod line_editor;
mod negotiation;
mod screen_size;
mod session;
mod synch;
#[cfg(test)]
mod tests;

pub use negotiation::Duplex;
pub use session::{Client, ClientOptions, View};
pub use synch::Urgency;
