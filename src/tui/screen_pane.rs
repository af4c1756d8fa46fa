//! The session's screen, with what changed, the field map and the search's matches laid over it.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::Borders;

use super::app::{App, Overlay};
use super::draw::{pane, position};
use crate::base::Position;
use crate::base::encoding::printable;

use crate::output::ansi::appearance;
use crate::screen::{self, Picture, Protection, Search};

const MESSAGE_ROWS: usize = 3;
const CHANGED: Color = Color::Indexed(58);

fn style_of(style: screen::Style) -> Style {
    use screen::Style as Own;
    let style = appearance(style);
    let color = |color| match color {
        screen::Color::Default => Color::Reset,
        screen::Color::Indexed(index) => Color::Indexed(index),
        screen::Color::Rgb(red, green, blue) => Color::Rgb(red, green, blue),
    };
    let modifiers = [
        (Own::BOLD, Modifier::BOLD),
        (Own::FAINT, Modifier::DIM),
        (Own::ITALIC, Modifier::ITALIC),
        (Own::UNDERLINE, Modifier::UNDERLINED),
        (Own::STRIKE, Modifier::CROSSED_OUT),
        (Own::BLINK, Modifier::SLOW_BLINK),
        (Own::INVERSE, Modifier::REVERSED),
    ];
    let modifier = modifiers
        .into_iter()
        .filter(|&(flag, _)| style.has(flag))
        .map(|(_, modifier)| modifier)
        .collect();
    Style::new()
        .fg(color(style.foreground))
        .bg(color(style.background))
        .add_modifier(modifier)
}

/// For each cell of a row, whether the step changed it. Lines that only scrolled have not changed.
fn changes(app: &App, scrolled: u16, y: u16) -> Vec<bool> {
    let (now, before) = (
        app.snapshot.picture.cells(y),
        app.snapshot.before.cells(y + scrolled),
    );
    now.iter()
        .enumerate()
        .map(|(x, cell)| *cell != before.get(x).copied().unwrap_or_default())
        .collect()
}

/// The cell that should be in sight when the screen does not fit.
fn focus(app: &App, scrolled: u16) -> Position {
    let picture: &Picture = &app.snapshot.picture;
    let first = |marks: Vec<bool>, y| {
        marks
            .iter()
            .position(|&is_marked| is_marked)
            .map(|x| Position { x: x as u16, y })
    };
    let field = app
        .field_index
        .and_then(|field| picture.fields.get(field))
        .map(|field| picture.size.position(field.start()));
    let found = || {
        (0..picture.size.height)
            .find_map(|y| first(Search::new(&app.query).marks(&picture.cells(y)), y))
    };
    let changed = || {
        (0..picture.size.height)
            .rev()
            .filter(|_| !picture.fields.is_empty())
            .find_map(|y| first(changes(app, scrolled, y), y))
    };
    field
        .or_else(found)
        .or_else(changed)
        .unwrap_or(picture.cursor)
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let (picture, size) = (&app.snapshot.picture, app.snapshot.picture.size);
    let mut messages: Vec<_> = app
        .snapshot
        .messages
        .iter()
        .flat_map(|message| message.lines())
        .take(MESSAGE_ROWS)
        .map(|line| format!("message: {}", printable(line)))
        .collect();
    messages.extend(app.with_session(|session| {
        session
            .summary
            .as_ref()
            .and_then(|summary| summary.protocol.undrawn())
    }));
    let whole = ratatui::widgets::Block::new().borders(borders).inner(area);
    let inner = Rect {
        height: whole
            .height
            .saturating_sub(messages.len() as u16)
            .min(size.height),
        width: whole.width.min(size.width),
        ..whole
    };
    let scrolled = crate::output::diff::scrolled_rows(&app.snapshot.before, picture);
    let Position { x, y } = app.scroll.unwrap_or_else(|| {
        let focus = focus(app, scrolled);
        Position {
            x: (focus.x + 2).saturating_sub(inner.width),
            y: (focus.y + 2).saturating_sub(inner.height),
        }
    });
    let origin = Position {
        x: x.min(size.width - inner.width),
        y: y.min(size.height - inner.height),
    };
    let part = if inner.height < size.height {
        format!(
            " · rows {}-{}",
            origin.y,
            (origin.y + inner.height).saturating_sub(1)
        )
    } else {
        String::new()
    };
    pane(frame, area, position(app) + &part, borders);
    // Where most of the screen is new, marking it would only hide the screen's own colours.
    let changed_cells = (0..size.height)
        .flat_map(|y| changes(app, scrolled, y))
        .filter(|&is_changed| is_changed)
        .count();
    let marks_changes = app.shows_changes
        && !app.shows_fields
        && !app.snapshot.before.is_blank()
        && changed_cells * 2 <= size.cells();
    for row in 0..inner.height {
        let y = origin.y + row;
        let (cells, changed) = (picture.cells(y), changes(app, scrolled, y));
        let found = Search::new(&app.query).marks(&cells);
        for (column, x) in (0..inner.width).zip(usize::from(origin.x)..) {
            let Some(c) = cells[x].character else {
                continue;
            };
            let index = size.index(Position { x: x as u16, y });
            let field =
                Some(picture.fields.partition_point(|field| field.end() <= index)).filter(|&at| {
                    picture
                        .fields
                        .get(at)
                        .is_some_and(|field| field.start() <= index)
                });
            let emphasis = |style: Style, color| {
                if app.has_color {
                    style.bg(color).fg(Color::White).not_reversed()
                } else {
                    style.reversed()
                }
            };
            let style = match (style_of(cells[x].style), field) {
                (style, _) if found[x] => style.fg(Color::Yellow).reversed(),
                (style, Some(_)) if field == app.field_index => style.fg(Color::Cyan).reversed(),
                (style, Some(field)) if app.shows_fields => emphasis(
                    style,
                    field_color(picture.fields[field].attributes.protection(), field),
                ),
                (style, _) if marks_changes && changed[x] => {
                    if app.has_color {
                        style.bg(CHANGED)
                    } else {
                        style.bold()
                    }
                }
                (style, _) => style,
            };
            let is_drawable = unicode_width::UnicodeWidthChar::width(c)
                .is_some_and(|width| width > 0 && column + width as u16 <= inner.width);
            frame.buffer_mut()[(inner.x + column, inner.y + row)]
                .set_char(if is_drawable { c } else { ' ' })
                .set_style(style);
        }
    }
    for (row, message) in (inner.bottom()..whole.bottom()).zip(messages) {
        frame.render_widget(
            Line::from(message.yellow()),
            Rect {
                y: row,
                height: 1,
                ..whole
            },
        );
    }
    let cursor = picture
        .cursor
        .x
        .checked_sub(origin.x)
        .zip(picture.cursor.y.checked_sub(origin.y))
        .filter(|&(x, y)| x < inner.width && y < inner.height);
    if let Some((x, y)) = cursor.filter(|_| picture.shows_cursor && app.overlay == Overlay::None) {
        frame.set_cursor_position((inner.x + x, inner.y + y));
    }
    (app.areas.screen, app.areas.screen_origin, app.scroll) =
        (inner, origin, app.scroll.map(|_| origin));
}

/// Neighbours get different shades, so that the border between them shows.
fn field_color(protection: Protection, index: usize) -> Color {
    Color::Indexed(
        match protection {
            Protection::Protected => [18, 25],
            Protection::None => [22, 28],
            Protection::Alphabetic => [53, 90],
            Protection::Numeric => [94, 130],
        }[index % 2],
    )
}
