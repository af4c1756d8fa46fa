//! The kinds of result.

use super::event::Event;
use super::finding::Finding;
use super::form::Form;
use super::line::{TranscriptLine, TypedLine};
use super::screen::Screen;
use super::session::Session;

/// A kind of [`Item`] to ask for. The work for the others is not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// What `detscope sessions` lists.
    Sessions,
    /// What `detscope decode` lists of the wire.
    Events,
    /// What `detscope screens` shows.
    Screens,
    /// What `detscope forms` lists.
    Forms,
    /// What `detscope typed` lists.
    Typed,
    /// What `detscope screens --transcript` shows.
    Transcript,
    /// What `detscope check` lists.
    Findings,
}

/// One result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Item {
    /// A session has ended. This is its last item.
    Session(Session),
    /// Something has crossed the wire.
    Event(Event),
    /// A frame has been cut.
    Screen(Screen),
    /// A form has been answered.
    Form(Form),
    /// A line has been entered.
    Typed(TypedLine),
    /// A line of the transcript is complete.
    Transcript(TranscriptLine),
    /// A rule has been broken, or something could not be read.
    Finding(Finding),
}
