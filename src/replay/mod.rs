//! The state machines of `replay` and `serve`. They have no socket and no clock.
//!
//! The `Engine` goes through a `Script`. It sends one side's events, has the negotiator answer the
//! peer's negotiation, and asks a judge whether the peer has come to each recorded point.

mod compare;
mod edit;
mod engine;
mod expected;
mod input_judge;
mod inputs;
mod judge;
mod negotiator;
mod options;
mod recorded_negotiation;
mod rewrite;
mod screen_history;
mod screen_judge;
mod script;
mod verdict;
mod wire;

pub use compare::{Region, Tolerance};
pub use edit::{Edited, Setting, apply_settings};
pub use engine::Engine;
pub use options::{Pacing, PlayOptions};
pub use script::{Script, ScriptLoader};
pub use verdict::{Difference, Outcome, Verdict};
