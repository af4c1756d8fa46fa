//! The Data Entry Terminal option: its dialects, subcommands, facilities and error codes.

mod attributes;
mod detect;
mod dialect;
mod error;
mod facilities;
mod subcommand;
mod table;
#[cfg(test)]
mod tests;

pub use attributes::{Attributes, Flag, Protection};
pub use detect::{Detector, Switch};
pub use dialect::Dialect;
pub use error::ErrorCode;
pub use facilities::{Agreement, Class, Facilities, Facility};
pub use subcommand::{Fault, KeyMap, KeyMode, Parameters, Subcommand};
pub use table::{Op, Shape};
