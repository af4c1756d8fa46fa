//! A line that the user typed in an ordinary session.

use std::ops::Range;

use crate::base::Stamp;
use crate::base::encoding::Encoding;
use crate::event::{Place, Stretch};

#[derive(Clone, Debug)]
pub struct TypedLine {
    /// From its first key to the one that ended it.
    pub input: Stretch,
    /// The index of the event that ended it, or of a later one that printed its prompt.
    pub event: u64,
    /// As it was printed, and trimmed. Empty if none is known.
    pub prompt: String,
    /// Whether it was begun before its prompt was on the screen.
    pub is_ahead: bool,
    pub is_password: bool,
    /// Of its keys, without the Enter.
    pub places: Vec<Place>,
    /// Of the password in it, if it is a login on one line.
    pub password: Vec<Place>,
    /// Its secret parts that the user did not see. Only the redactor may let them out.
    pub unseen: Vec<String>,
    /// `None` if it was abandoned, or if entered lines are not wanted.
    pub entry: Option<Box<EnteredKeys>>,
}

/// What the keys say of a line that Enter has ended.
#[derive(Clone, Debug)]
pub struct EnteredKeys {
    /// The indices of the events with its first key and with its Enter.
    pub first_event: u64,
    pub enter_event: u64,
    /// Of its Enter.
    pub at: Stamp,
    /// Whether no other key of the line came in the same event.
    pub is_enter_alone: bool,
    pub is_ahead: bool,
    /// Whether the server said nothing between it and the line before or after it.
    pub is_in_burst: bool,
    /// With erased keys left out, and with the parts that are secret.
    pub keys: Vec<u8>,
    pub secret: Vec<Range<usize>>,
    pub encoding: Encoding,
    /// Whether it has keys whose effect only the server knows, such as Tab or an arrow.
    pub is_edited: bool,
    pub is_password: bool,
    /// Whether it is secret as a whole.
    pub is_hidden: bool,
    pub prompt: String,
    pub prompt_secret: Vec<Range<usize>>,
}

/// A line as the server took it.
#[derive(Clone, Debug)]
pub struct EnteredLine {
    pub session: u64,
    /// Of its Enter.
    pub at: Stamp,
    pub event: u64,
    pub prompt: String,
    /// `None` if it is hidden, and not revealed.
    pub text: Option<String>,
    pub is_hidden: bool,
    /// If not, the line was edited and its echo could not be read.
    pub is_certain: bool,
}
