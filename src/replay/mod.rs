//! The state machines of `replay` and `serve`. They have no socket and no clock.

mod compare;
mod edit;
mod engine;
mod input_judge;
mod inputs;
mod negotiator;
mod screen_judge;
mod script;
mod verdict;

pub use compare::{Region, Tolerance};
pub use edit::{Edited, Setting, apply_settings};
pub use engine::{Engine, Pacing, Rules};
pub use script::{Script, ScriptLoader};
pub use verdict::{Difference, Outcome, Verdict};
