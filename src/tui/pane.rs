//! What the panes have in common: a border with a title, and lists with one row selected.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Color, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders};

use crate::check::Severity;

/// The columns, or rows, that a border on both sides takes.
pub const BORDERS: u16 = 2;

/// Returns the room inside the border.
pub fn draw_border(frame: &mut Frame<'_>, area: Rect, title: &str, borders: Borders) -> Rect {
    let block = Block::new()
        .borders(borders)
        .border_style(Color::DarkGray)
        .title(format!(" {title} ").reset().bold());
    let inner = block.inner(area);
    frame.render_widget(block, area);
    inner
}

/// Draws across `area`, in the window's row `y`.
pub fn draw_row(frame: &mut Frame<'_>, area: Rect, y: u16, line: Line<'_>) {
    let row = Rect {
        y,
        height: 1,
        ..area
    };
    frame.render_widget(line, row);
}

/// The first of a list's items to show, so that the selected one is in the middle if it can be.
pub fn first_in_sight(selected: usize, item_count: usize, area: Rect) -> usize {
    let rows = usize::from(area.height);
    let centered = selected.saturating_sub(rows / 2);
    centered.min(item_count.saturating_sub(rows))
}

/// The line in reverse video, without its colours.
pub fn as_selected(line: &Line<'_>) -> Line<'static> {
    Line::from(line.to_string()).reversed()
}

pub fn severity_color(severity: Severity) -> Color {
    match severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        Severity::Note => Color::Cyan,
    }
}
