//! The state machines of `replay` and `serve`. They have no socket and no clock.
//!
//! `ScriptLoader` makes a `Script` of a session. For `replay`, `Testable` shortens it, and with the
//! user's settings it becomes `Prepared`. The `Engine` goes through a `Script`. It sends one side's
//! events, has the negotiator answer the peer's negotiation, and asks a judge whether the peer has
//! come to each recorded point.
//!
//! | Files | Their part |
//! |---|---|
//! | `loader`, `script`, `shorten`, `masks`, `masked_places`, `prepare` | from a session to a test |
//! | `inputs`, `setting`, `setting_files`, `edit`, `plan`, `rewrite` | what is entered, and the user's new values |
//! | `survey`, `substitutions`, `expectation`, `words` | where the server must show those |
//! | `client`, `readiness`, `placing`, `carry` | taking each step on the live screen |
//! | `screen_judge`, `expected`, `screen_history`, `passage`, `messages` | following the live server |
//! | `compare`, `looks`, `view`, `alignment`, `tolerance`, `rules` | comparing two screens |
//! | `verdict`, `description`, `stopwatch` | what is reported |
//! | `learn`, `row_pattern`, `values` | making rules of what varies |
//! | `input_judge`, `input_units`, `form_reader` | following a live client |
//! | `speaker`, `link`, `wire` | one end of a live connection, which `stand_in` has too |
//! | `negotiator`, `recorded_negotiation`, `proposals`, `loops` | negotiating as recorded |

mod alignment;
mod carry;
mod client;
mod compare;
mod description;
mod edit;
mod engine;
mod expectation;
mod expected;
mod form_reader;
mod input_judge;
mod input_units;
mod inputs;
mod judge;
mod learn;
mod link;
mod loader;
mod looks;
mod loops;
mod masked_places;
mod masks;
mod messages;
mod negotiator;
mod options;
mod passage;
mod pauses;
mod placing;
mod plan;
mod prepare;
mod proposals;
mod readiness;
mod recorded_negotiation;
mod rewrite;
mod row_pattern;
mod rules;
mod screen_history;
mod screen_judge;
mod script;
mod setting;
mod setting_files;
mod shorten;
mod speaker;
mod stopwatch;
mod substitutions;
mod survey;
mod tolerance;
mod values;
mod verdict;
mod view;
mod wire;
mod words;

pub use description::StepDescription;
pub use engine::Engine;
pub use form_reader::FormReader;
pub use inputs::is_prompt_named;
pub use learn::{LearnedRule, learn, needs_second_run};
pub use link::{Chunk, Link};
pub use loader::ScriptLoader;
pub use masked_places::MaskedPlaces;
pub use masks::{OR_REVEAL, has_masked_output, has_secrets_in_clear};
pub use options::{Pacing, PlayOptions};
pub use prepare::{Extent, Prepared, Testable};
pub use rules::{RULES_EXTENSION, RuledTest, Rules, Scope};
pub use script::{Ending, Script, is_content_from};
pub use setting::{Setting, SettingRole};
pub use setting_files::{DataRow, SETTINGS_EXTENSION, read_table, settings_beside, variable};
pub use speaker::Speaker;
pub use tolerance::{Region, Tolerance};
pub use verdict::{Carried, DiffLine, Difference, Outcome, RowPair, TimedStep, Verdict};
