//! The details of the field being inspected, or else of the current event.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Borders, Paragraph, Wrap};

use super::app::App;
use super::pane;
use crate::base::{counted, hex};
use crate::check::Finding;
use crate::event::OwnedEvent;
use crate::form::Field;
use crate::output::frame::field_text;
use crate::output::timeline;
use crate::screen::Picture;
use crate::trace::fields::attribute_words;

/// A byte takes three columns in hex and one as text.
const HEX_COLUMNS_PER_BYTE: usize = 3;
const COLUMNS_PER_BYTE: usize = HEX_COLUMNS_PER_BYTE + 1;
/// A row of bytes is a whole number of groups.
const GROUP_BYTES: usize = 4;
const MAX_GROUPS_PER_ROW: usize = 4;
/// Leaves room to add the pane's height without overflow.
const MAX_SCROLL: usize = u16::MAX as usize / 2;

struct Details {
    title: String,
    lines: Vec<Line<'static>>,
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let details = details(app, area.width.saturating_sub(pane::BORDERS));
    let inner = pane::draw_border(frame, area, &details.title, borders);
    let last_row = wrapped_rows(&details.lines, inner.width).saturating_sub(1);
    app.detail_scroll = app.detail_scroll.min(last_row.min(MAX_SCROLL) as u16);
    let paragraph = Paragraph::new(details.lines)
        .wrap(Wrap { trim: false })
        .scroll((app.detail_scroll, 0));
    frame.render_widget(paragraph, inner);
    app.areas.details = inner;
}

/// An estimate, as if lines broke in the middle of words.
fn wrapped_rows(lines: &[Line<'_>], width: u16) -> usize {
    let width = usize::from(width.max(1));
    let rows_of = |line: &Line<'_>| line.width().div_ceil(width).max(1);
    lines.iter().map(rows_of).sum()
}

fn details(app: &App, width: u16) -> Details {
    if let Some(field) = app.inspected_field() {
        Details {
            title: "Field".into(),
            lines: field_lines(field, &app.snapshot.picture),
        }
    } else if let Some(event) = app.snapshot.current_event() {
        let head = event.head;
        Details {
            title: format!(
                "Packet {}, from the {}",
                head.at.packet.without_folders(),
                head.from
            ),
            lines: event_lines(app, event, width),
        }
    } else {
        Details {
            title: "Event".into(),
            lines: Vec::new(),
        }
    }
}

fn field_lines(field: &Field, picture: &Picture) -> Vec<Line<'static>> {
    let start = picture.size.position(field.start());
    let length = counted(field.cells().len() as u64, "cell");
    let mut attributes = attribute_words(field);
    if attributes.is_empty() {
        attributes = "none".into();
    }
    vec![
        labelled("at", format!("{start}, {length}")),
        labelled("protection", field.protection.name().into()),
        labelled("intensity", field.intensity.to_string()),
        labelled("attributes", attributes),
        labelled("text", field_text(picture, field)),
    ]
}

fn labelled(label: &str, value: String) -> Line<'static> {
    Line::from(vec![format!("{label:11}").dim(), value.into()])
}

/// Its findings, what it means, and its bytes.
fn event_lines(app: &App, event: &OwnedEvent, width: u16) -> Vec<Line<'static>> {
    let mut lines: Vec<_> = app.with_session(|session| {
        let findings = session.findings_at(event.head.index);
        findings.iter().map(finding_line).collect()
    });
    if let Some(record) = app.snapshot.record_ended_by(event.head.index) {
        let has_color = false;
        for line in timeline::item_lines(record, has_color) {
            lines.push(Line::from(vec![
                line.title.bold(),
                format!(" {}", line.details).into(),
            ]));
        }
    }
    lines.push(Line::from(vec![
        timeline::title(&event.borrow()).bold(),
        format!(" {}", timeline::details(&event.borrow())).into(),
    ]));
    let row_bytes = bytes_per_row(width);
    let hex_columns = row_bytes * HEX_COLUMNS_PER_BYTE;
    for row in event.raw.chunks(row_bytes) {
        let (digits, text) = hex::columns(row, event.kind.code_page());
        let digits = format!("{digits:hex_columns$} ").dim();
        lines.push(Line::from(vec![digits, text.into()]));
    }
    lines
}

fn finding_line(finding: &Finding) -> Line<'static> {
    let color = pane::severity_color(finding.severity());
    Line::from(vec![
        format!("{}: ", finding.rule.id()).fg(color),
        timeline::explanation(finding).into(),
    ])
}

fn bytes_per_row(width: u16) -> usize {
    // One column parts the hex from the text.
    let columns = usize::from(width.saturating_sub(1));
    let groups = columns / (GROUP_BYTES * COLUMNS_PER_BYTE);
    groups.clamp(1, MAX_GROUPS_PER_ROW) * GROUP_BYTES
}
