//! Why something is secret, and what is shown in its place.

/// Stands for each secret byte of an event.
pub const MASK: u8 = b'*';

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SecretKind {
    /// Typed for a password prompt, or echoed as stars.
    Password,
    /// Within a command such as `connect NAME PASSWORD`.
    LoginCommand,
    Unechoed,
    /// A line that may be a password, and could not be shown not to be.
    Doubted,
    HiddenField,
    /// A 5250's copy of its screen, which has the hidden fields in a format of its own.
    SavedImage,
    /// In a command or a configuration, in a subnegotiation, or for a proxy.
    Credential,
    Macro,
    Pattern,
    /// Another secret's text, where it comes again.
    Repeated,
    Unreadable,
}
