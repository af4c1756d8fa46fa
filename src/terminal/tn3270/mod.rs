//! The IBM 3270 display. It takes whole records.
//!
//! `terminal` hands each to `output`, for the host's, or to `input`. Those change the `screen`, and
//! `form` gives that to the code that finds labels and secrets. Where IBM's manual leaves room, the
//! screen does as x3270's, which `tests/cli/tn3270/s3270.rs` checks.

mod faults;
mod form;
mod guess;
mod hiding;
mod input;
mod output;
mod picture;
mod printer;
mod reading;
mod refill;
mod repaint;
mod screen;
mod sent;
mod sizes;
mod terminal;
mod typist;
mod undrawn;
mod unformatted;
mod writer;

pub use terminal::Tn3270Terminal;
