//! Reads the transcript's lines off the screen, each as the cursor leaves it.

use std::ops::Range;

use super::emulator::{Effect, Emulator, Switch};
use super::watcher::Watcher;
use crate::base::limits;

#[derive(Clone, Default)]
pub struct Transcript {
    /// The start of a long line, which has scrolled away before the line's end.
    line_start: String,
}

impl Transcript {
    pub fn note_writing(&mut self) {}

    pub fn foresee(&mut self, effect: &Effect, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        match effect {
            Effect::LineFeed { .. } if !emulator.is_alternate() => {
                watcher.line(&self.take_line(emulator))
            }
            Effect::Scroll { departing } => self.keep_start(departing.clone(), emulator, watcher),
            Effect::Clear | Effect::Swap(_) => self.finish(emulator, watcher),
            _ => {}
        }
        if *effect == Effect::Swap(Switch::Set) {
            watcher.line("[a full-screen program runs]");
        }
    }

    fn keep_start(
        &mut self,
        departing: Range<usize>,
        emulator: &Emulator,
        watcher: &mut dyn Watcher,
    ) {
        if departing == (0..1) && emulator.line_around(emulator.cursor().y).start == 0 {
            emulator.push_text(departing, &mut self.line_start);
        }
        if self.line_start.len() > limits::TEXT_BYTES {
            watcher.line(&std::mem::take(&mut self.line_start));
        }
    }

    pub fn finish(&mut self, emulator: &mut Emulator, watcher: &mut dyn Watcher) {
        let line = self.take_line(emulator);
        if !line.is_empty() && !emulator.is_alternate() {
            watcher.line(&line);
        }
    }

    fn take_line(&mut self, emulator: &Emulator) -> String {
        let mut line = std::mem::take(&mut self.line_start);
        emulator.push_text(emulator.line_around(emulator.cursor().y), &mut line);
        line.trim_end_matches(' ').into()
    }

    pub fn footprint(&self) -> usize {
        self.line_start.capacity()
    }
}
