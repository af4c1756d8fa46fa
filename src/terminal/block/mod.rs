//! What the terminals that take whole records share: cutting frames, finding a record's secrets by
//! the cells that its bytes went into, and making a form of its values.
//!
//! For each record, a terminal makes a `RecordSecrets`. It draws the record, and has `find_in_placed`
//! look at what it drew, or `find_in_values` at what the user entered. Then it calls `report`.

mod display;
mod offered;
mod record_secrets;
mod screen;
mod search;
mod sent_value;
mod undrawn;

pub use display::{BlockDisplay, Knowledge};
pub use offered::OfferedFields;
pub use record_secrets::RecordSecrets;
pub use screen::{BlockScreen, Placed};
pub use sent_value::{SentValue, bytes_of};
pub use undrawn::Undrawn;
