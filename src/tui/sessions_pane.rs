//! The list of sessions, as a pane or as an overlay.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::Borders;

use super::app::App;
use super::pane;
use super::stored_session::StoredSession;
use crate::base::printable::printable;
use crate::base::{Side, counted};

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect) {
    let inner = pane::draw_border(frame, area, "Sessions", Borders::ALL);
    let store = app.store.lock();
    let first = pane::first_in_sight(app.session_index, store.sessions.len(), inner);
    for (index, y) in (first..store.sessions.len()).zip(inner.y..inner.bottom()) {
        let mut line = session_line(&store.sessions[index]);
        if index == app.session_index {
            line = pane::as_selected(&line);
        }
        pane::draw_row(frame, inner, y, line);
    }
    app.areas.sessions = inner;
    app.areas.first_session = first;
}

fn session_line(session: &StoredSession) -> Line<'static> {
    let start = &session.start;
    let client = start.opening.ends[Side::Client];
    let server = start.opening.ends[Side::Server];
    let mut spans = vec![
        format!("{:3} ", start.session).bold(),
        format!("{:.8} ", start.at.time.clock()).dim(),
        format!("{client} → {server}  {} ", kind(session)).into(),
    ];
    if let Some(summary) = &session.summary
        && summary.findings.errors > 0
    {
        spans.push(counted(summary.findings.errors, "error").red());
    }
    if let Some(file) = start.at.packet.file {
        spans.push(format!(" {}", file.without_folders()).dim());
    }
    Line::from(spans)
}

/// The session's dialect, terminal type or protocol. These are known only once it has ended.
pub fn kind(session: &StoredSession) -> String {
    let Some(summary) = &session.summary else {
        return "open".into();
    };
    if let Some((dialect, _)) = &summary.dialect {
        format!("DET {dialect}")
    } else if let Some(terminal_type) = &summary.terminal_type {
        printable(terminal_type).into()
    } else {
        summary.protocol.name().to_uppercase()
    }
}
