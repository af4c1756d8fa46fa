//! The JSON trace, written and read. `docs/trace.md` is its contract.
//!
//! In reading, `objects` finds each line's text, `verify` the bytes that it stands for, and
//! `records` makes packets of those again, which `read` hands on.

mod cache;
mod encode;
pub mod fields;
mod file_names;
mod json;
mod line;
mod line_head;
mod objects;
mod read;
mod records;
mod segment;
mod spelling;
mod verify;
mod write;

pub use cache::SubcommandCache;
pub use encode::subcommand_body;
pub use json::JsonFields;
pub use line_head::LinePlace;
pub use read::TraceReader;
pub use write::TraceWriter;
