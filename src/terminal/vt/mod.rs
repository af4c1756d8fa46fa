//! The ordinary terminal: lines and escape sequences, drawn as xterm does.
//!
//! A keystroke goes from `terminal` through `keys`, which leaves out a password, to `display`.
//! That echoes it if the client does, writes to the `screen`, and has `frames` cut any due frame.
//!
//! Without the attributes for inlining in this folder, `typed` runs 6% more instructions on shell
//! traffic.

mod display;
mod frames;
mod keyboard;
mod keys;
mod local_echo;
mod model;
mod printer;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod transcript;
mod watcher;

pub use terminal::VtTerminal;
