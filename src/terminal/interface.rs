//! What a session asks of a terminal.

use std::any::Any;
use std::sync::Arc;

use dyn_clone::DynClone;

use super::context::Context;
use super::interactive::Interactive;
use crate::base::{Side, Size, Time};
use crate::decode::{Protocol, TerminalInput};
use crate::event::{Event, Head, OwnedEvent};
use crate::form::{Offer, Outline, OutlineDetail};
use crate::record::{Describe, Record};
use crate::screen::{Cause, Picture};
use crate::secrets::ClientInput;

/// A terminal watches both directions of its session, and rebuilds what the user saw and typed.
/// Its frames, forms, findings and secrets leave through the `Context`.
///
/// While it is live it gets every input through `handle`, and at the session's end `leave`. To free
/// memory, the session calls `leave` and then `forget_screen`, and goes on with `handle`.
pub trait Terminal {
    /// Takes what either side has sent. `context.head` says which.
    fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>);

    /// A live session has been quiet until `now`, which may end a frame.
    fn pass_time(&mut self, _now: Time, _context: &mut Context<'_>) {}

    /// Hands on whatever is unfinished, and cuts a last frame.
    fn leave(&mut self, cause: Cause, context: &mut Context<'_>);

    fn forget_screen(&mut self);

    /// The screen as it is now, secrets included.
    fn picture(&mut self) -> Picture;

    fn size(&self) -> Size;

    /// `None` for a terminal that can only be watched.
    fn as_interactive(&mut self) -> Option<&mut dyn Interactive> {
        None
    }

    /// The bytes of memory that it holds.
    fn footprint(&self) -> usize;
}

/// A terminal on which the user fills in forms. It takes the ordinary terminal's place for a while.
///
/// It is made at the first input that it `is_needed_for`, and is off then. While it is off, it
/// gets every input through `watch`. Once that returns a takeover, it gets `turn_on`, and then the same
/// input through `handle`. It stays on until it `is_turned_off_by` an input, or until another
/// terminal takes over. Then it gets `leave` and `turn_off`, and watches again.
pub trait FormTerminal: Terminal + DynClone + Any + Send {
    fn protocol(&self) -> Protocol;

    /// Whether `watch` would have anything to do. Most sessions never need the terminal.
    fn is_needed_for(input: TerminalInput<'_>, from: Side) -> bool
    where
        Self: Sized;

    /// Whether the event may turn it on, or may turn it off and so change `typing`. The typed lines
    /// before such an event are decided first.
    fn may_switch(event: &Event<'_>, is_on: bool) -> bool
    where
        Self: Sized;

    fn watch(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) -> Option<Takeover>;

    /// `early_keys` came before anything showed that they were part of a response.
    fn turn_on(&mut self, takeover: Takeover, early_keys: &[u8], context: &mut Context<'_>);

    /// If so, the input is for the ordinary terminal.
    fn is_turned_off_by(&self, input: TerminalInput<'_>, context: &Context<'_>) -> bool;

    fn turn_off(&mut self) {}

    /// What the client's data outside records is, while it is on.
    fn typing(&self) -> ClientInput {
        ClientInput::Lines
    }

    /// For the latest record that it has had, be it on or off. `None` if that is not its kind.
    fn describer(&self, _record: &Record) -> Option<Arc<dyn Describe>> {
        None
    }

    /// Whether the server's latest GA or EOR made it the terminal's turn.
    fn has_been_given_turn(&self) -> bool {
        true
    }

    /// Whether a server may go on drawing a form after it has given the turn.
    fn takes_late_output(&self) -> bool {
        false
    }

    /// What the form on the screen lets it send.
    fn offer(&self) -> Offer;

    /// The title of the screen, and with `OutlineDetail::Inputs` those too.
    fn outline(&self, detail: OutlineDetail) -> Outline;

    /// What a host can send to make any terminal of its kind show this form, and wait for the user.
    /// It leaves out the secrets that were typed. `like` is an event of the session.
    fn repaint(&self, like: &Head) -> Vec<OwnedEvent>;

    /// Whether the user must wait for the host before typing, as far as the terminal can tell.
    fn is_locked(&self) -> bool {
        false
    }

    /// Whether the client has sent a part of a response outside records, and not yet its end.
    fn is_within_response(&self) -> bool {
        false
    }
}

dyn_clone::clone_trait_object!(FormTerminal);

/// How another terminal comes to take the ordinary one's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takeover {
    /// It begins with this event.
    Seen,
    /// It began earlier, in bytes that were not captured.
    Missed,
}
