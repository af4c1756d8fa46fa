//! Follows the cursor from line to line, in the middle of a write.

use crate::emulator::{Effect, Emulator};

/// How far the line that Enter has ended has been drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Unwanted,
    Awaited,
    /// Output has come, which has left the cursor in the line.
    Answered,
    /// The cursor has left it, and it read so.
    Reached(String),
}

#[derive(Clone, Debug, Default)]
pub struct LineWatch {
    pub end: LineEnd,
    /// How often the cursor has been put on another line by address, or the screen cleared.
    pub jumps: u64,
}

impl LineWatch {
    pub fn before(&mut self, effect: &Effect, emulator: &Emulator) {
        let y = emulator.cursor().y;
        match effect {
            Effect::LineFeed { .. } | Effect::Scroll { .. } => self.leave(y, emulator),
            Effect::Clear | Effect::Swap(_) => {
                self.jumps += 1;
                self.leave(y, emulator);
            }
            _ if self.end == LineEnd::Awaited => self.end = LineEnd::Answered,
            _ => {}
        }
    }

    /// The cursor was in this row.
    pub fn after_jump(&mut self, y: usize, emulator: &Emulator) {
        if !emulator.line_around(y).contains(&emulator.cursor().y) {
            self.jumps += 1;
            self.leave(y, emulator);
        }
    }

    fn leave(&mut self, y: usize, emulator: &Emulator) {
        if matches!(self.end, LineEnd::Awaited | LineEnd::Answered) {
            let mut line = String::new();
            emulator.push_text(emulator.line_around(y), &mut line);
            // A line that was typed while a pager left comes after that one's erased prompt.
            if !line.trim().is_empty() {
                self.end = LineEnd::Reached(line);
            }
        }
    }
}
