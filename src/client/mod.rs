//! The user's side of a session, for `connect`: bytes and keys go in, and bytes and a screen come out.
//!
//! It runs the analyzer's own decoder and terminals, and has no I/O and no clock.

mod doubt;
mod line_editor;
mod negotiation;
mod options;
mod screen_size;
mod session;
mod synch;
#[cfg(test)]
mod tests;

pub use options::{ClientOptions, Duplex};
pub use session::{Client, View};
pub use synch::Urgency;
