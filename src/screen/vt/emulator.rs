//! avt's terminal, made cheap to keep and possible to copy.

use avt::{Pen, Terminal};

use super::clusters::Clusters;
use crate::base::{Position, Size};
use crate::screen::picture::{Color, Picture, Style};

pub enum Emulator {
    Live(Box<Terminal>),
    /// The escape sequences that rebuild it.
    Packed((usize, usize), String),
}

impl Clone for Emulator {
    fn clone(&self) -> Self {
        match self {
            Emulator::Live(terminal) => Emulator::Packed(terminal.size(), terminal.dump()),
            Emulator::Packed(size, dump) => Emulator::Packed(*size, dump.clone()),
        }
    }
}

impl Emulator {
    pub fn new(size: Size) -> Emulator {
        Emulator::Packed((size.width.into(), size.height.into()), String::new())
    }

    #[inline]
    pub fn terminal(&mut self) -> &mut Terminal {
        match self {
            Emulator::Live(terminal) => terminal,
            Emulator::Packed(..) => self.unpack(),
        }
    }

    #[cold]
    fn unpack(&mut self) -> &mut Terminal {
        if let Emulator::Packed((columns, rows), dump) = self {
            let mut terminal =
                Terminal::new(*columns, *rows).expect("a screen has at least one cell");
            terminal.feed(dump.as_str());
            *self = Emulator::Live(Box::new(terminal));
        }
        self.terminal()
    }

    pub fn pack(&mut self) {
        if let Emulator::Live(_) = self {
            *self = self.clone();
        }
    }

    pub fn footprint(&self) -> usize {
        match self {
            // Two screens: the primary and the alternate.
            Emulator::Live(terminal) => {
                2 * terminal.size().0 * terminal.size().1 * size_of::<avt::Cell>()
            }
            Emulator::Packed(_, dump) => dump.capacity(),
        }
    }

    pub fn picture(&mut self, clusters: &Clusters) -> Picture {
        let terminal = self.terminal();
        let ((columns, rows), cursor) = (terminal.size(), terminal.cursor());
        let position = Position {
            x: cursor.col.min(columns - 1) as u16,
            y: cursor.row as u16,
        };
        let mut picture = Picture::new(
            Size {
                width: columns as u16,
                height: rows as u16,
            },
            position,
            cursor.visible,
        );
        for row in terminal.screen().visible_rows() {
            let end = row
                .cells()
                .iter()
                .rposition(|cell| cell.char() != ' ' || shows_on_blank(cell.pen()))
                .map_or(0, |last| last + 1);
            for run in row.cells()[..end].chunk_by(|a, b| a.pen() == b.pen()) {
                let (characters, style) = (
                    run.iter()
                        .filter(|cell| cell.width() > 0)
                        .map(avt::Cell::char),
                    style_of(run[0].pen()),
                );
                if clusters.is_empty() {
                    picture.push(characters, style)
                } else {
                    picture.push(characters.flat_map(|c| clusters.spell(c)), style)
                }
            }
            picture.end_row();
        }
        picture
    }
}

fn shows_on_blank(pen: &Pen) -> bool {
    pen.background().is_some() || pen.is_inverse() || pen.is_underline()
}

fn style_of(pen: &Pen) -> Style {
    let color = |color| match color {
        None => Color::Default,
        Some(avt::Color::Indexed(index)) => Color::Indexed(index),
        Some(avt::Color::RGB(avt::Rgb { r, g, b })) => Color::Rgb(r, g, b),
    };
    let flags = [
        (Style::BOLD, pen.is_bold()),
        (Style::FAINT, pen.is_faint()),
        (Style::ITALIC, pen.is_italic()),
        (Style::UNDERLINE, pen.is_underline()),
        (Style::STRIKE, pen.is_strikethrough()),
        (Style::BLINK, pen.is_blink()),
        (Style::INVERSE, pen.is_inverse()),
    ];
    let flags = flags
        .iter()
        .filter(|(_, is_set)| *is_set)
        .map(|(flag, _)| flag)
        .sum();
    Style {
        foreground: color(pen.foreground()),
        background: color(pen.background()),
        flags,
    }
}
