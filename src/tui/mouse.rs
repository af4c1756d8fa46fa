//! What a click or the wheel does, which depends on the pane under the pointer.

use std::io;

use ratatui::crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position as Point;

use super::app::{App, Overlay};
use super::position::SessionPosition;
use crate::base::Position;

pub fn handle(app: &mut App, mouse: MouseEvent) -> io::Result<()> {
    let point = Point::new(mouse.column, mouse.row);
    match mouse.kind {
        MouseEventKind::Down(MouseButton::Left) => click(app, point),
        MouseEventKind::ScrollDown => turn_wheel(app, point, 1),
        MouseEventKind::ScrollUp => turn_wheel(app, point, -1),
        _ => Ok(()),
    }
}

fn click(app: &mut App, point: Point) -> io::Result<()> {
    app.pause();
    let areas = &app.areas;
    if areas.sessions.contains(point) {
        let row = usize::from(point.y - areas.sessions.y);
        app.overlay = Overlay::None;
        if let Some(&index) = areas.listed_sessions.get(row) {
            app.go_to_session(index, SessionPosition::FIRST_FRAME)?;
        }
    } else if app.overlay != Overlay::None {
        app.overlay = Overlay::None;
    } else if areas.timeline.contains(point) {
        let row = usize::from(point.y - areas.timeline.y);
        if let Some(&index) = areas.timeline_events.get(row) {
            app.go_to(SessionPosition::Event(index))?;
        }
    } else if areas.screen.contains(point) {
        inspect_field_at(app, point);
    }
    Ok(())
}

fn inspect_field_at(app: &mut App, point: Point) {
    let origin = app.areas.screen_origin;
    let cell = Position {
        x: point.x - app.areas.screen.x + origin.x,
        y: point.y - app.areas.screen.y + origin.y,
    };
    app.field_index = app.snapshot.picture.field_index_at(cell);
    // The screen would otherwise scroll to the field, from under the pointer.
    app.scroll = Some(origin);
}

fn turn_wheel(app: &mut App, point: Point, by: i16) -> io::Result<()> {
    app.pause();
    if app.areas.sessions.contains(point) {
        app.step_sessions(by.into())?;
    } else if app.overlay != Overlay::None {
        app.overlay = Overlay::None;
    } else if app.areas.timeline.contains(point) {
        app.step_events(by.into())?;
    } else if app.areas.details.contains(point) {
        app.detail_scroll = app.detail_scroll.saturating_add_signed(by);
    } else {
        app.step_frames(by.into())?;
    }
    Ok(())
}
