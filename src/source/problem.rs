//! A failure or a warning about one input.

use crate::capture::Error;

/// What went wrong with an input, and its name.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {error}")]
pub struct Problem {
    pub name: String,
    pub error: Error,
}

impl Problem {
    /// A last record cut short loses nothing that was captured whole.
    pub fn is_warning(&self) -> bool {
        matches!(
            self.error,
            Error::CutShort { .. } | Error::LineCutShort { .. } | Error::HexCutShort { .. }
        )
    }
}
