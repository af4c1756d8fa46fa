//! How much of a session the capture holds.

use crate::base::{Both, Side};
use crate::event::Event;
use crate::wire::telnet::TokenKind;

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    is_from_start: bool,
    has_gap: bool,
    has_close: bool,
    is_heard: Both<bool>,
}

impl Coverage {
    pub fn new(is_from_start: bool) -> Coverage {
        Coverage {
            is_from_start,
            has_gap: false,
            has_close: false,
            is_heard: Both::default(),
        }
    }

    pub fn is_from_start(self) -> bool {
        self.is_from_start
    }

    pub fn has_heard(self, side: Side) -> bool {
        self.is_heard[side]
    }

    /// Through a late start or a gap.
    pub fn has_missed_bytes(self) -> bool {
        !self.is_from_start || self.has_gap
    }

    /// Whether bytes were missed, or a whole direction may be.
    pub fn is_partial(self) -> bool {
        self.has_missed_bytes() || !self.has_heard(Side::Client) || !self.has_heard(Side::Server)
    }

    pub fn note_gap(&mut self) {
        self.has_gap = true;
    }

    /// Whether the connection was seen to be closed, so that nothing was cut off the end.
    pub fn has_close(self) -> bool {
        self.has_close
    }

    pub fn note_close(&mut self) {
        self.has_close = true;
    }

    pub fn hear(&mut self, event: &Event<'_>) {
        if !matches!(event.token.kind, TokenKind::Gap(_)) {
            self.is_heard[event.head.from] = true;
        }
    }
}
