//! Cuts frames, and leaves out those that show nothing new.

use std::fmt;

use super::context::Context;
use super::sink::Frames;
use crate::base::{Stamp, limits};
use crate::screen::{DetScreen, Picture};

/// Why a frame was cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    GoAhead,
    Response,
    Erase,
    Output,
    Pause,
    Scroll,
    Switch,
    Resize,
    End,
}

impl Cause {
    pub fn name(self) -> &'static str {
        [
            "go-ahead", "response", "erase", "output", "pause", "scroll", "switch", "resize", "end",
        ][self as usize]
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Cause::GoAhead => "at go-ahead",
            Cause::Response => "after the response",
            Cause::Erase => "before an erase",
            Cause::Output => "after output",
            Cause::Pause => "at a pause",
            Cause::Scroll => "before scrolling",
            Cause::Switch => "before DET goes on or off",
            Cause::Resize => "before a resize",
            Cause::End => "at the end",
        })
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub session: u64,
    /// From 1.
    pub number: u64,
    /// When the screen came to look like this.
    pub at: Stamp,
    /// The index of the event that made it so.
    pub event: u64,
    pub cause: Cause,
    /// Whether bytes that could have drawn on it were not captured.
    pub may_be_incomplete: bool,
    pub messages: Vec<String>,
    pub picture: Picture,
}

#[derive(Clone, Default)]
pub struct Film {
    pub count: u64,
    pub may_be_incomplete: bool,
    changed: (Stamp, u64),
    messages: Vec<String>,
    message_bytes: usize,
    last: Option<Box<Frame>>,
    /// The last frame's screen, if it was DET. Its picture is only made when someone wants it.
    last_det: Option<DetScreen>,
}

impl Film {
    #[inline]
    pub fn touch(&mut self, context: &Context<'_>) {
        self.changed = (context.head.at, context.head.index);
    }

    pub fn message(&mut self, text: String, context: &Context<'_>) {
        if context.needs.frames != Frames::None && self.message_bytes < limits::TEXT_BYTES {
            self.message_bytes += text.len() + size_of::<String>();
            self.messages.push(text);
            self.touch(context);
        }
    }

    /// Those that the next frame will carry.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    pub fn cut_det(&mut self, screen: &DetScreen, cause: Cause, context: &mut Context<'_>) {
        if context.needs.frames == Frames::None {
            return;
        }
        let is_old = |last: &DetScreen| {
            last.looks_like(screen) && (cause != Cause::GoAhead || last.cursor() == screen.cursor())
        };
        let is_new = || {
            !self.last_det.as_ref().is_some_and(is_old)
                && (cause == Cause::GoAhead || !screen.is_blank())
        };
        if cause == Cause::Response || !self.messages.is_empty() || is_new() {
            self.last_det.get_or_insert_default().clone_from(screen);
            let picture = if context.needs.frames == Frames::All {
                screen.picture(context.reveal)
            } else {
                Picture::default()
            };
            self.add(picture, cause, context);
        }
    }

    pub fn cut_vt(&mut self, picture: Picture, cause: Cause, context: &mut Context<'_>) {
        let is_old = self.last_det.is_none()
            && self
                .last
                .as_ref()
                .is_some_and(|last| last.picture.looks_like(&picture));
        // A revealed password waits for the next frame, so that `--reveal` does not change the numbering.
        if !(is_old || picture.is_blank()) || (cause == Cause::End && !self.messages.is_empty()) {
            self.last_det = None;
            self.add(picture, cause, context);
        }
    }

    fn add(&mut self, picture: Picture, cause: Cause, context: &mut Context<'_>) {
        (self.count, self.message_bytes) = (self.count + 1, 0);
        let ((at, event), messages) = (self.changed, std::mem::take(&mut self.messages));
        let (session, may_be_incomplete) = (context.head.session, self.may_be_incomplete);
        let frame = Frame {
            session,
            number: self.count,
            at,
            event,
            cause,
            may_be_incomplete,
            messages,
            picture,
        };
        if context.needs.frames == Frames::All {
            context.sink.frame(&frame);
        }
        match &mut self.last {
            Some(last) => **last = frame,
            None => self.last = Some(Box::new(frame)),
        }
    }

    pub fn finish(&mut self, context: &mut Context<'_>) {
        if let (Frames::Last, Some(mut frame)) = (context.needs.frames, self.last.take()) {
            if let Some(screen) = &self.last_det {
                frame.picture = screen.picture(context.reveal);
            }
            context.sink.frame(&frame);
        }
    }

    pub fn forget_last(&mut self) {
        (self.last, self.last_det) = (None, None);
    }

    pub fn footprint(&self) -> usize {
        self.message_bytes
            + self
                .last
                .as_ref()
                .map_or(0, |last| last.picture.footprint())
            + self.last_det.as_ref().map_or(0, DetScreen::footprint)
    }
}
