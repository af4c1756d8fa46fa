//! What is reported of a client.

/// Its secrets are masked, unless they are to be revealed.
#[derive(Clone, Debug)]
pub enum Incident {
    /// The client stays where it is.
    UnknownInput {
        /// A form's title, or a prompt.
        screen: String,
        input: String,
        /// The inputs that are recorded there, in the order of the alphabet.
        known: Vec<String>,
        /// How many more there are.
        unlisted: usize,
    },
    /// The client has been told the reason, and the connection is closed.
    Refused { reason: String },
}
