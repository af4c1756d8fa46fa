//! The state machines of `replay` and `serve`. They have no socket and no clock.
//!
//! `ScriptLoader` makes a `Script` of a session, and for `replay`, `prepare` shortens and edits it by its steps.
//! The `Engine` goes through a `Script`. It sends one side's events, has the negotiator answer the
//! peer's negotiation, and asks a judge whether the peer has come to each recorded point.

mod alignment;
mod compare;
mod edit;
mod engine;
mod expected;
mod form_reader;
mod input_judge;
mod input_units;
mod inputs;
mod judge;
mod learn;
mod loader;
mod loops;
mod masks;
mod negotiator;
mod options;
mod passage;
mod pauses;
mod prepare;
mod presets;
mod proposals;
mod recorded_negotiation;
mod rewrite;
mod rules;
mod screen_history;
mod screen_judge;
mod script;
mod shorten;
mod values;
mod verdict;
mod wire;

pub use compare::{Region, Tolerance};
pub use edit::{Setting, UnmatchedSetting};
pub use engine::Engine;
pub use form_reader::FormReader;
pub use learn::{LearnedRule, rule_for};
pub use loader::ScriptLoader;
pub use masks::{OR_REVEAL, has_masked_output};
pub use options::{Pacing, PlayOptions};
pub use prepare::{Changes, Prepared, prepare};
pub use rules::Rules;
pub use script::Script;
pub use verdict::{DiffLine, Difference, Outcome, RowPair, Verdict};
