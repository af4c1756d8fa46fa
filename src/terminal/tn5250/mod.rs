//! The IBM 5250 display. It takes whole records.
//!
//! `terminal` hands each to `output`, for the host's, or to `input`. Those change the `screen`, whose
//! input fields are in its `table`, and `form` gives that to the code that finds labels and secrets.

mod error_line;
mod faults;
mod form;
mod hiding;
mod input;
mod output;
mod picture;
mod reading;
mod refill;
mod repaint;
mod screen;
mod selection;
mod sign;
mod table;
mod terminal;
mod typist;
mod window;
mod writer;

pub use terminal::Tn5250Terminal;
