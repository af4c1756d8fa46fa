//! The Data Entry Terminal option: its dialects, subcommands, facilities and error codes.

mod agreement;
mod attributes;
mod detect;
mod dialect;
mod error;
mod facilities;
mod implied_macros;
mod key_map;
mod offer;
mod subcommand;
mod table;
#[cfg(test)]
mod tests;

pub use agreement::Agreement;
pub use attributes::{Attributes, Flag};
pub use detect::{Certainty, Detector, DialectSwitch};
pub use dialect::Dialect;
pub use error::ErrorCode;
pub use facilities::{Class, Facilities, Facility};
pub use key_map::{KeyMap, KeyMode};
pub use offer::FacilityOffer;
pub use subcommand::{Fault, Parameters, Subcommand};
pub use table::{Op, Shape, late_code};
