//! A line that the user typed in an ordinary session.

use std::ops::Range;
use std::sync::Arc;

use crate::base::Stamp;
use crate::base::encoding::Encoding;
use crate::event::{Place, Stretch};

/// What took a line's keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyTaker {
    Prompt,
    /// A field of a screen that is drawn by moving the cursor.
    Field,
    /// A pager, or a request for any key.
    Pager,
    /// One that has the whole screen, and acts on single keys.
    Program,
}

#[derive(Clone, Debug)]
pub struct TypedLine {
    /// From its first key to the one that ended it.
    pub input: Stretch,
    /// The index of the event that ended it, or of a later one that printed its prompt.
    pub event: u64,
    /// As it was printed, and trimmed. Empty if none is known.
    pub prompt: String,
    pub taker: KeyTaker,
    /// Its key, if it has only one, and that is no secret.
    pub single_key: Option<char>,
    /// Whether it was ended by Enter, or by leaving its field.
    pub is_entered: bool,
    /// Who was logged in.
    pub user: Option<Arc<str>>,
    /// Whether it was begun before its prompt was on the screen.
    pub is_ahead: bool,
    /// Whether it is no secret, although the user did not see it.
    pub is_unechoed: bool,
    /// Of its keys, without the Enter.
    pub places: Vec<Place>,
    /// Of the password in it, if it is a login on one line.
    pub password: Vec<Place>,
    /// Its secret parts that the user did not see. Only the redactor may let them out.
    pub unseen: Vec<String>,
    /// `None` if it was abandoned, was for a pager or an editor, or is a bare Enter, and if nobody
    /// wants it.
    pub entry: Option<LineEntry>,
}

/// What the server took. Only the redactor may let it out.
#[derive(Clone, Debug)]
pub struct LineEntry {
    pub text: Vec<u8>,
    pub encoding: Encoding,
    /// Whether the text is what the screen made of the keys.
    pub is_from_screen: bool,
    /// The parts of the text that are secret, and those of the prompt.
    pub secret: Vec<Range<usize>>,
    pub prompt_secret: Vec<Range<usize>>,
    /// Whether it is secret as a whole.
    pub is_hidden: bool,
    pub is_certain: bool,
}

/// A line as the server took it, and as it may be shown.
#[derive(Clone, Debug)]
pub struct EnteredLine {
    pub session: u64,
    /// Of its Enter.
    pub at: Stamp,
    pub event: u64,
    /// The index of the event that printed its prompt, if it was entered before that.
    pub late_prompt: Option<u64>,
    /// Who was logged in.
    pub user: Option<Arc<str>>,
    pub prompt: String,
    /// `None` if it is hidden, and not revealed.
    pub text: Option<String>,
    pub is_hidden: bool,
    /// If not, some of it was not captured, or it was edited and its echo could not be read.
    pub is_certain: bool,
}
