//! Lays the session's screen, the status line and the menu out in the window.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Clear, Paragraph};

use super::state::{ConnectState, Overlay};
use super::status::{self, MENU_HINT, MORE_HINT};
use crate::base::Position;
use crate::base::printable::printable;
use crate::client::View;
use crate::screen::{Picture, columns_of};
use crate::tui::pane;
use crate::tui::screen_style::style_of;

const MESSAGE_ROWS: usize = 3;

/// `greeting` is shown outside DET, where there is room.
pub fn draw(
    view: &View,
    state: &mut ConnectState,
    greeting: Option<String>,
    frame: &mut Frame<'_>,
) {
    let area = frame.area();
    if area.is_empty() {
        return;
    }
    state.origin = follow_cursor(state.origin, &view.picture, area);
    draw_picture(view, state.origin, frame);
    let start = Position {
        x: view.picture.cursor.x.saturating_sub(state.origin.x),
        y: view.picture.cursor.y.saturating_sub(state.origin.y),
    };
    let cursor = draw_unsent_line(&view.line, start, frame);
    draw_status(view, state, greeting, cursor.y, frame);
    if let Some((title, lines)) = status::overlay(state) {
        draw_box(title, lines, &mut state.scrolled_back, frame);
    }
    if view.picture.shows_cursor && state.overlay == Overlay::None {
        frame.set_cursor_position((cursor.x, cursor.y));
    }
}

/// Scrolls a screen that is larger than the window: down as little as keeps the cursor in sight,
/// and to the right only as far as the end of the cursor's field.
fn follow_cursor(origin: Position, picture: &Picture, window: Rect) -> Position {
    let Picture { cursor, size, .. } = *picture;
    let field = picture
        .field_index_at(cursor)
        .map(|index| picture.fields[index]);
    let field_end = field
        .map(|field| size.position(field.end() - 1))
        .filter(|end| end.y == cursor.y);
    let rightmost = field_end.unwrap_or(cursor).x;
    let highest = (cursor.y + 1).saturating_sub(window.height);
    Position {
        x: (rightmost + 1).saturating_sub(window.width).min(cursor.x),
        y: origin
            .y
            .clamp(highest, cursor.y)
            .min(size.height.saturating_sub(window.height)),
    }
}

fn draw_picture(view: &View, origin: Position, frame: &mut Frame<'_>) {
    let picture = &view.picture;
    let line = |y| -> Line<'_> {
        picture
            .spans(y)
            .map(|span| Span::styled(span.text, style_of(span.style)))
            .collect()
    };
    let lines: Vec<_> = (origin.y..picture.size.height).map(line).collect();
    let area = frame.area();
    frame.render_widget(Paragraph::new(lines).scroll((0, origin.x)), area);
    // A selection leaves no mark on a DET screen, and the user needs one.
    for &position in view.form.iter().flat_map(|form| &form.selected) {
        let Some(index) = picture.field_index_at(position) else {
            continue;
        };
        for at in picture.fields[index]
            .cells()
            .map(|cell| picture.size.position(cell))
        {
            if let (Some(x), Some(y)) = (at.x.checked_sub(origin.x), at.y.checked_sub(origin.y))
                && let Some(cell) = frame.buffer_mut().cell_mut((x, y))
            {
                cell.set_style(Style::new().cyan().reversed());
            }
        }
    }
}

/// Returns where the cursor stands after it. On the last row, a long line starts over.
fn draw_unsent_line(line: &str, mut at: Position, frame: &mut Frame<'_>) -> Position {
    let area = frame.area();
    for c in printable(line).chars() {
        let columns = columns_of(c);
        if at.x + columns >= area.width {
            at = Position {
                x: 0,
                y: (at.y + 1).min(area.height - 1),
            };
            frame.render_widget(Clear, row(at.y, area));
        }
        frame
            .buffer_mut()
            .set_string(at.x, at.y, c.to_string(), Style::new());
        at.x += columns;
    }
    at
}

/// The status line takes a row of the session's only if that is blank, or there is news.
fn draw_status(
    view: &View,
    state: &ConnectState,
    greeting: Option<String>,
    cursor_row: u16,
    frame: &mut Frame<'_>,
) {
    let area = frame.area();
    let last_row = area.height - 1;
    let spare_rows = area.height.saturating_sub(view.picture.size.height);
    let mut message: Vec<String> = match state.messages.back() {
        Some(message) if state.shows_message => status::message_lines(message).collect(),
        _ => Vec::new(),
    };
    if message.len() <= MESSAGE_ROWS && message.len() < spare_rows.into() {
        let first_row = last_row - message.len() as u16;
        for (line, y) in message.drain(..).zip(first_row..) {
            frame.render_widget(format!(" {line}").yellow(), row(y, area));
        }
    }
    let news = state
        .notice
        .clone()
        .or((!message.is_empty()).then(|| message.join(" ")));
    let is_last_row_free =
        cursor_row != last_row && view.picture.line(state.origin.y + last_row).is_empty();
    let remark = match (news, &view.form) {
        (Some(news), _) => Some(news),
        (None, Some(_)) if is_last_row_free => None,
        (None, None) if is_last_row_free && greeting.is_some() => greeting,
        (None, _) => return,
    };
    let place = row(if cursor_row == last_row { 0 } else { last_row }, area);
    let line = status::status_line(view.form.as_ref(), remark);
    let is_message_cut =
        state.notice.is_none() && line.width() > area.width.into() && !message.is_empty();
    frame.render_widget(Clear, place);
    frame.buffer_mut().set_style(place, Style::new().reversed());
    if line.width() + MENU_HINT.len() <= area.width.into() {
        frame.render_widget(Line::from(MENU_HINT).right_aligned(), place);
    }
    frame.render_widget(line, place);
    if is_message_cut {
        frame.render_widget(Line::from(MORE_HINT).right_aligned(), place);
    }
}

fn row(y: u16, area: Rect) -> Rect {
    Rect {
        y,
        height: 1,
        ..area
    }
}

/// In the middle of the window. Of lines that are too many, the last are shown, less `scrolled_back`.
fn draw_box(
    title: &str,
    lines: Vec<Line<'static>>,
    scrolled_back: &mut usize,
    frame: &mut Frame<'_>,
) {
    const BORDERS: usize = 2;
    let window = frame.area();
    let widest = lines.iter().map(Line::width).max().unwrap_or(0);
    let width = (widest + BORDERS).min(window.width.into()) as u16;
    let height = (lines.len() + BORDERS).min(window.height.into()) as u16;
    let area = Rect {
        x: (window.width - width) / 2,
        y: (window.height - height) / 2,
        width,
        height,
    };
    frame.render_widget(Clear, area);
    let inner = pane::draw_border(frame, area, title, Borders::ALL);
    let hidden = lines.len().saturating_sub(inner.height.into());
    *scrolled_back = hidden.min(*scrolled_back);
    frame.render_widget(
        Paragraph::new(lines[hidden - *scrolled_back..].to_vec()),
        inner,
    );
}
