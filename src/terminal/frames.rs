//! Numbers a session's frames, and keeps what the next one needs. The terminals say when to cut.

use crate::base::{Side, Stamp, Time, limits};
use crate::event::Head;
use crate::screen::{Cause, Frame, Picture};

#[derive(Clone, Default)]
pub struct FrameLog {
    count: u64,
    /// Whether bytes that could have drawn on the present screen were not captured.
    may_be_incomplete: bool,
    /// When the screen last changed, and by which event.
    changed_at: Stamp,
    changed_by: u64,
    /// Whether the host has drawn since the latest frame.
    has_unframed_output: bool,
    answered: u64,
    messages: Vec<String>,
    message_bytes: usize,
    latest: Option<Box<Frame>>,
}

impl FrameLog {
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn note_change(&mut self, head: &Head) {
        self.changed_at = head.at;
        self.changed_by = head.index;
        self.has_unframed_output |= head.from == Side::Server;
    }

    /// The number of the frame with the form that the latest response was for. That is the one
    /// before it, unless the host had drawn more since.
    pub(super) fn answered(&self) -> u64 {
        self.answered
    }

    /// The number of the latest frame if its cursor stands at this prompt, and else of the next.
    pub(super) fn with_prompt(&self, prompt: &str) -> u64 {
        let has_prompt = |picture: &Picture| picture.line(picture.cursor.y).contains(prompt);
        let is_latest = self
            .latest
            .as_ref()
            .is_some_and(|frame| has_prompt(&frame.picture));
        self.count + u64::from(!is_latest)
    }

    pub(super) fn latest_cause(&self) -> Option<Cause> {
        Some(self.latest.as_ref()?.cause)
    }

    /// When the screen last changed, and by which event.
    pub(super) fn latest_change(&self) -> (Time, u64) {
        (self.changed_at.time, self.changed_by)
    }

    /// Bytes that could have drawn on the screen were not captured.
    pub fn note_loss(&mut self) {
        self.may_be_incomplete = true;
    }

    /// Whatever was lost is gone from the real screen too.
    pub fn note_erasure(&mut self) {
        self.may_be_incomplete = false;
    }

    pub fn may_be_incomplete(&self) -> bool {
        self.may_be_incomplete
    }

    /// Those that the next frame will carry.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    pub(super) fn has_room_for_messages(&self) -> bool {
        self.message_bytes < limits::TEXT_BYTES
    }

    pub(super) fn add_message(&mut self, text: String, head: &Head) {
        self.message_bytes += text.len() + size_of::<String>();
        self.messages.push(text);
        self.note_change(head);
    }

    pub fn take_messages(&mut self) -> Vec<String> {
        self.message_bytes = 0;
        std::mem::take(&mut self.messages)
    }

    pub(super) fn add(&mut self, session: u64, picture: Picture, cause: Cause) -> &mut Frame {
        if cause.is_input() {
            self.answered = self.count + u64::from(self.has_unframed_output || self.count == 0);
        }
        self.has_unframed_output = false;
        self.count += 1;
        let frame = Frame {
            session,
            number: self.count,
            at: self.changed_at,
            event: self.changed_by,
            cause,
            may_be_incomplete: self.may_be_incomplete,
            messages: self.take_messages(),
            picture,
        };
        match &mut self.latest {
            Some(latest) => {
                **latest = frame;
                latest
            }
            none => none.insert(Box::new(frame)),
        }
    }

    /// The frame with this number, if it is still the latest.
    pub fn latest_if(&mut self, number: u64) -> Option<&mut Frame> {
        self.latest
            .as_deref_mut()
            .filter(|frame| frame.number == number)
    }

    pub(super) fn take_latest(&mut self) -> Option<Box<Frame>> {
        self.latest.take()
    }

    pub fn footprint(&self) -> usize {
        match &self.latest {
            Some(frame) => self.message_bytes + frame.picture.footprint(),
            None => self.message_bytes,
        }
    }
}
