//! What was entered on a form.

use crate::base::{Position, Stamp};
use crate::det::Protection;
use crate::event::Place;

#[derive(Clone, Debug)]
pub struct Form {
    pub session: u64,
    pub at: Stamp,
    /// The index of the response's last event.
    pub event: u64,
    pub function_key: Option<u8>,
    pub selected: Vec<Position>,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub label: String,
    /// Of the field's start. `None` for a value that had no field to go to.
    pub position: Option<Position>,
    pub is_hidden: bool,
    /// Trimmed. `None` if it is secret and not revealed.
    pub text: Option<String>,
    pub protection: Protection,
    /// How many characters fit from where the value starts.
    pub room: usize,
    /// Whether it is part of a stretch of the screen, so that its length is fixed.
    pub is_in_stretch: bool,
    /// Where its bytes are, if secrets are tracked.
    pub places: Vec<Place>,
}
