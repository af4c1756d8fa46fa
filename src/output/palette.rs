//! Screen colours for SVG and HTML.

use super::ansi::appearance;
use crate::screen::{Color, Style};

pub const FOREGROUND: &str = "#d7dde5";
pub const BACKGROUND: &str = "#11161d";
const INPUT_BACKGROUND: &str = "#1f2a38";
const BASIC: [u32; 16] = [
    0x11161d, 0xe5534b, 0x57c472, 0xd9b13b, 0x4d86e0, 0xc080e8, 0x3cb8c4, 0xc5ccd6, 0x6b7585,
    0xff7b72, 0x7ee79a, 0xf2d062, 0x79b0ff, 0xdcaaff, 0x6fe0ea, 0xffffff,
];

fn css(color: Color) -> Option<String> {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match color {
        Color::Default => return None,
        Color::Indexed(index @ 0..16) => {
            return Some(format!("#{:06x}", BASIC[usize::from(index)]));
        }
        Color::Indexed(index @ 16..232) => [36, 6, 1].map(|unit| level((index - 16) / unit % 6)),
        Color::Indexed(index) => [8 + 10 * (index - 232); 3],
        Color::Rgb(red, green, blue) => [red, green, blue],
    };
    Some(format!("#{red:02x}{green:02x}{blue:02x}"))
}

/// `None` where the screen's own colour shows.
pub struct Look {
    pub foreground: Option<String>,
    pub background: Option<String>,
    pub style: Style,
}

pub fn look(style: Style) -> Look {
    let style = appearance(style);
    let foreground =
        css(style.foreground).or_else(|| style.has(Style::BOLD).then(|| "#ffffff".into()));
    let background =
        css(style.background).or_else(|| style.has(Style::INPUT).then(|| INPUT_BACKGROUND.into()));
    if style.has(Style::INVERSE) {
        return Look {
            foreground: background.or(Some(BACKGROUND.into())),
            background: foreground.or(Some(FOREGROUND.into())),
            style,
        };
    }
    Look {
        foreground,
        background,
        style,
    }
}
