//! One conversation: its events, which screen is live, its frames, forms, findings and secrets.

mod check;
mod context;
mod conversation;
mod det_mode;
mod film;
mod form;
mod hold;
mod passwords;
mod prompts;
mod response;
mod sink;
mod sizing;
mod table;
mod vt_mode;

pub use context::Notes;
pub use conversation::Conversation;
pub use film::{Cause, Frame};
pub use form::{Form, Value};
pub use hold::MASK;
pub use sink::{Frames, Needs, Secrets, Sink, Summary};
pub use table::Sessions;
