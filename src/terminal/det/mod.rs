//! The data entry terminal of RFC 731, 732 and 1043. `docs/dialects.md` has our rulings.
//!
//! `switching` watches for DET to be turned on. Then `dispatch` takes each event, has `rules` judge
//! it, and hands it on: the server's to `application` and its `writer`, the client's to `user` and its `reader`.
//! Both change the screen in `state`, and that is cut into frames. `interactive` types
//! into the same state.
//!
//! Attributes for inlining, here and in `wire/det/`, carry the path of an event on to the screen.
//! Without them, `decode` runs 13% more instructions on forms.

mod answers;
mod application;
mod cells;
mod dispatch;
mod echoed_keys;
mod editing;
mod fields;
mod hiding;
mod interactive;
mod keys;
mod open_value;
mod picture;
mod reader;
mod refill;
mod repaint;
mod requests;
mod response;
mod rules;
mod screen;
mod state;
mod switching;
mod terminal;
mod text;
mod user;
mod value;
mod writer;

pub use terminal::DetTerminal;
