//! Steps by frames, events, sessions, fields and findings. A negative `by` steps backwards.

use std::io;

use super::app::App;
use super::position::{SessionPosition, StepDirection};
use super::session_list::listed;
use super::stored_session::StoredSession;

/// An event of any session. They are ordered by session first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct EventId {
    session_index: usize,
    event_index: u64,
}

impl App {
    pub fn step_frames(&mut self, by: i64) -> io::Result<()> {
        // From between two frames, reaching either of them is the first step.
        let number = if by > 0 {
            self.next_frame().saturating_add_signed(by - 1)
        } else {
            self.previous_frame().saturating_add_signed(by + 1)
        };
        self.go_to(SessionPosition::Frame(number))
    }

    pub fn step_events(&mut self, by: i64) -> io::Result<()> {
        let index = self.snapshot.event_index.saturating_add_signed(by);
        self.go_to(SessionPosition::Event(index))
    }

    /// Among those that are listed. From one that is not, the next that is counts as a step.
    pub fn step_sessions(&mut self, by: isize) -> io::Result<()> {
        let listed = listed(&self.store.lock().sessions, &self.session_filter);
        let place = match listed.binary_search(&self.session_index) {
            Err(next) if by > 0 => next.saturating_add_signed(by - 1),
            Ok(place) | Err(place) => place.saturating_add_signed(by),
        };
        let Some(&session_index) = listed.get(place).or(listed.last()) else {
            return Ok(());
        };
        if session_index == self.session_index {
            return Ok(());
        }
        self.go_to_session(session_index, SessionPosition::FIRST_FRAME)
    }

    /// The first field follows the last.
    pub fn step_fields(&mut self, direction: StepDirection) {
        let count = self.snapshot.picture.fields.len();
        if count == 0 {
            self.notice = Some("This screen has no fields".into());
            return;
        }
        let index = match (self.field_index, direction) {
            (None, StepDirection::Forward) => 0,
            (None, StepDirection::Backward) => count - 1,
            (Some(index), StepDirection::Forward) => (index + 1) % count,
            (Some(index), StepDirection::Backward) => (index + count - 1) % count,
        };
        self.field_index = Some(index);
        self.shows_fields = true;
        self.scroll = None;
    }

    /// Goes on into the other sessions.
    pub fn step_findings(&mut self, direction: StepDirection) -> io::Result<()> {
        let Some(found) = self.nearest_finding(direction) else {
            let notice = match direction {
                _ if self.store.lock().has_dropped_findings() => {
                    "Findings past the limit are not kept here; `detscope check` lists them all"
                }
                StepDirection::Forward => "No finding after this point",
                StepDirection::Backward => "No finding before this point",
            };
            self.notice = Some(notice.into());
            return Ok(());
        };
        self.notice = None;
        let position = SessionPosition::Event(found.event_index);
        self.go_to_session(found.session_index, position)
    }

    fn nearest_finding(&self, direction: StepDirection) -> Option<EventId> {
        let current = EventId {
            session_index: self.session_index,
            event_index: self.snapshot.event_index,
        };
        let first_ahead = EventId {
            session_index: self.session_index,
            event_index: self.first_event_ahead(),
        };
        let store = self.store.lock();
        let events = events_with_findings(&store.sessions);
        match direction {
            StepDirection::Forward => events.filter(|&event| event >= first_ahead).min(),
            StepDirection::Backward => events.filter(|&event| event < current).max(),
        }
    }

    /// From a frame, the events that led to it count as still ahead.
    fn first_event_ahead(&self) -> u64 {
        let Some(SessionPosition::Frame(number)) = self.position else {
            return self.snapshot.event_index + 1;
        };
        self.with_session(|session| match session.frame(number - 1) {
            Some(previous) => previous.last_event + 1,
            None => 0,
        })
    }
}

/// A finding made after a session's last event counts as that event's.
fn events_with_findings(sessions: &[StoredSession]) -> impl Iterator<Item = EventId> {
    let indexed = sessions.iter().enumerate();
    indexed.flat_map(|(session_index, session)| {
        let last_event = session.event_count.saturating_sub(1);
        session.findings.iter().map(move |finding| EventId {
            session_index,
            event_index: finding.event.min(last_event),
        })
    })
}
