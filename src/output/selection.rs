//! Which frames the user has chosen.

use std::ops::RangeInclusive;

use super::moment::GivenTime;
use crate::base::Time;
use crate::screen::{Frame, Search};
use crate::sink::Frames;

/// Each choice applies within a session.
#[derive(Clone, Default)]
pub struct Selection {
    numbers: Option<RangeInclusive<u64>>,
    pub only_last: bool,
    at: Option<GivenTime>,
    text: Option<Search>,
    /// Of the first session. `at` may be counted from it.
    start: Time,
}

impl Selection {
    pub fn new(
        numbers: Option<RangeInclusive<u64>>,
        only_last: bool,
        at: Option<GivenTime>,
        text: Option<String>,
    ) -> Selection {
        Selection {
            numbers,
            only_last,
            at,
            text: text.as_deref().map(Search::new),
            start: Time::default(),
        }
    }

    /// Takes the time of `Sink::begin`.
    pub fn begin(&mut self, time: Time) {
        self.start = time;
    }

    pub fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        Vec::from_iter(self.at.map(|moment| ("--at", moment)))
    }

    /// Whether only the last of the frames that it admits is wanted.
    pub fn picks_last(&self) -> bool {
        self.only_last || self.at.is_some()
    }

    /// Whether there may be frames that it does not admit.
    fn is_narrowed(&self) -> bool {
        self.numbers.is_some() || self.at.is_some() || self.text.is_some()
    }

    /// The frames that must be seen to find the last one that it admits.
    pub fn frames_to_find_last(&self) -> Frames {
        if self.is_narrowed() {
            Frames::All
        } else {
            Frames::Last
        }
    }

    pub fn admits(&self, frame: &Frame) -> bool {
        if let Some(numbers) = &self.numbers
            && !numbers.contains(&frame.number)
        {
            return false;
        }
        if let Some(at) = self.at
            && frame.at.time > at.resolve(self.start)
        {
            return false;
        }
        self.text.as_ref().is_none_or(|text| text.is_in(frame))
    }
}
