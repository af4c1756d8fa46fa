//! The session's screen, with what changed, the field map and the search's matches laid over it.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders};
use unicode_width::UnicodeWidthChar;

use super::app::{App, Overlay};
use super::pane;
use super::position::SessionPosition;
use super::screen_style::{Highlight, style_of};
use super::snapshot::Snapshot;
use crate::base::Position;
use crate::base::printable::printable;
use crate::output::diff::scrolled_rows;
use crate::screen::{Picture, Search};

const MAX_MESSAGE_ROWS: usize = 3;
/// Keeps the cell in focus in sight, and one more beyond it.
const FOCUS_MARGIN: u16 = 2;

/// For the whole screen and its messages, without the border.
pub fn wanted_rows(snapshot: &Snapshot) -> u16 {
    let message_rows = snapshot.messages.len().min(MAX_MESSAGE_ROWS);
    snapshot.picture.size.height + message_rows as u16
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect, borders: Borders) {
    let messages = message_rows(app);
    let inner = Block::new().borders(borders).inner(area);
    let size = app.snapshot.picture.size;
    let rows_for_screen = inner.height.saturating_sub(messages.len() as u16);
    let screen_area = Rect {
        width: inner.width.min(size.width),
        height: rows_for_screen.min(size.height),
        ..inner
    };

    let screen = ScreenView::new(app, screen_area);
    pane::draw_border(frame, area, &screen.title(), borders);
    for row in 0..screen_area.height {
        screen.draw_row(frame, row);
    }
    screen.place_cursor(frame);
    for (message, y) in messages
        .into_iter()
        .zip(screen_area.bottom()..inner.bottom())
    {
        pane::draw_row(frame, inner, y, Line::from(message.yellow()));
    }

    let origin = screen.origin;
    app.areas.screen = screen_area;
    app.areas.screen_origin = origin;
    // Scrolling past an edge must not have to be undone.
    if app.scroll.is_some() {
        app.scroll = Some(origin);
    }
}

/// What goes below the screen.
fn message_rows(app: &App) -> Vec<String> {
    let messages = &app.snapshot.messages;
    let lines = messages.iter().flat_map(|message| message.lines());
    let mut rows = Vec::new();
    for line in lines.take(MAX_MESSAGE_ROWS) {
        rows.push(format!("message: {}", printable(line)));
    }
    rows
}

/// The part of the screen that is in sight, for one drawing.
struct ScreenView<'a> {
    app: &'a App,
    picture: &'a Picture,
    /// In the window. No larger than the picture.
    area: Rect,
    /// The picture's cell at the top left of `area`.
    origin: Position,
    search: Search,
    changes: ChangedCells<'a>,
    marks_changes: bool,
}

