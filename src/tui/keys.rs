//! What each key does.

use std::io;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::{App, Overlay};
use super::position::{SessionPosition, StepDirection};
use crate::base::Position;

/// How far one key moves or scrolls.
const PAGE_FRAMES: i64 = 10;
const PAGE_SESSIONS: isize = 10;
const SCREEN_COLUMNS: i16 = 8;
const SCREEN_ROWS: i16 = 3;
const DETAIL_ROWS: u16 = 3;

pub fn handle(app: &mut App, key: KeyEvent) -> io::Result<()> {
    app.notice = None;
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        if key.code == KeyCode::Char('c') {
            app.should_quit = true;
        }
        return Ok(());
    }
    // An overlay closes unless its handler puts it back.
    match std::mem::take(&mut app.overlay) {
        Overlay::None => command(app, key.code)?,
        Overlay::Help => {}
        Overlay::Sessions => in_session_list(app, key.code)?,
        Overlay::Filter => in_filter_prompt(app, key.code)?,
        Overlay::Search(text) => in_search_prompt(app, text, key.code),
        Overlay::Jump(text) => in_jump_prompt(app, text, key.code)?,
    }
    Ok(())
}

fn in_session_list(app: &mut App, code: KeyCode) -> io::Result<()> {
    let by = match code {
        KeyCode::Esc | KeyCode::Enter | KeyCode::Char('s' | 'q') => return Ok(()),
        KeyCode::Char('/') => {
            app.overlay = Overlay::Filter;
            return Ok(());
        }
        KeyCode::Down | KeyCode::Char('j' | ']') => 1,
        KeyCode::Up | KeyCode::Char('k' | '[') => -1,
        KeyCode::PageDown => PAGE_SESSIONS,
        KeyCode::PageUp => -PAGE_SESSIONS,
        KeyCode::End | KeyCode::Char('G') => isize::MAX,
        KeyCode::Home | KeyCode::Char('g') => isize::MIN,
        _ => 0,
    };
    app.overlay = Overlay::Sessions;
    app.pause();
    app.step_sessions(by)
}

/// The list follows each key.
fn in_filter_prompt(app: &mut App, code: KeyCode) -> io::Result<()> {
    app.overlay = Overlay::Sessions;
    match code {
        KeyCode::Esc => app.session_filter.clear(),
        KeyCode::Enter | KeyCode::Up | KeyCode::Down => {}
        _ => {
            app.overlay = Overlay::Filter;
            app.session_filter = edited(std::mem::take(&mut app.session_filter), code);
        }
    }
    app.pause();
    app.step_sessions(0)
}

fn in_search_prompt(app: &mut App, text: String, code: KeyCode) {
    match code {
        KeyCode::Esc => {}
        KeyCode::Enter => {
            app.pause();
            app.query = text;
            app.start_search(StepDirection::Forward);
        }
        _ => app.overlay = Overlay::Search(edited(text, code)),
    }
}

fn in_jump_prompt(app: &mut App, text: String, code: KeyCode) -> io::Result<()> {
    match code {
        KeyCode::Esc => {}
        KeyCode::Enter => {
            app.pause();
            app.jump(&text)?;
        }
        _ => app.overlay = Overlay::Jump(edited(text, code)),
    }
    Ok(())
}

fn edited(mut text: String, code: KeyCode) -> String {
    match code {
        KeyCode::Char(c) => text.push(c),
        KeyCode::Backspace => {
            text.pop();
        }
        _ => {}
    }
    text
}

/// The keys that do not pause first. All others go to `movement`.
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
        KeyCode::Char('F') => app.toggle_following(),
        KeyCode::Char('a') => app.follow_active_session()?,
        KeyCode::Char('d') => app.shows_changes = !app.shows_changes,
        KeyCode::Char('z') => app.is_zoomed = !app.is_zoomed,
        KeyCode::Char('m') => {
            app.shows_fields = !app.shows_fields;
            app.field_index = None;
        }
        KeyCode::Tab => app.step_fields(StepDirection::Forward),
        KeyCode::BackTab => app.step_fields(StepDirection::Backward),
        KeyCode::Char('H') => scroll_screen(app, -SCREEN_COLUMNS, 0),
        KeyCode::Char('L') => scroll_screen(app, SCREEN_COLUMNS, 0),
        KeyCode::Char('K') => scroll_screen(app, 0, -SCREEN_ROWS),
        KeyCode::Char('J') => scroll_screen(app, 0, SCREEN_ROWS),
        KeyCode::Char('<') => app.detail_scroll = app.detail_scroll.saturating_sub(DETAIL_ROWS),
        KeyCode::Char('>') => app.detail_scroll = app.detail_scroll.saturating_add(DETAIL_ROWS),
        KeyCode::Char('r') => {
            app.reveal = !app.reveal;
            app.refresh()?;
        }
        _ => movement(app, code)?,
    }
    Ok(())
}

fn scroll_screen(app: &mut App, columns: i16, rows: i16) {
    let origin = app.scroll.unwrap_or(app.areas.screen_origin);
    app.scroll = Some(Position {
        x: origin.x.saturating_add_signed(columns),
        y: origin.y.saturating_add_signed(rows),
    });
}

/// Pauses, even for a key that has no meaning.
fn movement(app: &mut App, code: KeyCode) -> io::Result<()> {
    app.pause();
    match code {
        KeyCode::Right | KeyCode::Char('l') => app.step_frames(1)?,
        KeyCode::Left | KeyCode::Char('h') => app.step_frames(-1)?,
        KeyCode::PageDown => app.step_frames(PAGE_FRAMES)?,
        KeyCode::PageUp => app.step_frames(-PAGE_FRAMES)?,
        KeyCode::Down | KeyCode::Char('j') => app.step_events(1)?,
        KeyCode::Up | KeyCode::Char('k') => app.step_events(-1)?,
        KeyCode::Home | KeyCode::Char('g') => app.go_to(SessionPosition::FIRST_FRAME)?,
        KeyCode::End | KeyCode::Char('G') => app.go_to(SessionPosition::LAST_FRAME)?,
        KeyCode::Char(']') => app.step_sessions(1)?,
        KeyCode::Char('[') => app.step_sessions(-1)?,
        KeyCode::Char('e') => app.step_findings(StepDirection::Forward)?,
        KeyCode::Char('E') => app.step_findings(StepDirection::Backward)?,
        KeyCode::Char('n') => app.start_search(StepDirection::Forward),
        KeyCode::Char('N') => app.start_search(StepDirection::Backward),
        KeyCode::Esc => {
            app.field_index = None;
            app.query.clear();
        }
        _ => {}
    }
    Ok(())
}
