//! The timeline, the details and the list of sessions.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Paragraph, Wrap};

use super::app::App;
use super::draw::pane;
use super::stored_session::StoredSession;
use crate::base::encoding::printable;
use crate::base::{Side, counted, hex};
use crate::check::{Finding, Severity};
use crate::event::OwnedEvent;
use crate::output::{frame, timeline};
use crate::screen::{Field, Picture};

/// Below this width, the timeline leaves the time to the screen's title.
const TIMED_COLUMNS: u16 = 60;

fn severity_color(severity: Severity) -> Color {
    [Color::Red, Color::Yellow, Color::Cyan][severity as usize]
}

pub fn timeline(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let (inner, window) = (
        pane(frame, area, "Timeline", borders),
        &app.snapshot.nearby_events,
    );
    let (rows, current) = (
        usize::from(inner.height),
        window
            .iter()
            .position(|event| event.head.index == app.snapshot.event_index)
            .unwrap_or(0),
    );
    let first = current
        .saturating_sub(rows / 2)
        .min(window.len().saturating_sub(rows));
    for (event, y) in window[first..].iter().zip(inner.y..inner.bottom()) {
        let (head, borrowed) = (event.head, event.borrow());
        let worst = app.with_session(|session| {
            session
                .findings_at(head.index)
                .iter()
                .map(Finding::severity)
                .min()
        });
        let name_color = match borrowed.event_type().name() {
            "data" => Color::Reset,
            "det" => Color::Cyan,
            "command" => Color::Yellow,
            "gap" => Color::Red,
            _ => Color::Magenta,
        };
        let time = if inner.width >= TIMED_COLUMNS {
            format!("{:.12} ", head.at.time.clock())
        } else {
            String::new()
        };
        let line = Line::from(vec![
            worst.map_or(" ".into(), |severity| {
                "!".fg(severity_color(severity)).bold()
            }),
            format!("{time}{:3} ", head.at.packet).dim(),
            if head.from == Side::Client {
                "C→ ".green()
            } else {
                "S← ".light_blue()
            },
            format!("{} ", timeline::title(&borrowed)).fg(name_color),
            timeline::details(&borrowed).into(),
        ]);
        frame.render_widget(
            if head.index == app.snapshot.event_index {
                selected(line)
            } else {
                line
            },
            Rect {
                y,
                height: 1,
                ..inner
            },
        );
        app.areas.timeline_events.push(head.index);
    }
    app.areas.timeline = inner;
}

fn selected(line: Line<'_>) -> Line<'_> {
    Line::from(line.to_string()).reversed()
}

pub fn details(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let field = app
        .field_index
        .and_then(|field| app.snapshot.picture.fields.get(field));
    let event = app
        .snapshot
        .nearby_events
        .iter()
        .find(|event| event.head.index == app.snapshot.event_index);
    let (title, lines) = match (field, event) {
        (Some(field), _) => ("Field".into(), field_lines(field, &app.snapshot.picture)),
        (None, Some(event)) => (
            format!(
                "Packet {}, from the {}",
                event.head.at.packet, event.head.from
            ),
            event_lines(app, event, area.width.saturating_sub(2)),
        ),
        (None, None) => ("Event".into(), Vec::new()),
    };
    let inner = pane(frame, area, title, borders);
    let rows: usize = lines
        .iter()
        .map(|line| line.width().div_ceil(inner.width.max(1).into()).max(1))
        .sum();
    app.detail_scroll = app
        .detail_scroll
        .min(rows.saturating_sub(1).min(u16::MAX as usize / 2) as u16);
    frame.render_widget(
        Paragraph::new(lines)
            .wrap(Wrap { trim: false })
            .scroll((app.detail_scroll, 0)),
        inner,
    );
    app.areas.details = inner;
}

fn field_lines(field: &Field, picture: &Picture) -> Vec<Line<'static>> {
    let entry =
        |name: &str, value: String| Line::from(vec![format!("{name:11}").dim(), value.into()]);
    vec![
        entry(
            "at",
            format!(
                "{}, {}",
                picture.size.position(field.start()),
                counted(field.cells().len() as u64, "cell")
            ),
        ),
        entry("protection", field.attributes.protection().name().into()),
        entry("intensity", field.attributes.intensity().to_string()),
        entry(
            "attributes",
            Some(frame::attribute_words(field))
                .filter(|words| !words.is_empty())
                .unwrap_or("none".into()),
        ),
        entry("text", frame::field_text(picture, field)),
    ]
}

fn event_lines(app: &App, event: &OwnedEvent, width: u16) -> Vec<Line<'static>> {
    let explain = |finding: &Finding| {
        Line::from(vec![
            format!("{}: ", finding.rule.id()).fg(severity_color(finding.severity())),
            timeline::explanation(finding).into(),
        ])
    };
    let mut lines: Vec<_> = app.with_session(|session| {
        session
            .findings_at(event.head.index)
            .iter()
            .map(explain)
            .collect()
    });
    lines.push(Line::from(vec![
        timeline::title(&event.borrow()).bold(),
        Span::from(format!(" {}", timeline::details(&event.borrow()))),
    ]));
    // Each byte takes three columns in hex and one as text.
    let row_bytes = usize::from(width.saturating_sub(1) / 16 * 4).clamp(4, 16);
    for row in event.raw.chunks(row_bytes) {
        let (digits, ascii) = hex::columns(row);
        lines.push(Line::from(vec![
            format!("{digits:0$} ", row_bytes * 3).dim(),
            ascii.into(),
        ]));
    }
    lines
}

pub fn kind(session: &StoredSession) -> String {
    session
        .summary
        .as_ref()
        .map_or("open".into(), |summary| match &summary.dialect {
            Some((dialect, _)) => format!("DET {dialect}"),
            None => summary
                .terminal_type
                .as_deref()
                .map_or(summary.protocol.name().to_uppercase(), |name| {
                    printable(name).into()
                }),
        })
}

pub fn sessions(app: &mut App, frame: &mut Frame<'_>, area: Rect) {
    let (inner, store) = (
        pane(frame, area, "Sessions", Borders::ALL),
        app.store.lock(),
    );
    let rows = usize::from(inner.height);
    let first = app
        .session_index
        .saturating_sub(rows / 2)
        .min(store.sessions.len().saturating_sub(rows));
    for ((index, session), y) in store
        .sessions
        .iter()
        .enumerate()
        .skip(first)
        .zip(inner.y..inner.bottom())
    {
        let (start, ends) = (session.start, session.start.opening.ends);
        let errors = session
            .summary
            .as_ref()
            .map_or(0, |summary| summary.findings.errors);
        let line = Line::from(vec![
            format!("{:3} ", start.session).bold(),
            format!("{:.8} ", start.at.time.clock()).dim(),
            format!(
                "{} → {}  {} ",
                ends[Side::Client],
                ends[Side::Server],
                kind(session)
            )
            .into(),
            if errors > 0 {
                counted(errors, "error").red()
            } else {
                "".into()
            },
        ]);
        frame.render_widget(
            if index == app.session_index {
                selected(line)
            } else {
                line
            },
            Rect {
                y,
                height: 1,
                ..inner
            },
        );
    }
    (app.areas.sessions, app.areas.first_session) = (inner, first);
}
