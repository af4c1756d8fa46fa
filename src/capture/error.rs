//! What can go wrong with an input.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", io_message(.0))]
    Io(#[from] io::Error),
    #[error("damaged at byte {offset}: {cause}")]
    Damaged { offset: u64, cause: String },
    /// Not a failure: everything before it was read.
    #[error("the last record, at byte {offset}, is cut short")]
    CutShort { offset: u64 },
    #[error("the last object, on line {line}, is cut short")]
    LineCutShort { line: u64 },
    #[error("the last bytes, on line {line}, are cut short")]
    HexCutShort { line: u64 },
    #[error("{0}")]
    Unreadable(String),
}

/// An I/O error's message without its "(os error N)".
pub fn io_message(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}
