//! A line that the user typed in an ordinary session.

use crate::event::Place;

#[derive(Clone, Debug)]
pub struct TypedLine {
    pub session: u64,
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
}
