//! The public interface. It is small, since all of it is promised for good.
//!
//! Its types own their data, and are copies of the inner ones, which stay free to change.

pub mod analyzer;
pub mod codec;
mod collector;
pub mod error;
pub mod event;
pub mod fields;
pub mod finding;
pub mod form;
pub mod input;
pub mod item;
pub mod line;
pub mod replay;
pub mod screen;
pub mod session;
