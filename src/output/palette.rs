//! Screen colours for SVG and HTML.

use super::ansi::appearance;
use crate::screen::{Color, Style, StyleFlags};

pub const FOREGROUND: &str = "#d7dde5";
pub const BACKGROUND: &str = "#11161d";
const BOLD_FOREGROUND: &str = "#ffffff";
const INPUT_BACKGROUND: &str = "#1f2a38";

/// xterm's 256 colours are 16 basic ones, a cube of 6 levels of red, green and blue, and 24 greys.
const BASIC: [u32; 16] = [
    0x11161d, 0xe5534b, 0x57c472, 0xd9b13b, 0x4d86e0, 0xc080e8, 0x3cb8c4, 0xc5ccd6, 0x6b7585,
    0xff7b72, 0x7ee79a, 0xf2d062, 0x79b0ff, 0xdcaaff, 0x6fe0ea, 0xffffff,
];
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
const FIRST_OF_CUBE: u8 = 16;
const FIRST_GREY: u8 = 232;

/// A style with its colours as CSS writes them. A colour is `None` where the screen's own shows.
pub struct CssStyle {
    pub foreground: Option<String>,
    pub background: Option<String>,
    style: Style,
}

impl CssStyle {
    pub fn new(style: Style) -> CssStyle {
        let style = appearance(style);
        let mut foreground = css_color(style.foreground);
        if foreground.is_none() && style.has(StyleFlags::BOLD) {
            foreground = Some(BOLD_FOREGROUND.into());
        }
        let mut background = css_color(style.background);
        if background.is_none() && style.has(StyleFlags::INPUT) {
            background = Some(INPUT_BACKGROUND.into());
        }
        if style.has(StyleFlags::INVERSE) {
            return CssStyle {
                foreground: background.or_else(|| Some(BACKGROUND.into())),
                background: foreground.or_else(|| Some(FOREGROUND.into())),
                style,
            };
        }
        CssStyle {
            foreground,
            background,
            style,
        }
    }

    /// Whether it has this flag of `Style`.
    pub fn has(&self, flag: StyleFlags) -> bool {
        self.style.has(flag)
    }
}

fn css_color(color: Color) -> Option<String> {
    let [red, green, blue] = match color {
        Color::Default => return None,
        Color::Indexed(index @ ..FIRST_OF_CUBE) => basic_color(index),
        Color::Indexed(index @ FIRST_OF_CUBE..FIRST_GREY) => cube_color(index - FIRST_OF_CUBE),
        Color::Indexed(index @ FIRST_GREY..) => grey(index - FIRST_GREY),
        Color::Rgb(red, green, blue) => [red, green, blue],
    };
    Some(format!("#{red:02x}{green:02x}{blue:02x}"))
}

fn basic_color(index: u8) -> [u8; 3] {
    let [_, red, green, blue] = BASIC[usize::from(index)].to_be_bytes();
    [red, green, blue]
}

/// The index's digits in base 6 are the levels.
fn cube_color(index: u8) -> [u8; 3] {
    let index = usize::from(index);
    let red = CUBE_LEVELS[index / 36];
    let green = CUBE_LEVELS[index / 6 % 6];
    let blue = CUBE_LEVELS[index % 6];
    [red, green, blue]
}

fn grey(index: u8) -> [u8; 3] {
    const DARKEST: u8 = 8;
    const STEP: u8 = 10;
    let level = DARKEST + STEP * index;
    [level, level, level]
}
