//! The JSON trace, written and read. `docs/trace.md` is its contract.

mod encode;
pub mod fields;
mod json;
mod line;
mod memo;
mod objects;
mod read;
mod write;

pub use json::JsonFields;
pub use memo::Memo;
pub use read::TraceReader;
pub use write::TraceWriter;

pub const SCHEMA: u64 = 1;
