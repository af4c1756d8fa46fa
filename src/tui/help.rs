//! The help overlay, which lists the keys.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Paragraph};

use super::pane;

/// The keys, and what they do.
const KEYS: &[(&str, &str)] = &[
    ("← → h l", "previous, next frame; PgUp and PgDn go by ten"),
    ("↑ ↓ k j", "previous, next event"),
    ("Home End g G", "first, last frame"),
    (
        "[ ] s",
        "previous, next session; their list, which / filters",
    ),
    ("Space + -", "play in real time; faster, slower"),
    ("/ n N", "search the screens; next, previous match"),
    (
        ":",
        "go to packet 120 or b.pcap:120, frame f7, time 09:30:05",
    ),
    ("e E", "next, previous finding"),
    ("m Tab", "field map; inspect the next field"),
    ("d", "mark the cells that the step changed"),
    ("r", "reveal secrets"),
    (
        "F a",
        "follow a live source; go to the session that is active",
    ),
    ("z H J K L", "give the screen all the room; scroll it"),
    ("< >", "scroll the details"),
    ("mouse", "click an event, session or field; the wheel steps"),
    ("? q", "this help; quit"),
];

pub const ROWS: usize = KEYS.len();

pub fn draw(frame: &mut Frame<'_>, area: Rect) {
    let inner = pane::draw_border(frame, area, "Keys", Borders::ALL);
    let mut lines = Vec::with_capacity(ROWS);
    for &(keys, meaning) in KEYS {
        let keys = format!(" {keys:14}").cyan();
        lines.push(Line::from(vec![keys, Span::from(meaning)]));
    }
    frame.render_widget(Paragraph::new(lines), inner);
}
