//! What a record's bytes do not say of it.

use std::ops::Range;

use super::codes::CommandCode;
use super::command::Command;

/// What a terminal answers by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Query,
    Save,
    Screen(CommandCode),
    Fields(CommandCode),
}

impl Request {
    pub(super) fn of(command: Command<'_>) -> Option<Request> {
        match command {
            Command::Save(_) => Some(Request::Save),
            Command::ReadNow(code) if code.reads_screen() => Some(Request::Screen(code)),
            Command::ReadNow(code) => Some(Request::Fields(code)),
            Command::Structured(_, mut structures) => structures
                .any(|structure| structure.is_query())
                .then_some(Request::Query),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Request::Query => "QUERY",
            Request::Save => "SAVE-SCREEN",
            Request::Screen(code) | Request::Fields(code) => code.name().unwrap_or_default(),
        }
    }
}

/// What the records before it tell of a record. A session's saves are numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// For the terminal's: the request that it answers.
    pub answers: Option<Request>,
    /// For the host's: whether it wants an answer at once.
    pub has_request: bool,
    /// The save that it asks for.
    pub saves: Option<u64>,
    /// Where it has a saved image.
    pub image: Option<Range<usize>>,
    /// The save that this image is of, if that was captured.
    pub restores: Option<u64>,
}
