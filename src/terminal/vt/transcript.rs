//! Reads the transcript's lines off the screen, each as the cursor leaves it.

use avt::{Row, ScreenKind, Terminal};

use super::clusters::Clusters;
use crate::base::limits;

#[derive(Clone, Default)]
pub struct Transcript {
    /// The start of a long line, which has scrolled away before the line's end.
    line_start: String,
}

impl Transcript {
    /// Saves the top row, if the line being printed began there. Returns a line that has grown past
    /// the limit.
    pub fn before_scroll(&mut self, terminal: &Terminal) -> Option<String> {
        let screen = terminal.screen();
        let cursor = terminal.cursor();
        let (columns, _) = terminal.size();
        let is_wrapping = cursor.col + 1 >= columns;
        if is_wrapping
            && screen
                .visible_rows()
                .take(cursor.row)
                .all(Row::wraps_to_next)
            && let Some(top) = screen.row(0)
        {
            self.line_start.push_str(&top.text());
        }
        if self.line_start.len() > limits::TEXT_BYTES {
            return Some(std::mem::take(&mut self.line_start));
        }
        None
    }

    /// The cursor's row, with the rows that wrap into it. `None` while a full-screen program runs.
    pub fn take_line(&mut self, terminal: &Terminal, clusters: &Clusters) -> Option<String> {
        let screen = terminal.screen();
        let last = terminal.cursor().row;
        let mut first = last;
        while first > 0 && screen.row(first - 1).is_some_and(Row::wraps_to_next) {
            first -= 1;
        }
        let mut line = std::mem::take(&mut self.line_start);
        if first > 0 {
            line.clear();
        }
        if terminal.active_screen_kind() != ScreenKind::Primary {
            return None;
        }
        for row in (first..=last).filter_map(|y| screen.row(y)) {
            line.extend(row.chars());
        }
        Some(
            line.trim_end_matches(' ')
                .chars()
                .flat_map(|c| clusters.spell(c))
                .collect(),
        )
    }
}
