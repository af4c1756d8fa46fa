//! The JSON trace, written and read. `docs/trace.md` is its contract.

mod cache;
mod encode;
pub mod fields;
mod json;
mod line;
mod line_head;
mod objects;
mod read;
mod write;

pub use cache::SubcommandCache;
pub use json::JsonFields;
pub use read::TraceReader;
pub use write::TraceWriter;

pub const SCHEMA: u64 = 1;
