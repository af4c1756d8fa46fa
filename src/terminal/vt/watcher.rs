//! What the screen tells its owner in the middle of a write.

use std::fmt;

use crate::base::Time;
use crate::screen::Picture;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    /// The screen is about to be cleared, or swapped for the other one.
    Clear,
    /// A row that has been in no picture is about to scroll away.
    Scroll,
    /// The screen is about to shrink.
    Resize,
}

pub trait Watcher {
    fn wants_pictures(&self) -> bool;
    fn wants_lines(&self) -> bool;
    /// `before` is `None` if nothing has changed since the last picture, or none are wanted.
    fn losing(&mut self, loss: Loss, before: Option<Picture>);
    /// Takes the rows that scroll away, if they are wanted.
    fn scrollback(&mut self) -> Option<&mut Vec<String>>;
    /// A finished line of the transcript.
    fn line(&mut self, time: Time, text: &str);
    /// On something that happened beside the screen.
    fn remark(&mut self, text: String);
    /// What is shown lacks something, for want of room.
    fn limit_reached(&mut self, message: fmt::Arguments<'_>);
}
