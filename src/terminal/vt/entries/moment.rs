//! What the screen showed as each key was typed.

use crate::base::is_pager_prompt;

/// The cursor's line as a key was typed.
#[derive(Clone, Debug)]
pub struct Moment {
    pub event: u64,
    pub before_cursor: String,
    pub after_cursor: String,
    /// The row above, if nothing stands before the cursor.
    pub above: String,
    pub is_alternate: bool,
    /// How often the cursor had been put on another line.
    pub jumps: u64,
    /// If the key was Enter, the line as the server's answer left it.
    pub final_line: Option<String>,
}

impl Moment {
    pub fn line(&self) -> String {
        format!("{}{}", self.before_cursor, self.after_cursor)
    }

    pub fn is_at_pager(&self) -> bool {
        is_pager_prompt(self.before_cursor.trim_end())
    }

    pub fn footprint(&self) -> usize {
        size_of::<Moment>() + self.before_cursor.len() + self.after_cursor.len() + self.above.len()
    }
}

/// The moments since the Enter before, up to a line's own.
#[derive(Clone, Copy, Default)]
pub struct Moments<'a> {
    pub all: &'a [Moment],
    /// The index of that of the line's first key. Those before it are of keys that were taken for
    /// an abandoned line, or for a pager's.
    pub first: usize,
}
