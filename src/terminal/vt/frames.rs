//! Picks the frames that a person would flip through: not one a keystroke, and no output lost.

use std::fmt;

use super::screen::VtScreen;
use super::watcher::{Loss, Watcher};
use crate::base::Time;
use crate::base::ascii::ESC;
use crate::check::Rule;
use crate::screen::{Cause, PAUSE, Picture};
use crate::sink::Frames;
use crate::terminal::context::Context;

const BACKSPACE: u8 = 0x08;

#[derive(Clone, Default)]
pub struct FrameCutter {
    last_drawing: Time,
    /// Whether the latest key was text that has not been entered yet.
    is_typing: bool,
    /// Whether the latest drawing did no more than echo a key.
    was_echo: bool,
    /// Whether a line has been entered, and no key has come since its answer began.
    is_entered: bool,
    printed_since_key: usize,
    /// The number of the latest frame of this screen.
    latest_frame: Option<u64>,
}

impl FrameCutter {
    pub fn note_drawing(&mut self, context: &mut Context<'_>) {
        self.last_drawing = context.head.at.time;
        context.screen_changed();
    }

    pub fn note_echo(&mut self, is_echo: bool) {
        self.was_echo = is_echo;
    }

    pub fn note_output(&mut self, printed: usize) {
        self.printed_since_key += printed;
    }

    /// A key shows that the user has read the answer to the line before.
    pub fn before_keys(&mut self, screen: &mut VtScreen, context: &mut Context<'_>) {
        let is_answered = self.is_entered && self.printed_since_key > 0;
        if is_answered || self.has_printed_much(screen) {
            self.cut(screen, Cause::Output, context);
        }
        self.pass_time(context.head.at.time, screen, context);
    }

    pub fn note_keys(&mut self, keys: &[u8], has_enter: bool) {
        let awaits_answer = self.is_entered && self.printed_since_key == 0;
        self.is_entered = has_enter || awaits_answer;
        self.is_typing = !keys.contains(&ESC) && matches!(keys.last(), Some(&(BACKSPACE | b' '..)));
        self.printed_since_key = 0;
    }

    /// A pause ends a frame, unless the user is only hesitating in the middle of a line.
    pub fn pass_time(&mut self, now: Time, screen: &mut VtScreen, context: &mut Context<'_>) {
        let is_in_line = self.is_typing && self.was_echo && !self.has_printed_much(screen);
        if now.since(self.last_drawing) >= PAUSE && !is_in_line {
            self.cut(screen, Cause::Pause, context);
        }
    }

    /// Whether the output has stopped for a while, and no key waits for its answer.
    pub fn has_paused(&self, now: Time) -> bool {
        now.since(self.last_drawing) >= PAUSE && self.printed_since_key > 0
    }

    /// More than the echo of a key.
    fn has_printed_much(&self, screen: &VtScreen) -> bool {
        self.printed_since_key >= screen.size().width.into()
    }

    pub fn cut(&mut self, screen: &mut VtScreen, cause: Cause, context: &mut Context<'_>) {
        if context.needs().frames == Frames::None {
            return;
        }
        if let Some(picture) = screen.take_picture() {
            self.add_if_new(picture, cause, context);
        } else if !context.frames().messages().is_empty() {
            self.add_if_new(screen.picture(), cause, context);
        }
    }

    fn add_if_new(&mut self, picture: Picture, cause: Cause, context: &mut Context<'_>) {
        let latest = self
            .latest_frame
            .and_then(|number| context.frames().latest_if(number));
        let is_old = latest.is_some_and(|frame| frame.picture.looks_like(&picture));
        let is_new = !is_old && !picture.is_blank();
        // A revealed password waits for the next frame, so that `--reveal` does not change the
        // numbering. At the end there is no next.
        if is_new || (cause == Cause::End && !context.frames().messages().is_empty()) {
            self.latest_frame = Some(context.add_frame(picture, cause));
        }
    }

    pub fn watcher<'a>(&'a mut self, context: &'a mut Context<'_>) -> impl Watcher {
        LossWatcher {
            cutter: self,
            context,
        }
    }
}

/// Cuts a frame before text that has been in none is lost.
struct LossWatcher<'a, 'b> {
    cutter: &'a mut FrameCutter,
    context: &'a mut Context<'b>,
}

impl Watcher for LossWatcher<'_, '_> {
    fn wants_pictures(&self) -> bool {
        self.context.needs().frames != Frames::None
    }

    fn wants_lines(&self) -> bool {
        self.context.needs().transcript
    }

    fn losing(&mut self, loss: Loss, before: Option<Picture>) {
        match loss {
            Loss::Clear => {
                if let Some(picture) = before {
                    self.cutter.add_if_new(picture, Cause::Erase, self.context);
                }
                // What a gap may have kept off the screen is cleared too.
                self.context.frames().note_erasure();
            }
            Loss::Resize => {
                if let Some(picture) = before {
                    self.cutter.add_if_new(picture, Cause::Resize, self.context);
                }
            }
            Loss::Scroll => {
                if let Some(picture) = before {
                    self.context.screen_changed();
                    self.cutter.add_if_new(picture, Cause::Scroll, self.context);
                }
            }
        }
    }

    fn scrollback(&mut self) -> Option<&mut Vec<String>> {
        self.context.scrollback()
    }

    fn line(&mut self, time: Time, text: &str) {
        self.context.add_line(time, text);
    }

    fn remark(&mut self, text: String) {
        self.context.add_remark(text);
    }

    fn limit_reached(&mut self, message: fmt::Arguments<'_>) {
        self.context.report(Rule::LimitReached, message);
    }
}
