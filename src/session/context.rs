//! What the parts of a conversation share while they handle one event.

use std::fmt;
use std::ops::Range;

use super::sink::{Needs, Secrets, Sink};
use crate::base::Side;
use crate::check::Rule;
use crate::event::Head;

use crate::check::Reporter;
use crate::event::Place;

/// What was found out while handling an event. It is handed on after the event itself.
#[derive(Debug)]
pub struct Notes {
    pub reporter: Reporter,
    pub secrets: Vec<Place>,
}

impl Default for Notes {
    fn default() -> Notes {
        Notes {
            reporter: Reporter::new(false),
            secrets: Vec::new(),
        }
    }
}

pub struct Context<'a> {
    pub head: &'a Head,
    pub needs: Needs,
    pub reveal: bool,
    pub notes: &'a mut Notes,
    pub sink: &'a mut dyn Sink,
}

impl Context<'_> {
    /// Blames the sender of the event.
    #[inline]
    pub fn report(&mut self, rule: Rule, message: fmt::Arguments<'_>) {
        self.report_on(self.head.from, rule, message);
    }

    #[cold]
    pub fn report_on(&mut self, side: Side, rule: Rule, message: fmt::Arguments<'_>) {
        self.notes
            .reporter
            .report_on(side, self.head, rule, message);
    }

    #[inline]
    pub fn tracks_secrets(&self) -> bool {
        self.needs.secrets != Secrets::Ignore
    }

    pub fn place(&self, bytes: Range<usize>) -> Place {
        Place {
            event: self.head.index,
            bytes,
        }
    }

    pub fn mark_secret(&mut self, bytes: Range<usize>) {
        if self.tracks_secrets() {
            let place = self.place(bytes);
            place.add_to(&mut self.notes.secrets);
        }
    }
}
