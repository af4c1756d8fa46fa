//! Tells a wait that has run out from a socket's failure.

use std::io::{self, ErrorKind};

/// A socket's timeout has one kind on Unix, and another on Windows.
pub fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
}
