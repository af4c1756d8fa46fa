//! The timeline: the events around the current one, a row each.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;

use super::app::App;
use super::pane;
use crate::base::Side;
use crate::check::Finding;
use crate::event::{Event, EventType};
use crate::output::timeline;

/// Below this width, the timeline leaves the time to the screen's title.
const MIN_WIDTH_WITH_TIME: u16 = 60;

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let inner = pane::draw_border(frame, area, "Timeline", borders);
    let events = &app.snapshot.nearby_events;
    let current = app.snapshot.event_index;
    let selected = events.iter().position(|event| event.head.index == current);
    let first = pane::first_in_sight(selected.unwrap_or(0), events.len(), inner);
    for (event, y) in events[first..].iter().zip(inner.y..inner.bottom()) {
        let mut line = event_line(app, &event.borrow(), inner.width);
        if event.head.index == current {
            line = pane::as_selected(&line);
        }
        pane::draw_row(frame, inner, y, line);
        app.areas.timeline_events.push(event.head.index);
    }
    app.areas.timeline = inner;
}

fn event_line(app: &App, event: &Event<'_>, width: u16) -> Line<'static> {
    let head = event.head;
    let time = if width >= MIN_WIDTH_WITH_TIME {
        format!("{:.12} ", head.at.time.clock())
    } else {
        String::new()
    };
    let sender = match head.from {
        Side::Client => "C→ ".green(),
        Side::Server => "S← ".light_blue(),
    };
    let (title, color, details) = match app.snapshot.record_ended_by(head.index) {
        Some(record) => (record.name(), Color::Cyan, timeline::summary(record)),
        None => (
            timeline::title(event),
            title_color(event.event_type()),
            timeline::details(event),
        ),
    };
    Line::from(vec![
        finding_mark(app, head.index),
        format!("{time}{:3} ", head.at.packet.number).dim(),
        sender,
        format!("{title} ").fg(color),
        details.into(),
    ])
}

/// In the colour of the event's worst finding, or blank.
fn finding_mark(app: &App, event_index: u64) -> Span<'static> {
    let worst = app.with_session(|session| {
        let findings = session.findings_at(event_index);
        findings.iter().map(Finding::severity).min()
    });
    match worst {
        Some(severity) => "!".fg(pane::severity_color(severity)).bold(),
        None => " ".into(),
    }
}

fn title_color(event_type: EventType) -> Color {
    match event_type {
        EventType::Data => Color::Reset,
        EventType::Command => Color::Yellow,
        EventType::Negotiation | EventType::Subnegotiation => Color::Magenta,
        EventType::Det => Color::Cyan,
        EventType::Gap => Color::Red,
    }
}
