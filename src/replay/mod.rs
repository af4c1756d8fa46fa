//! Replay, serve and proxy: state machines, with a thin socket layer.

mod compare;
mod edit;
mod engine;
mod input_judge;
mod inputs;
mod link;
mod negotiator;
mod play;
mod proxy;
mod recorder;
mod screen_judge;
mod script;
mod verdict;

pub use compare::{Region, Tolerance};
pub use edit::{Edited, Setting, apply_settings};
pub use engine::{Pacing, Rules};
pub use link::{Link, accept_until};
pub use play::play;
pub use proxy::{Proxy, relay};
pub use recorder::Recorder;
pub use script::{Script, ScriptLoader};
pub use verdict::{Difference, Outcome, Verdict};
