//! The one error of the library.

use std::fmt::Display;

/// An input that is missing, damaged or no capture, an option that is not valid, or a server that
/// cannot be reached. Its text names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(super) fn new(cause: impl Display) -> Error {
        Error(cause.to_string())
    }
}
