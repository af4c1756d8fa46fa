//! Lays the panes out, and draws the lines above and below them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, Paragraph};

use super::app::{App, Overlay, Playback};
use super::areas::Areas;
use super::input::HELP;
use super::position::SessionPosition;
use super::{panes, screen_pane};
use crate::base::Side;

/// Beside the screen, the timeline needs this many columns; below it, this many rows.
const SIDE_COLUMNS: u16 = 44;
const LOWER_ROWS: u16 = 7;
const HINTS: &[(&str, &str)] = &[
    ("?", "help"),
    ("q", "quit"),
    ("←→", "frame"),
    ("↑↓", "event"),
    ("Space", "play"),
    ("/", "search"),
    ("s", "sessions"),
    ("z", "zoom"),
    (":", "jump"),
    ("e", "finding"),
    ("m", "fields"),
    ("r", "reveal"),
];

/// Draws a pane's border, and returns the room inside it.
pub fn pane(frame: &mut Frame<'_>, area: Rect, title: impl Into<String>, borders: Borders) -> Rect {
    let block = Block::new()
        .borders(borders)
        .border_style(Color::DarkGray)
        .title(format!(" {} ", title.into()).reset().bold());
    let inner = block.inner(area);
    frame.render_widget(block, area);
    inner
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    app.areas = Areas::default();
    let [top, body, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(frame.area());
    frame.render_widget(header(app, top.width), top);
    let size = app.snapshot.picture.size;
    let screen_rows = size.height + app.snapshot.messages.len().min(3) as u16;
    if app.is_zoomed {
        screen_pane::draw(app, frame, body, Borders::TOP);
    } else if body.width >= size.width + 2 + SIDE_COLUMNS {
        let [left, right] = Layout::horizontal([
            Constraint::Length((size.width + 2).max(60)),
            Constraint::Fill(1),
        ])
        .areas(body);
        let [screen, sessions] =
            Layout::vertical([Constraint::Length(screen_rows + 2), Constraint::Fill(1)])
                .areas(left);
        let [timeline, details] =
            Layout::vertical([Constraint::Fill(2), Constraint::Fill(1)]).areas(right);
        screen_pane::draw(app, frame, screen, Borders::ALL);
        if sessions.height > 2 {
            panes::sessions(app, frame, sessions);
        }
        panes::timeline(app, frame, timeline, Borders::ALL);
        panes::details(app, frame, details, Borders::ALL);
    } else {
        let [screen, lower] = Layout::vertical([
            Constraint::Length((screen_rows + 1).min(body.height.saturating_sub(LOWER_ROWS))),
            Constraint::Fill(1),
        ])
        .areas(body);
        let [timeline, details] =
            Layout::horizontal([Constraint::Fill(5), Constraint::Fill(4)]).areas(lower);
        screen_pane::draw(app, frame, screen, Borders::TOP);
        panes::timeline(app, frame, timeline, Borders::TOP);
        panes::details(app, frame, details, Borders::TOP | Borders::LEFT);
    }
    overlay(app, frame, body);
    frame.render_widget(footer(app, bottom.width), bottom);
    if !app.has_color {
        frame
            .buffer_mut()
            .content
            .iter_mut()
            .for_each(|cell| _ = cell.set_fg(Color::Reset).set_bg(Color::Reset));
    }
}

fn overlay(app: &mut App, frame: &mut Frame<'_>, body: Rect) {
    let popup = |rows: usize| {
        body.centered(
            Constraint::Length(78),
            Constraint::Length(rows.min(30) as u16 + 2),
        )
    };
    match app.overlay {
        Overlay::Help => {
            frame.render_widget(Clear, popup(HELP.len()));
            let inner = pane(frame, popup(HELP.len()), "Keys", Borders::ALL);
            let lines: Vec<_> = HELP
                .iter()
                .map(|(keys, meaning)| {
                    Line::from(vec![format!(" {keys:14}").cyan(), Span::from(*meaning)])
                })
                .collect();
            frame.render_widget(Paragraph::new(lines), inner);
        }
        Overlay::Sessions => {
            let area = popup(app.session_count());
            frame.render_widget(Clear, area);
            panes::sessions(app, frame, area);
        }
        _ => {}
    }
}

fn header(app: &App, width: u16) -> Line<'static> {
    let store = app.store.lock();
    let follows = matches!(app.playback, Playback::Following);
    let states = [
        (
            matches!(app.playback, Playback::Playing { .. }),
            format!("playing {}x", app.speed),
        ),
        (follows, "following".into()),
        (store.is_loading && !follows, "reading…".into()),
        (app.reveal, "secrets shown".into()),
    ];
    let right: String = states
        .into_iter()
        .filter(|(is_on, _)| *is_on)
        .map(|(_, state)| format!(" {state} "))
        .collect();
    let left = store.sessions.get(app.session_index).map_or(
        " Waiting for a Telnet session…".into(),
        |session| {
            let (ends, kind) = (session.start.opening.ends, panes::kind(session));
            format!(
                " Session {} ({} in all)  {} → {}  {kind}",
                session.start.session,
                store.sessions.len(),
                ends[Side::Client],
                ends[Side::Server]
            )
        },
    );
    let room = usize::from(width).saturating_sub(right.chars().count());
    Line::from(vec![
        format!("{left:room$.room$}").reversed(),
        right.yellow().reversed(),
    ])
}

/// What the screen pane is called.
pub fn position(app: &App) -> String {
    let time = app
        .snapshot
        .nearby_events
        .iter()
        .find(|event| event.head.index == app.snapshot.event_index)
        .map(|event| event.head.at.time.clock())
        .unwrap_or_default();
    let place = app.with_session(|session| match app.position {
        Some(SessionPosition::Frame(number)) => {
            format!(
                "Frame {number} of {} · {time} · {}",
                session.frames.len(),
                session.frames[number as usize - 1].cause
            )
        }
        Some(SessionPosition::Event(index)) => {
            format!("Event {} of {} · {time}", index + 1, session.event_count)
        }
        None => "Nothing drawn yet".into(),
    });
    if app.snapshot.may_be_incomplete {
        format!("{place} · may be incomplete")
    } else {
        place
    }
}

fn footer(app: &App, width: u16) -> Line<'static> {
    match (&app.overlay, &app.notice) {
        (Overlay::Search(text), _) => {
            Line::from(vec!["Search: ".cyan(), text.clone().into(), " ".reversed()])
        }
        (Overlay::Jump(text), _) => Line::from(vec![
            "Jump to a packet (120), frame (f7) or time (09:30:05): ".cyan(),
            text.clone().into(),
            " ".reversed(),
        ]),
        (_, Some(notice)) => Line::from(notice.clone().yellow()),
        _ => {
            let mut line = Line::default();
            for (key, meaning) in HINTS {
                let hint = [
                    format!(" {key}").cyan().bold(),
                    format!(" {meaning} ").into(),
                ];
                if line.width() + hint.iter().map(Span::width).sum::<usize>()
                    <= usize::from(width) + 1
                {
                    line.spans.extend(hint);
                }
            }
            line
        }
    }
}
