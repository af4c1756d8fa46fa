//! What the host has shown between two lines, as far as that bears on a login.

use super::prompt::Prompt;
use crate::base::Both;

/// It is read off a screen that has the secrets on it.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    /// Those with text, trimmed and from the top. Empty where no login can be under way.
    pub rows: Vec<String>,
    /// If so, the rows are all that is on the screen, and not only what is new.
    pub is_full_screen: bool,
    /// One at which the host waited, although no line was typed there.
    pub prompt: Option<Prompt>,
    /// Whether the capture missed bytes of either side.
    pub has_gap: Both<bool>,
}
