//! What a session asks of a terminal.

use super::context::Context;
use super::interactive::Interactive;
use super::telnet_state::Input;
use crate::base::{Position, Size, Time};
use crate::screen::Picture;

/// A terminal watches both directions of its session, and rebuilds what the user saw and typed.
/// Its frames, forms, findings and secrets leave through the `Context`.
pub trait Terminal {
    /// Takes what either side has sent. `context.head` says which.
    fn handle(&mut self, input: Input<'_>, context: &mut Context<'_>);

    /// A live session has been quiet until `now`, which may end a frame.
    fn pass_time(&mut self, _now: Time, _context: &mut Context<'_>) {}

    /// The session has ended. Hands on whatever is unfinished, and cuts the last frame.
    fn finish(&mut self, context: &mut Context<'_>);

    /// The screen as it is now, secrets included.
    fn picture(&mut self) -> Picture;

    fn size(&self) -> Size;

    /// `None` for a terminal on which the user types lines.
    fn as_form(&self) -> Option<&dyn FormTerminal> {
        None
    }

    /// `None` for a terminal that can only be watched.
    fn as_interactive(&mut self) -> Option<&mut dyn Interactive> {
        None
    }

    /// The bytes of memory that it holds.
    fn footprint(&self) -> usize;

    /// Cuts a last frame of the screen, and then forgets it, to free memory.
    fn drop_screen(&mut self, context: &mut Context<'_>);
}

/// A terminal on which the user fills in forms, and whose server ends each turn with a GA or an
/// EOR.
pub trait FormTerminal {
    /// Whether the server's latest GA or EOR made it the terminal's turn.
    fn has_been_given_turn(&self) -> bool {
        true
    }

    /// Whether a server may go on drawing a form after it has given the turn.
    fn takes_late_output(&self) -> bool {
        false
    }

    /// What the terminal would send for the field that starts here, if nobody typed into it.
    fn preset_value(&self, _position: Position) -> Option<Vec<u8>> {
        None
    }
}

/// How another terminal comes to take the ordinary one's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takeover {
    /// It begins with this event.
    Seen,
    /// It began earlier, in bytes that were not captured.
    Missed,
}
