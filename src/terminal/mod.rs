//! The kinds of terminal, one to a folder, behind the `Terminal` trait.
//!
//! Each folder has its terminal's screen, its frame cutting, its responses and its rules. The files
//! beside this one are what they share. `docs/architecture.md` says how to add a terminal.

mod block;
mod context;
pub mod det;
mod form_frames;
mod form_transcript;
mod frames;
mod interactive;
mod interface;
mod steps;
pub mod tn3270;
pub mod tn5250;
mod visiting;
mod visits;
pub mod vt;

pub use context::{Context, SessionState};
pub use interactive::{FormStatus, Interactive, Key, Refusal, Setup};
pub use interface::{FormTerminal, Takeover, Terminal};
pub use visiting::prompt_in;
pub use visits::{key_of, name_of_key};
