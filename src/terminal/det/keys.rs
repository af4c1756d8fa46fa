//! The keys of a form in full duplex, as far as they have come.

use super::fields::Slot;
use crate::event::Place;

/// The keys since the last form.
#[derive(Clone, Debug, Default)]
pub struct EchoedKeys {
    pub entries: Vec<FieldKeys>,
    /// Whether Tab has ended the last entry.
    pub is_field_left: bool,
    /// Whether Enter has been pressed. The form waits for the echo, and ends at the next key.
    pub is_entered: bool,
    /// Whether the application has written anything since the first key.
    pub has_echo: bool,
}

/// What has been typed in one field.
#[derive(Clone, Debug)]
pub struct FieldKeys {
    pub slot: Slot,
    pub start: usize,
    pub text: String,
    pub places: Vec<Place>,
}
