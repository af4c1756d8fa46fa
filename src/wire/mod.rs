//! The wire formats. Each is parsed and encoded here, with no screen and no state of a session.

mod cursor;
pub mod det;
pub mod telnet;
pub mod tn3270;
pub mod tn5250;
pub mod transfer;

pub use cursor::RecordCursor;
