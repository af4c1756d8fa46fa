//! The timeline's text: one aligned line an event.
//!
//! `lines` lays out the columns, `describe` says what an event or finding is, and `text_fields`
//! spells its fields.

mod describe;
mod lines;
mod text_fields;

pub use describe::{ItemLine, details, explanation, item_lines, summary, title};
pub use lines::Timeline;
