//! Keys and the mouse.

use std::io;

use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position as Point;

use super::app::{App, Overlay};
use super::position::{Direction, SessionPosition};
use crate::base::Position;

pub fn handle(app: &mut App, event: Event) -> io::Result<()> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => self::key(app, key),
        Event::Mouse(mouse) => self::mouse(app, mouse),
        _ => Ok(()),
    }
}

fn key(app: &mut App, key: KeyEvent) -> io::Result<()> {
    app.notice = None;
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        app.should_quit |= key.code == KeyCode::Char('c');
        return Ok(());
    }
    match (std::mem::take(&mut app.overlay), key.code) {
        (Overlay::None, code) => return command(app, code),
        (Overlay::Help, _) | (_, KeyCode::Esc) => {}
        (Overlay::Search(text), KeyCode::Enter) => {
            app.pause();
            app.query = text;
            app.start_search(Direction::Forward);
        }
        (Overlay::Jump(text), KeyCode::Enter) => {
            app.pause();
            app.jump(&text)?;
        }
        (Overlay::Search(text), code) => app.overlay = Overlay::Search(edited(text, code)),
        (Overlay::Jump(text), code) => app.overlay = Overlay::Jump(edited(text, code)),
        (Overlay::Sessions, KeyCode::Enter | KeyCode::Char('s' | 'q')) => {}
        (Overlay::Sessions, code) => {
            app.overlay = Overlay::Sessions;
            app.pause();
            app.step_sessions(match code {
                KeyCode::Down | KeyCode::Char('j' | ']') => 1,
                KeyCode::Up | KeyCode::Char('k' | '[') => -1,
                KeyCode::PageDown => 10,
                KeyCode::PageUp => -10,
                KeyCode::End | KeyCode::Char('G') => isize::MAX,
                KeyCode::Home | KeyCode::Char('g') => isize::MIN,
                _ => 0,
            })?;
        }
    }
    Ok(())
}

fn edited(mut text: String, code: KeyCode) -> String {
    match code {
        KeyCode::Char(c) => text.push(c),
        KeyCode::Backspace => _ = text.pop(),
        _ => {}
    }
    text
}

fn scroll(app: &mut App, columns: i16, rows: i16) {
    let Position { x, y } = app.scroll.unwrap_or(app.areas.screen_origin);
    app.scroll = Some(Position {
        x: x.saturating_add_signed(columns),
        y: y.saturating_add_signed(rows),
    });
}

/// The keys that leave playing and following alone.
fn command(app: &mut App, code: KeyCode) -> io::Result<()> {
    match code {
        KeyCode::Char('q') => app.should_quit = true,
        KeyCode::Char('?') | KeyCode::F(1) => app.overlay = Overlay::Help,
        KeyCode::Char('s') => app.overlay = Overlay::Sessions,
        KeyCode::Char('/') => app.overlay = Overlay::Search(String::new()),
        KeyCode::Char(':') => app.overlay = Overlay::Jump(String::new()),
        KeyCode::Char(' ') => app.toggle_playing()?,
        KeyCode::Char('+' | '=') => app.play_faster(),
        KeyCode::Char('-') => app.play_slower(),
        KeyCode::Char('d') => app.shows_changes ^= true,
        KeyCode::Char('z') => app.is_zoomed ^= true,
        KeyCode::Char('m') => (app.shows_fields, app.field_index) = (!app.shows_fields, None),
        KeyCode::Tab => app.step_fields(Direction::Forward),
        KeyCode::BackTab => app.step_fields(Direction::Backward),
        KeyCode::Char('H') => scroll(app, -8, 0),
        KeyCode::Char('L') => scroll(app, 8, 0),
        KeyCode::Char('K') => scroll(app, 0, -3),
        KeyCode::Char('J') => scroll(app, 0, 3),
        KeyCode::Char('<') => app.detail_scroll = app.detail_scroll.saturating_sub(3),
        KeyCode::Char('>') => app.detail_scroll = app.detail_scroll.saturating_add(3),
        KeyCode::Char('F') => app.toggle_following(),
        KeyCode::Char('r') => {
            app.reveal ^= true;
            app.refresh()?;
        }
        code => return movement(app, code),
    }
    Ok(())
}

fn movement(app: &mut App, code: KeyCode) -> io::Result<()> {
    app.pause();
    match code {
        KeyCode::Right | KeyCode::Char('l') => app.step_frames(1)?,
        KeyCode::Left | KeyCode::Char('h') => app.step_frames(-1)?,
        KeyCode::PageDown => app.step_frames(10)?,
        KeyCode::PageUp => app.step_frames(-10)?,
        KeyCode::Down | KeyCode::Char('j') => app.step_events(1)?,
        KeyCode::Up | KeyCode::Char('k') => app.step_events(-1)?,
        KeyCode::Home | KeyCode::Char('g') => app.go_to(SessionPosition::Frame(1))?,
        KeyCode::End | KeyCode::Char('G') => app.go_to(SessionPosition::Frame(u64::MAX))?,
        KeyCode::Char(']') => app.step_sessions(1)?,
        KeyCode::Char('[') => app.step_sessions(-1)?,
        KeyCode::Char('e') => app.step_findings(Direction::Forward)?,
        KeyCode::Char('E') => app.step_findings(Direction::Backward)?,
        KeyCode::Char('n') => app.start_search(Direction::Forward),
        KeyCode::Char('N') => app.start_search(Direction::Backward),
        KeyCode::Esc => (app.field_index, app.query) = (None, String::new()),
        _ => {}
    }
    Ok(())
}

fn mouse(app: &mut App, mouse: MouseEvent) -> io::Result<()> {
    let (point, areas) = (Point::new(mouse.column, mouse.row), app.areas.clone());
    let by = match mouse.kind {
        MouseEventKind::ScrollDown => 1,
        MouseEventKind::ScrollUp => -1,
        MouseEventKind::Down(MouseButton::Left) => 0,
        _ => return Ok(()),
    };
    app.pause();
    let row = |area: ratatui::layout::Rect| usize::from(point.y - area.y);
    match by {
        0 if areas.sessions.contains(point) => {
            app.overlay = Overlay::None;
            app.go_to_session(
                areas.first_session + row(areas.sessions),
                SessionPosition::Frame(1),
            )?;
        }
        _ if areas.sessions.contains(point) => app.step_sessions(by as isize)?,
        _ if app.overlay != Overlay::None => app.overlay = Overlay::None,
        0 if areas.timeline.contains(point) => areas
            .timeline_events
            .get(row(areas.timeline))
            .map_or(Ok(()), |&event| app.go_to(SessionPosition::Event(event)))?,
        _ if areas.timeline.contains(point) => app.step_events(by)?,
        _ if areas.details.contains(point) => {
            app.detail_scroll = app.detail_scroll.saturating_add_signed(by as i16)
        }
        0 if areas.screen.contains(point) => {
            let position = Position {
                x: point.x - areas.screen.x + areas.screen_origin.x,
                y: point.y - areas.screen.y + areas.screen_origin.y,
            };
            let picture = &app.snapshot.picture;
            app.field_index = picture.fields.iter().position(|field| {
                picture.size.contains(position)
                    && field.cells().contains(&picture.size.index(position))
            });
            app.scroll = Some(areas.screen_origin);
        }
        0 => {}
        _ => app.step_frames(by)?,
    }
    Ok(())
}
