//! The screen of `connect`: the session's own, a status line, and a menu.
//!
//! Only our own picture is drawn. Nothing that the server sends reaches the user's terminal as it is.

mod draw;
mod event_loop;
mod input;
mod state;
mod status;

pub use event_loop::{ConnectEnding, converse, window_size};
