//! A picture that is worth showing, with its place in the session.

use std::borrow::Cow;
use std::fmt;
use std::time::Duration;

use super::picture::Picture;
use crate::base::Stamp;

/// A screen that stands for this long has been seen.
pub const PAUSE: Duration = Duration::from_secs(1);

/// Why a frame was cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    GoAhead,
    Response,
    /// What stands for a go-ahead on a terminal that takes records.
    Unlock,
    /// Such a terminal's response, by the key that sent it.
    Key(&'static str),
    Erase,
    Output,
    Pause,
    Scroll,
    Switch,
    Resize,
    End,
}

impl Cause {
    /// As JSON spells it.
    pub fn name(self) -> &'static str {
        match self {
            Cause::GoAhead | Cause::Unlock => "go-ahead",
            Cause::Response | Cause::Key(_) => "response",
            Cause::Erase => "erase",
            Cause::Output => "output",
            Cause::Pause => "pause",
            Cause::Scroll => "scroll",
            Cause::Switch => "switch",
            Cause::Resize => "resize",
            Cause::End => "end",
        }
    }

    /// Whether the user is asked to act.
    pub fn gives_turn(self) -> bool {
        matches!(self, Cause::GoAhead | Cause::Unlock)
    }

    /// Whether the user has.
    pub fn is_input(self) -> bool {
        matches!(self, Cause::Response | Cause::Key(_))
    }

    pub fn describe(self) -> Cow<'static, str> {
        Cow::Borrowed(match self {
            Cause::Unlock => "keyboard unlocked",
            Cause::Key(key) => return format!("after {key}").into(),
            Cause::GoAhead => "at go-ahead",
            Cause::Response => "after the response",
            Cause::Erase => "before an erase",
            Cause::Output => "after output",
            Cause::Pause => "at a pause",
            Cause::Scroll => "before scrolling",
            Cause::Switch => "before a change of terminal",
            Cause::Resize => "before a resize",
            Cause::End => "at the end",
        })
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.describe())
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub session: u64,
    /// From 1.
    pub number: u64,
    /// When the screen came to look like this.
    pub at: Stamp,
    /// The index of the event that made it so.
    pub event: u64,
    pub cause: Cause,
    /// Whether bytes that could have drawn on it were not captured.
    pub may_be_incomplete: bool,
    /// Text that was shown beside the screen since the frame before.
    pub messages: Vec<String>,
    pub picture: Picture,
}
