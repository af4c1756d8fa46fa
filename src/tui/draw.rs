//! Lays the panes out to suit the window, and draws them.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Color;
use ratatui::widgets::{Borders, Clear};

use super::app::{App, Overlay};
use super::areas::Areas;
use super::pane::BORDERS;
use super::{details_pane, help, screen_pane, sessions_pane, status_lines, timeline_pane};

/// Beside the screen, the timeline needs this many columns; below it, this many rows.
const SIDE_COLUMNS: u16 = 44;
const LOWER_ROWS: u16 = 7;
/// Under a narrow screen, the list of sessions still needs this many.
const MIN_LEFT_COLUMNS: u16 = 60;
const HELP_COLUMNS: u16 = 78;
const LIST_COLUMNS: u16 = 120;
const MAX_POPUP_ROWS: usize = 30;

pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    app.areas = Areas::default();
    let [top, body, bottom] = Layout::vertical([Length(1), Fill(1), Length(1)]).areas(frame.area());
    frame.render_widget(status_lines::header(app, top.width), top);
    let screen_columns = app.snapshot.picture.size.width + BORDERS;
    if app.is_zoomed {
        screen_pane::draw(app, frame, body, Borders::TOP);
    } else if body.width >= screen_columns + SIDE_COLUMNS {
        draw_side_by_side(app, frame, body);
    } else {
        draw_stacked(app, frame, body);
    }
    draw_overlay(app, frame, body);
    frame.render_widget(status_lines::footer(app, bottom.width), bottom);
    if !app.has_color {
        remove_colors(frame);
    }
}

/// The screen above the sessions on the left, and the timeline above the details on the right.
fn draw_side_by_side(app: &mut App, frame: &mut Frame<'_>, body: Rect) {
    let left_columns = (app.snapshot.picture.size.width + BORDERS).max(MIN_LEFT_COLUMNS);
    let screen_rows = screen_pane::wanted_rows(&app.snapshot) + BORDERS;
    let [left, right] = Layout::horizontal([Length(left_columns), Fill(1)]).areas(body);
    let [screen, sessions] = Layout::vertical([Length(screen_rows), Fill(1)]).areas(left);
    let [timeline, details] = Layout::vertical([Fill(2), Fill(1)]).areas(right);
    screen_pane::draw(app, frame, screen, Borders::ALL);
    if sessions.height > BORDERS {
        sessions_pane::draw(app, frame, sessions);
    }
    timeline_pane::draw(app, frame, timeline, Borders::ALL);
    details_pane::draw(app, frame, details, Borders::ALL);
}

/// The screen above the timeline and the details, with no more borders than part them.
fn draw_stacked(app: &mut App, frame: &mut Frame<'_>, body: Rect) {
    let rows_with_title = screen_pane::wanted_rows(&app.snapshot) + 1;
    let screen_rows = rows_with_title.min(body.height.saturating_sub(LOWER_ROWS));
    let [screen, lower] = Layout::vertical([Length(screen_rows), Fill(1)]).areas(body);
    let [timeline, details] = Layout::horizontal([Fill(5), Fill(4)]).areas(lower);
    screen_pane::draw(app, frame, screen, Borders::TOP);
    timeline_pane::draw(app, frame, timeline, Borders::TOP);
    details_pane::draw(app, frame, details, Borders::TOP | Borders::LEFT);
}

fn draw_overlay(app: &mut App, frame: &mut Frame<'_>, body: Rect) {
    match app.overlay {
        Overlay::Help => {
            let area = clear_popup(frame, body, HELP_COLUMNS, help::ROWS);
            help::draw(frame, area);
        }
        Overlay::Sessions | Overlay::Filter => {
            let area = clear_popup(frame, body, LIST_COLUMNS, app.session_count());
            sessions_pane::draw(app, frame, area);
        }
        // The prompts are in the footer.
        Overlay::None | Overlay::Search(_) | Overlay::Jump(_) => {}
    }
}

/// Clears room for `rows` and a border in the middle of `body`, and returns it.
fn clear_popup(frame: &mut Frame<'_>, body: Rect, columns: u16, rows: usize) -> Rect {
    let height = rows.min(MAX_POPUP_ROWS) as u16 + BORDERS;
    let area = body.centered(Length(columns), Length(height));
    frame.render_widget(Clear, area);
    area
}

fn remove_colors(frame: &mut Frame<'_>) {
    for cell in &mut frame.buffer_mut().content {
        cell.set_fg(Color::Reset).set_bg(Color::Reset);
    }
}
