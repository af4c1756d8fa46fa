//! Keeps track of hidden fields that input may still be on its way from.

use std::time::Duration;

use super::screen::BlockScreen;
use crate::base::Time;

/// The hidden input fields that the user has been offered since the last input. A password that was
/// typed into one may cross the write that takes it away, and seem to be for a visible field.
#[derive(Clone, Default)]
pub struct OfferedFields(Vec<Offered>);

#[derive(Clone, Copy)]
struct Offered {
    start: usize,
    since: Time,
    withdrawn: Option<Time>,
}

impl OfferedFields {
    /// No input is on its way for longer.
    const CROSSING: Duration = Duration::from_secs(5);
    /// z/VM hides its input field for an instant after each command, too short to type in.
    const TYPING: Duration = Duration::from_secs(1);
    const MOST: usize = 64;

    pub fn note_erasure(&mut self, now: Time) {
        for offered in &mut self.0 {
            offered.withdrawn.get_or_insert(now);
        }
    }

    /// A write has ended with the keyboard free.
    pub fn review(&mut self, screen: &impl BlockScreen, now: Time) {
        let fields = screen.form_fields();
        let hidden = fields.filter(|field| field.is_hidden() && field.takes_input());
        let hidden: Vec<_> = hidden.take(Self::MOST).collect();
        self.0.retain_mut(|offered| match offered.withdrawn {
            Some(time) => now.since(time) < Self::CROSSING,
            None if hidden.iter().any(|field| field.start() == offered.start) => true,
            None => {
                offered.withdrawn = Some(now);
                now.since(offered.since) >= Self::TYPING
            }
        });
        for field in hidden {
            let is_known =
                |offered: &Offered| offered.start == field.start() && offered.withdrawn.is_none();
            if !self.0.iter().any(is_known) {
                self.0.push(Offered {
                    start: field.start(),
                    since: now,
                    withdrawn: None,
                });
            }
        }
        self.0.drain(..self.0.len().saturating_sub(2 * Self::MOST));
    }

    pub fn may_have_crossed(&self, start: usize, now: Time) -> bool {
        let is_recent = |time: Time| now.since(time) < Self::CROSSING;
        self.0
            .iter()
            .any(|offered| offered.start == start && offered.withdrawn.is_none_or(is_recent))
    }
}
