//! The lines of an ordinary session.

use std::path::PathBuf;
use std::time::SystemTime;

use crate::screen::EnteredLine;

/// A line that the user entered, as the server took it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypedLine {
    /// The number of its session.
    pub session: u64,
    /// Of its Enter.
    pub time: SystemTime,
    /// The number of the packet with its Enter.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// Trimmed. Empty if none is known.
    pub prompt: String,
    /// `None` if it is hidden, and not revealed.
    pub text: Option<String>,
    /// Whether it is, or may be, a password.
    pub is_hidden: bool,
    /// Whether some of it was not captured, or it was edited and its echo could not be read.
    pub is_uncertain: bool,
}

/// A line that the user saw, with backspaces applied and no escape codes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TranscriptLine {
    /// The number of its session.
    pub session: u64,
    /// When it came to read as it does.
    pub time: SystemTime,
    /// Remarks, such as that on a form or a gap, are in square brackets.
    pub text: String,
}

impl TypedLine {
    pub(super) fn of(line: &EnteredLine) -> TypedLine {
        TypedLine {
            session: line.session,
            time: line.at.time.to_system_time(),
            packet: line.at.packet.number,
            file: line.at.packet.path(),
            prompt: line.prompt.clone(),
            text: line.text.clone(),
            is_hidden: line.is_hidden,
            is_uncertain: !line.is_certain,
        }
    }
}
