//! What was entered on a form, and what could have been.

use crate::base::{Position, Stamp};
use crate::event::Place;
use crate::wire::det::Protection;

/// One response of a terminal.
#[derive(Clone, Debug)]
pub struct Form {
    pub session: u64,
    pub at: Stamp,
    /// The index of the response's last event.
    pub event: u64,
    pub function_key: Option<u8>,
    /// On a terminal that names the key of every response.
    pub attention: Option<Attention>,
    pub selected: Vec<Position>,
    pub values: Vec<Value>,
}

/// The key that sent a form.
#[derive(Clone, Copy, Debug)]
pub struct Attention {
    pub key: &'static str,
    /// `None` for a key that is sent alone, without any field.
    pub cursor: Option<Position>,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub label: String,
    /// Of the field's start. `None` for a value that had no field to go to.
    pub position: Option<Position>,
    pub is_hidden: bool,
    /// Whether it is, or may be, the contents of a hidden field.
    pub is_secret: bool,
    /// Whether some of its text is secret, as the password is in a command to log on.
    pub has_secret_part: bool,
    /// Whether it is known to be the application's own text, sent back as it was written.
    pub is_preset: bool,
    /// Trimmed. `None` once the redactor has left it out.
    pub text: Option<String>,
    pub protection: Protection,
    /// How many characters fit from where the value starts. `None` without a field.
    pub room: Option<usize>,
    /// Whether it was sent among the cells around it, so that it must fill its room exactly.
    pub has_fixed_length: bool,
    /// Where its bytes are, if secrets are tracked.
    pub places: Vec<Place>,
}

/// A place on a form where the user may type.
#[derive(Clone, Debug)]
pub struct InputField {
    pub label: String,
    pub position: Position,
    /// The same, counted in reading order.
    pub cell: usize,
    /// How many fields come before it in a response.
    pub ordinal: usize,
    pub length: usize,
    pub protection: Protection,
}
