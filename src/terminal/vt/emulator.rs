//! avt's terminal, made cheap to keep and possible to copy.

use avt::{Cell, Pen, Terminal};

use super::clusters::Clusters;
use crate::base::{Position, Size};
use crate::screen::{Color, Picture, Style};

pub enum Emulator {
    Live(Box<Terminal>),
    Packed {
        size: Size,
        /// The escape sequences that rebuild it.
        dump: String,
    },
}

/// A copy is packed, since avt's terminal cannot be copied as it is.
impl Clone for Emulator {
    fn clone(&self) -> Self {
        match self {
            Emulator::Live(terminal) => Emulator::Packed {
                size: size_of_screen(terminal),
                dump: terminal.dump(),
            },
            Emulator::Packed { size, dump } => Emulator::Packed {
                size: *size,
                dump: dump.clone(),
            },
        }
    }
}

impl Emulator {
    pub fn new(size: Size) -> Emulator {
        Emulator::Packed {
            size,
            dump: String::new(),
        }
    }

    /// Unpacks it if need be.
    pub fn terminal(&mut self) -> &mut Terminal {
        if let Emulator::Packed { size, dump } = self {
            *self = Emulator::Live(unpacked(*size, dump));
        }
        match self {
            Emulator::Live(terminal) => terminal,
            Emulator::Packed { .. } => unreachable!("it has just been unpacked"),
        }
    }

    pub fn pack(&mut self) {
        if let Emulator::Live(_) = self {
            *self = self.clone();
        }
    }

    pub fn footprint(&self) -> usize {
        match self {
            // Two screens: the primary and the alternate.
            Emulator::Live(terminal) => 2 * size_of_screen(terminal).cells() * size_of::<Cell>(),
            Emulator::Packed { dump, .. } => dump.capacity(),
        }
    }

    pub fn picture(&mut self, clusters: &Clusters) -> Picture {
        let terminal = self.terminal();
        let size = size_of_screen(terminal);
        let cursor = terminal.cursor();
        // With a wrap pending, avt's cursor is past the last column.
        let position = Position {
            x: (cursor.col as u16).min(size.width - 1),
            y: cursor.row as u16,
        };
        let mut picture = Picture::new(size, position);
        picture.shows_cursor = cursor.visible;
        for row in terminal.screen().visible_rows() {
            let end = row
                .cells()
                .iter()
                .rposition(is_visible)
                .map_or(0, |last| last + 1);
            for run in row.cells()[..end].chunk_by(|left, right| left.pen() == right.pen()) {
                // The second half of a wide character has no width.
                let characters = run.iter().filter(|cell| cell.width() > 0).map(Cell::char);
                let style = style_of(run[0].pen());
                if clusters.is_empty() {
                    picture.push(characters, style);
                } else {
                    picture.push(characters.flat_map(|c| clusters.spell(c)), style);
                }
            }
            picture.end_row();
        }
        picture
    }
}

#[cold]
fn unpacked(size: Size, dump: &str) -> Box<Terminal> {
    let terminal = Terminal::new(size.width.into(), size.height.into());
    let mut terminal = terminal.expect("a screen has at least one cell");
    terminal.feed(dump);
    Box::new(terminal)
}

fn size_of_screen(terminal: &Terminal) -> Size {
    let (columns, rows) = terminal.size();
    Size {
        width: columns as u16,
        height: rows as u16,
    }
}

fn is_visible(cell: &Cell) -> bool {
    let pen = cell.pen();
    cell.char() != ' ' || pen.background().is_some() || pen.is_inverse() || pen.is_underline()
}

fn style_of(pen: &Pen) -> Style {
    let mut style = Style {
        foreground: color_of(pen.foreground()),
        background: color_of(pen.background()),
        flags: 0,
    };
    style.set(Style::BOLD, pen.is_bold());
    style.set(Style::FAINT, pen.is_faint());
    style.set(Style::ITALIC, pen.is_italic());
    style.set(Style::UNDERLINE, pen.is_underline());
    style.set(Style::STRIKE, pen.is_strikethrough());
    style.set(Style::BLINK, pen.is_blink());
    style.set(Style::INVERSE, pen.is_inverse());
    style
}

fn color_of(color: Option<avt::Color>) -> Color {
    match color {
        None => Color::Default,
        Some(avt::Color::Indexed(index)) => Color::Indexed(index),
        Some(avt::Color::RGB(avt::Rgb { r, g, b })) => Color::Rgb(r, g, b),
    }
}
