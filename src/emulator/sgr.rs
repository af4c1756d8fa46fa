//! SELECT GRAPHIC RENDITION: colours and attributes.

use super::parameters::Parameters;
use crate::screen::{Color, Style, StyleFlags};

pub const CONCEAL: u16 = 8;

/// What the next character is written with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pen {
    pub style: Style,
    pub is_concealing: bool,
    /// From selective erasing.
    pub is_protecting: bool,
}

impl Pen {
    pub fn select(&mut self, parameters: &Parameters) {
        let values = parameters.values();
        let mut index = 0;
        while let Some(&code) = values.get(index) {
            index += 1;
            let rest = &values[index..];
            let is_own = |offset: &usize| parameters.is_subparameter(index + offset);
            let own = &rest[..(0..rest.len()).take_while(is_own).count()];
            index += own.len();
            match code {
                38 | 48 | 58 if own.is_empty() => {
                    let (color, length) = color_after_semicolons(rest);
                    self.set_color(code, color);
                    index += length;
                }
                38 | 48 | 58 => self.set_color(code, color_after_colons(own)),
                4 if own == [0] => self.style.flags.set(StyleFlags::UNDERLINE, false),
                _ => self.apply(code),
            }
        }
    }

    fn set_color(&mut self, code: u16, color: Option<Color>) {
        match (code, color) {
            (38, Some(color)) => self.style.foreground = color,
            (48, Some(color)) => self.style.background = color,
            _ => {}
        }
    }

    fn apply(&mut self, code: u16) {
        let style = &mut self.style;
        match code {
            0 => {
                *style = Style::default();
                self.is_concealing = false;
            }
            1 => style.flags.set(StyleFlags::BOLD, true),
            2 => style.flags.set(StyleFlags::FAINT, true),
            3 => style.flags.set(StyleFlags::ITALIC, true),
            4 | 21 => style.flags.set(StyleFlags::UNDERLINE, true),
            5 | 6 => style.flags.set(StyleFlags::BLINK, true),
            7 => style.flags.set(StyleFlags::INVERSE, true),
            CONCEAL => self.is_concealing = true,
            9 => style.flags.set(StyleFlags::STRIKE, true),
            22 => style.flags.set(StyleFlags::BOLD | StyleFlags::FAINT, false),
            23 => style.flags.set(StyleFlags::ITALIC, false),
            24 => style.flags.set(StyleFlags::UNDERLINE, false),
            25 => style.flags.set(StyleFlags::BLINK, false),
            27 => style.flags.set(StyleFlags::INVERSE, false),
            28 => self.is_concealing = false,
            29 => style.flags.set(StyleFlags::STRIKE, false),
            30..=37 => style.foreground = Color::Indexed(code as u8 - 30),
            39 => style.foreground = Color::Default,
            40..=47 => style.background = Color::Indexed(code as u8 - 40),
            49 => style.background = Color::Default,
            90..=97 => style.foreground = Color::Indexed(code as u8 - 90 + 8),
            100..=107 => style.background = Color::Indexed(code as u8 - 100 + 8),
            _ => {}
        }
    }
}

/// The colour that `values` start with, and how many of them it takes.
fn color_after_semicolons(values: &[u16]) -> (Option<Color>, usize) {
    match *values {
        [2, red, green, blue, ..] => (rgb(red, green, blue), 4),
        [5, index, ..] => (indexed(index), 2),
        _ => (None, values.len()),
    }
}

fn color_after_colons(values: &[u16]) -> Option<Color> {
    match *values {
        // ITU T.416 puts a colour space before the red, which many programs leave out.
        [2, red, green, blue] | [2, _, red, green, blue, ..] => rgb(red, green, blue),
        [5, index, ..] => indexed(index),
        _ => None,
    }
}

fn rgb(red: u16, green: u16, blue: u16) -> Option<Color> {
    let byte = |value| u8::try_from(value).ok();
    Some(Color::Rgb(byte(red)?, byte(green)?, byte(blue)?))
}

fn indexed(index: u16) -> Option<Color> {
    u8::try_from(index).ok().map(Color::Indexed)
}
