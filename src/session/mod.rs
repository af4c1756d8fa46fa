//! One conversation: its events, which screen is live, its frames, forms, findings and secrets.

mod block_mode;
pub mod check;
mod context;
mod conversation;
mod decoder;
mod det_mode;
mod event;
mod film;
mod form;
mod hold;
mod macro_talks;
mod passwords;
mod prompts;
mod response;
mod sink;
mod sizing;
mod table;
mod vt_mode;

pub use check::{Finding, Rule, Severity};
pub use context::{Notes, Place};
pub use conversation::Conversation;
pub use decoder::{Decoder, Listener};
pub use event::{Event, Head, OwnedEvent};
pub use film::{Cause, Frame};
pub use form::{Form, Value};
pub use hold::MASK;
pub use sink::{Frames, Needs, Secrets, SessionStart, Settings, Sink, Summary};
pub use table::Sessions;
