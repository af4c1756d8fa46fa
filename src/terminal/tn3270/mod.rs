//! The IBM 3270 display. It takes whole records.
//!
//! `terminal` hands each to `output`, for the host's, or to `input`. Those change the `screen`, and
//! `hiding` finds which of the record's bytes are secret. Where IBM's manual leaves room, the
//! screen does as x3270's, which `tests/cli/tn3270/s3270.rs` checks.

mod amend;
mod faults;
mod guess;
mod hiding;
mod input;
mod label;
mod output;
mod picture;
mod screen;
mod sizes;
mod terminal;
mod typist;
mod undrawn;
mod unformatted;
mod value;
mod writer;

pub use terminal::Tn3270Terminal;
