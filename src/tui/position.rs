//! Where in a session the browser is, and which way it moves.

use super::stored_session::StoredSession;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SessionPosition {
    /// From 1.
    Frame(u64),
    /// Just after the event with this index.
    Event(u64),
}

impl SessionPosition {
    pub const FIRST_FRAME: SessionPosition = SessionPosition::Frame(1);
    pub const LAST_FRAME: SessionPosition = SessionPosition::Frame(u64::MAX);
    pub const FIRST_EVENT: SessionPosition = SessionPosition::Event(0);
    pub const LAST_EVENT: SessionPosition = SessionPosition::Event(u64::MAX);

    /// The nearest position that the session has. Without frames, its first and last events stand
    /// in for them. `None` if it has neither.
    pub fn nearest_in(self, session: &StoredSession) -> Option<SessionPosition> {
        let frame_count = session.frame_count();
        if let SessionPosition::Frame(number) = self
            && frame_count > 0
        {
            return Some(SessionPosition::Frame(number.clamp(1, frame_count)));
        }
        let last_event = session.event_count.checked_sub(1)?;
        let event = match self {
            SessionPosition::Frame(0 | 1) => 0,
            SessionPosition::Frame(_) => last_event,
            SessionPosition::Event(index) => index.min(last_event),
        };
        Some(SessionPosition::Event(event))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepDirection {
    Forward,
    Backward,
}
