//! The open sessions, and for each, which terminal is live.
//!
//! The `Table` finds the `Pipeline` that some bytes belong to. That decodes them and has their
//! secrets marked. Its `Conversation` takes each event to the live terminal, and from there to the sink.
//!
//! Attributes for inlining keep the path of an event in one function, from `decode/` through
//! `secrets/` to its terminal. Without them, `screens --last` runs 19% more instructions on forms.

mod choice;
mod conversation;
mod marking;
mod memory;
mod pipeline;
mod sessions;
mod table;
mod terminals;
#[cfg(test)]
mod tests;

pub use choice::SessionChoice;
pub use conversation::Conversation;
pub use sessions::Sessions;
pub use table::{Table, table_of};
