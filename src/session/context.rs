//! What the parts of a conversation share while they handle one event.

use std::fmt;
use std::ops::Range;

use super::check::{Finding, Rule};
use super::event::Head;
use super::sink::{Needs, Secrets, Sink};
use crate::base::Side;

/// Some bytes in the body of one of a session's events.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub event: u64,
    pub bytes: Range<usize>,
}

/// What was found out while handling an event. It is handed on after the event itself.
#[derive(Debug, Default)]
pub struct Notes {
    pub findings: Vec<Finding>,
    pub secrets: Vec<Place>,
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
        if self.needs.findings || rule.affects_reading() {
            self.notes.findings.push(Finding {
                from: Some(side),
                ..Finding::new(self.head, rule, message)
            });
        }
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
            add_place(&mut self.notes.secrets, place);
        }
    }
}

/// Joins `place` to the last one where they touch.
pub fn add_place(places: &mut Vec<Place>, place: Place) {
    match places.last_mut() {
        Some(last)
            if last.event == place.event
                && (last.bytes.start..=last.bytes.end).contains(&place.bytes.start) =>
        {
            last.bytes.end = last.bytes.end.max(place.bytes.end);
        }
        _ => places.push(place),
    }
}
