//! What `connect` asks of a terminal that a person types on.

use crate::base::Position;
use crate::base::encoding::Encoding;
use crate::check::Finding;
use crate::event::Event;
use crate::wire::det::{Dialect, FacilityOffer};
use crate::wire::telnet::Options;

/// Each method gives the bytes to send. The caller also feeds them to the session, as any client's
/// bytes, and that is what makes the form and passes the turn. So there is one copy of the rules.
pub trait Interactive {
    fn press(&mut self, key: Key, setup: &Setup<'_>) -> Result<Vec<u8>, Refusal>;

    /// Takes as much of the text as it can, and says why if it leaves any out.
    fn paste(&mut self, text: &str, setup: &Setup<'_>) -> (Vec<u8>, Option<Refusal>);

    /// What the terminal sends by itself, once it has handled this event of the server's.
    fn reply(&mut self, event: &Event<'_>, findings: &[Finding], setup: &Setup<'_>) -> Vec<u8>;

    /// `None` for a terminal without forms.
    fn form_status(&self) -> Option<FormStatus> {
        None
    }
}

/// What the user has chosen, and what Telnet has agreed.
pub struct Setup<'a> {
    pub options: &'a Options,
    pub offer: &'a FacilityOffer,
    pub encoding: Encoding,
    /// Whether `--dialect` was given.
    pub is_dialect_chosen: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// With Ctrl, the control character.
    Character(char),
    Enter,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Insert,
    Home,
    End,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Function(u8),
    /// Selects the field at the cursor.
    Select,
    Click(Position),
}

/// Why a key has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("The keyboard is locked: it is the application's turn")]
    Locked,
    #[error("Protected: Tab goes to the next field")]
    Protected,
    #[error("This field takes only letters")]
    NotAlphabetic,
    #[error("This field takes only digits and + - .")]
    NotNumeric,
    #[error("That character cannot be sent")]
    NotInCharacterSet,
    #[error("The field is full")]
    FieldFull,
    #[error("There is no field for the rest of the text")]
    NoMoreFields,
    #[error("Function key {0} is not enabled")]
    KeyNotEnabled(u8),
    #[error("Nothing can be selected here")]
    NotSelectable,
    #[error("That key does nothing here")]
    NoMeaning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormStatus {
    pub dialect: Dialect,
    pub is_locked: bool,
    pub inserts: bool,
    /// The function keys that may be pressed.
    pub keys: Vec<u8>,
    /// What has been selected in this turn.
    pub selected: Vec<Position>,
}
