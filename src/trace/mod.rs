//! The JSON trace, written and read. `docs/trace.md` is its contract.

mod encode;
pub mod fields;
mod line;
mod memo;
mod objects;
mod read;
mod write;

pub use memo::Memo;
pub use read::TraceReader;
pub use write::{JsonFields, TraceWriter};

pub const SCHEMA: u64 = 1;
