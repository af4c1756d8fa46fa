//! The wire formats. Each is parsed and encoded here, with no screen and no state of a session.

pub mod det;
pub mod telnet;
pub mod tn3270;
pub mod transfer;
