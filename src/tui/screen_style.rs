//! The styles of the screen's cells: the session's own, and the highlights laid over them.

use ratatui::style::{Color, Modifier, Style};

use crate::base::Protection;
use crate::output::ansi::appearance;
use crate::screen::{self};

const CHANGED_BACKGROUND: Color = Color::Indexed(58);

const MODIFIERS: [(screen::StyleFlags, Modifier); 7] = [
    (screen::StyleFlags::BOLD, Modifier::BOLD),
    (screen::StyleFlags::FAINT, Modifier::DIM),
    (screen::StyleFlags::ITALIC, Modifier::ITALIC),
    (screen::StyleFlags::UNDERLINE, Modifier::UNDERLINED),
    (screen::StyleFlags::STRIKE, Modifier::CROSSED_OUT),
    (screen::StyleFlags::BLINK, Modifier::SLOW_BLINK),
    (screen::StyleFlags::INVERSE, Modifier::REVERSED),
];

/// Why a cell stands out.
#[derive(Clone, Copy)]
pub enum Highlight {
    SearchMatch,
    InspectedField,
    FieldMap {
        protection: Protection,
        field_index: usize,
    },
    Changed,
}

impl Highlight {
    pub fn in_color(self, style: Style) -> Style {
        match self {
            Highlight::SearchMatch => style.fg(Color::Yellow).reversed(),
            Highlight::InspectedField => style.fg(Color::Cyan).reversed(),
            Highlight::FieldMap {
                protection,
                field_index,
            } => {
                let background = field_color(protection, field_index);
                style.bg(background).fg(Color::White).not_reversed()
            }
            Highlight::Changed => style.bg(CHANGED_BACKGROUND),
        }
    }

    pub fn without_color(self, style: Style) -> Style {
        match self {
            Highlight::SearchMatch | Highlight::InspectedField | Highlight::FieldMap { .. } => {
                style.reversed()
            }
            Highlight::Changed => style.bold(),
        }
    }
}

/// Neighbours get different shades, so that the border between them shows.
fn field_color(protection: Protection, field_index: usize) -> Color {
    let shades = match protection {
        Protection::Protected => [18, 25],  // blue
        Protection::None => [22, 28],       // green
        Protection::Alphabetic => [53, 90], // purple
        Protection::Numeric => [94, 130],   // brown
    };
    Color::Indexed(shades[field_index % shades.len()])
}

/// A cell's own style, as ratatui has it.
pub fn style_of(style: screen::Style) -> Style {
    let style = appearance(style);
    let mut modifiers = Modifier::empty();
    for (flag, modifier) in MODIFIERS {
        if style.has(flag) {
            modifiers |= modifier;
        }
    }
    Style::new()
        .fg(color_of(style.foreground))
        .bg(color_of(style.background))
        .add_modifier(modifiers)
}

fn color_of(color: screen::Color) -> Color {
    match color {
        screen::Color::Default => Color::Reset,
        screen::Color::Indexed(index) => Color::Indexed(index),
        screen::Color::Rgb(red, green, blue) => Color::Rgb(red, green, blue),
    }
}
