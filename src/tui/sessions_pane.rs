//! The list of sessions, as a pane or as an overlay.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::Borders;

use super::app::App;
use super::pane;
use super::session_list::{listed, session_line};

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect) {
    let store = app.store.lock();
    let listed = listed(&store.sessions, &app.session_filter);
    let title = match app.session_filter.trim() {
        "" => "Sessions".into(),
        filter => format!(
            "Sessions with {filter:?}: {} of {}",
            listed.len(),
            store.sessions.len()
        ),
    };
    let inner = pane::draw_border(frame, area, &title, Borders::ALL);
    let place = listed.partition_point(|&index| index < app.session_index);
    let in_sight = &listed[pane::first_in_sight(place, listed.len(), inner)..];
    let in_sight = &in_sight[..in_sight.len().min(inner.height.into())];
    for (&index, y) in in_sight.iter().zip(inner.y..) {
        let mut line = session_line(&store.sessions[index]);
        if index == app.session_index {
            line = pane::as_selected(&line);
        }
        pane::draw_row(frame, inner, y, line);
    }
    app.areas.sessions = inner;
    app.areas.listed_sessions = in_sight.into();
}
