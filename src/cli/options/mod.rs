//! The options that several commands share.
//!
//! The structs have no doc comments, since clap would take those for the description of the command
//! that they are flattened into.

mod frames;
mod interpretation;
mod list;
mod listening;
mod live;
mod range;
mod rows;
mod seconds;
mod source;
mod tls;

pub use frames::FrameChoice;
pub use interpretation::{Drawing, Interpretation};
pub use list::ListChoice;
pub use listening::Listening;
pub use live::Recording;
pub use rows::{PeriodChoice, RowChoice, UserChoice};
pub use seconds::parse_seconds;
pub use source::{FileArguments, SourceArguments};
pub use tls::{TlsToClients, TlsToServer};