impl<'a> ScreenView<'a> {
    fn new(app: &'a App, area: Rect) -> ScreenView<'a> {
        let picture = &app.snapshot.picture;
        let search = Search::new(&app.query);
        let changes = ChangedCells::new(&app.snapshot);
        let wanted_origin = app.scroll.unwrap_or_else(|| {
            let focus = focus(app, &search, &changes);
            Position {
                x: (focus.x + FOCUS_MARGIN).saturating_sub(area.width),
                y: (focus.y + FOCUS_MARGIN).saturating_sub(area.height),
            }
        });
        let origin = Position {
            x: wanted_origin.x.min(picture.size.width - area.width),
            y: wanted_origin.y.min(picture.size.height - area.height),
        };
        let marks_changes = app.shows_changes && !app.shows_fields && changes.are_worth_marking();
        ScreenView {
            app,
            picture,
            area,
            origin,
            search,
            changes,
            marks_changes,
        }
    }

    fn title(&self) -> String {
        let mut title = position_title(self.app);
        if self.app.snapshot.may_be_incomplete {
            title.push_str(" · may be incomplete");
        }
        if self.area.height < self.picture.size.height {
            let first = self.origin.y;
            let last = (first + self.area.height).saturating_sub(1);
            title.push_str(&format!(" · rows {first}-{last}"));
        }
        title
    }

    /// `row` and `column` count within the area; `x` and `y`, within the picture.
    fn draw_row(&self, frame: &mut Frame<'_>, row: u16) {
        let y = self.origin.y + row;
        let cells = self.picture.cells(y);
        let marks = RowMarks {
            found: self.search.marks(&cells),
            changed: self.changes.in_row(y),
        };
        for column in 0..self.area.width {
            let x = self.origin.x + column;
            let cell = cells[usize::from(x)];
            let Some(mut character) = cell.character else {
                continue;
            };
            let columns = character.width().unwrap_or(0) as u16;
            if columns == 0 || column + columns > self.area.width {
                character = ' ';
            }
            let style = self.highlighted(style_of(cell.style), Position { x, y }, &marks);
            frame.buffer_mut()[(self.area.x + column, self.area.y + row)]
                .set_char(character)
                .set_style(style);
        }
    }

    fn highlighted(&self, style: Style, at: Position, marks: &RowMarks) -> Style {
        let Some(highlight) = self.highlight(at, marks) else {
            return style;
        };
        if self.app.has_color {
            highlight.in_color(style)
        } else {
            highlight.without_color(style)
        }
    }

    /// The first that applies.
    fn highlight(&self, at: Position, marks: &RowMarks) -> Option<Highlight> {
        let x = usize::from(at.x);
        if marks.found[x] {
            return Some(Highlight::SearchMatch);
        }
        if let Some(field_index) = self.picture.field_index_at(at) {
            if self.app.field_index == Some(field_index) {
                return Some(Highlight::InspectedField);
            }
            if self.app.shows_fields {
                let protection = self.picture.fields[field_index].protection;
                return Some(Highlight::FieldMap {
                    protection,
                    field_index,
                });
            }
        }
        if self.marks_changes && marks.changed[x] {
            return Some(Highlight::Changed);
        }
        None
    }

    fn place_cursor(&self, frame: &mut Frame<'_>) {
        if !self.picture.shows_cursor || self.app.overlay != Overlay::None {
            return;
        }
        let cursor = self.picture.cursor;
        if let Some(column) = cursor.x.checked_sub(self.origin.x)
            && let Some(row) = cursor.y.checked_sub(self.origin.y)
            && column < self.area.width
            && row < self.area.height
        {
            frame.set_cursor_position((self.area.x + column, self.area.y + row));
        }
    }
}

/// For each cell of a row, whether the search found it and whether the step changed it.
struct RowMarks {
    found: Vec<bool>,
    changed: Vec<bool>,
}

/// What the last step changed. Rows that only scrolled have not changed.
struct ChangedCells<'a> {
    before: &'a Picture,
    after: &'a Picture,
    scrolled_rows: u16,
}

impl ChangedCells<'_> {
    fn new(snapshot: &Snapshot) -> ChangedCells<'_> {
        ChangedCells {
            before: &snapshot.before,
            after: &snapshot.picture,
            scrolled_rows: scrolled_rows(&snapshot.before, &snapshot.picture),
        }
    }

    /// For each cell of the row, whether it changed.
    fn in_row(&self, y: u16) -> Vec<bool> {
        let before = self.before.cells(y + self.scrolled_rows);
        let after = self.after.cells(y);
        let mut changed = Vec::with_capacity(after.len());
        for (x, cell) in after.into_iter().enumerate() {
            changed.push(cell != before.get(x).copied().unwrap_or_default());
        }
        changed
    }

    /// Where most of the screen is new, marking it would only hide the screen's own colours.
    fn are_worth_marking(&self) -> bool {
        if self.before.is_blank() {
            return false;
        }
        let size = self.after.size;
        let cells = (0..size.height).flat_map(|y| self.in_row(y));
        let changed_count = cells.filter(|&is_changed| is_changed).count();
        changed_count * 2 <= size.cells()
    }
}

/// The cell that should be in sight when the screen does not fit: the start of the inspected field,
/// the first match, the lowest change on a screen with fields, or else the cursor.
fn focus(app: &App, search: &Search, changes: &ChangedCells<'_>) -> Position {
    let picture = &app.snapshot.picture;
    if let Some(field) = app.inspected_field() {
        return picture.size.position(field.start());
    }
    for y in 0..picture.size.height {
        if let Some(x) = first_marked(&search.marks(&picture.cells(y))) {
            return Position { x, y };
        }
    }
    if !picture.fields.is_empty() {
        for y in (0..picture.size.height).rev() {
            if let Some(x) = first_marked(&changes.in_row(y)) {
                return Position { x, y };
            }
        }
    }
    picture.cursor
}

fn first_marked(marks: &[bool]) -> Option<u16> {
    let x = marks.iter().position(|&is_marked| is_marked)?;
    Some(x as u16)
}

fn position_title(app: &App) -> String {
    let time = match app.snapshot.current_event() {
        Some(event) => event.head.at.time.clock(),
        None => String::new(),
    };
    app.with_session(|session| match app.position {
        Some(SessionPosition::Frame(number)) => {
            let count = session.frame_count();
            let cause = session.frames[number as usize - 1].cause;
            format!("Frame {number} of {count} · {time} · {cause}")
        }
        Some(SessionPosition::Event(index)) => {
            format!("Event {} of {} · {time}", index + 1, session.event_count)
        }
        None => "Nothing drawn yet".into(),
    })
}
