//! DET's rules.

mod det;
mod discipline;
mod input;

pub use det::{DetChecks, Standing};
pub use discipline::conflicting_options;
pub(super) use input::judge_input;
