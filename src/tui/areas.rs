//! Where things were last drawn, which the mouse and the scrolling keys need to know.

use ratatui::layout::Rect;

use crate::base::Position;

/// Each rectangle is the room inside a pane's border, and is empty if the pane was not drawn.
#[derive(Default)]
pub struct Areas {
    pub screen: Rect,
    /// The cell of the session's screen that is at the top left.
    pub screen_origin: Position,
    pub timeline: Rect,
    /// The index of each row's event.
    pub timeline_events: Vec<u64>,
    pub details: Rect,
    pub sessions: Rect,
    /// The index of each row's session.
    pub listed_sessions: Vec<usize>,
}
