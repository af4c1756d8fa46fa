//! Colours for terminals, as SGR sequences (ECMA-48, 8.3.117).

use std::fmt;

use crate::base::Side;
use crate::base::put::Put;
use crate::check::Severity;
use crate::screen::{Color, Style, StyleFlags};

pub const RESET: &str = "\x1b[0m";

const BLACK: Color = Color::Indexed(0);
const DARK_GREY: Color = Color::Indexed(8);
const TYPED_COLOR: Color = Color::Indexed(2); // green
const HIDDEN_COLOR: Color = Color::Indexed(5); // magenta

const FLAG_PARAMETERS: [(StyleFlags, &str); 7] = [
    (StyleFlags::BOLD, ";1"),
    (StyleFlags::FAINT, ";2"),
    (StyleFlags::ITALIC, ";3"),
    (StyleFlags::UNDERLINE, ";4"),
    (StyleFlags::BLINK, ";5"),
    (StyleFlags::INVERSE, ";7"),
    (StyleFlags::STRIKE, ";9"),
];

/// The parameters for black. Those for the other colours are counted from them.
const BLACK_FOREGROUND: u8 = 30;
const BLACK_BACKGROUND: u8 = 40;

/// The colour or weight of some of our own text, as SGR parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tint(&'static str);

impl Tint {
    pub const PLAIN: Tint = Tint("");
    pub const BOLD: Tint = Tint("1");
    pub const DIM: Tint = Tint("2");
    pub const RED: Tint = Tint("31");
    pub const BOLD_RED: Tint = Tint("1;31");
    pub const GREEN: Tint = Tint("32");
    pub const YELLOW: Tint = Tint("33");
    pub const BLUE: Tint = Tint("94");
    pub const MAGENTA: Tint = Tint("35");
    pub const CYAN: Tint = Tint("36");

    pub fn of_side(side: Side) -> Tint {
        match side {
            Side::Client => Tint::GREEN,
            Side::Server => Tint::BLUE,
        }
    }

    pub fn of_severity(severity: Severity) -> Tint {
        match severity {
            Severity::Error => Tint::BOLD_RED,
            Severity::Warning => Tint::YELLOW,
            Severity::Note => Tint::CYAN,
        }
    }

    /// Tints all that `write` appends.
    pub fn around(self, out: &mut Vec<u8>, has_color: bool, write: impl FnOnce(&mut Vec<u8>)) {
        let is_tinted = has_color && !self.0.is_empty();
        if is_tinted {
            out.put("\x1b[");
            out.put(self.0);
            out.push(b'm');
        }
        write(out);
        if is_tinted {
            out.put(RESET);
        }
    }

    /// Appends the text in this tint.
    pub fn put(self, out: &mut Vec<u8>, has_color: bool, text: &str) {
        self.around(out, has_color, |out| out.put(text));
    }

    /// Returns the text in this tint.
    pub fn paint(self, text: impl fmt::Display, has_color: bool) -> String {
        if has_color && self != Tint::PLAIN {
            format!("\x1b[{}m{text}{RESET}", self.0)
        } else {
            text.to_string()
        }
    }
}

/// Makes the flags of a form visible: input fields are underlined, and typed and hidden text each
/// have a colour. Bold black is dark grey, as in xterm, since black would not show.
pub fn appearance(mut style: Style) -> Style {
    if style.has(StyleFlags::BOLD) && style.foreground == BLACK {
        style.foreground = DARK_GREY;
    }
    if style.has(StyleFlags::INPUT) {
        style.flags |= StyleFlags::UNDERLINE;
    }
    if style.has(StyleFlags::TYPED) {
        style.foreground = TYPED_COLOR;
    } else if style.has(StyleFlags::HIDDEN) {
        style.foreground = HIDDEN_COLOR;
    }
    style
}

/// Sets exactly this style, whatever came before.
pub fn put_style(out: &mut Vec<u8>, style: Style) {
    let style = appearance(style);
    out.put("\x1b[0");
    for (flag, parameter) in FLAG_PARAMETERS {
        if style.has(flag) {
            out.put(parameter);
        }
    }
    put_color(out, style.foreground, BLACK_FOREGROUND);
    put_color(out, style.background, BLACK_BACKGROUND);
    out.push(b'm');
}

fn put_color(out: &mut Vec<u8>, color: Color, black: u8) {
    /// After the `extended` parameter, these say how the colour is given (ITU-T T.416, 13.1.8).
    const AS_RGB: u8 = 2;
    const AS_INDEX: u8 = 5;

    let extended = black + 8;
    let bright_black = black + 60;
    let parameters: &[u8] = match color {
        Color::Default => &[],
        Color::Indexed(index @ 0..8) => &[black + index],
        Color::Indexed(index @ 8..16) => &[bright_black + (index - 8)],
        Color::Indexed(index) => &[extended, AS_INDEX, index],
        Color::Rgb(red, green, blue) => &[extended, AS_RGB, red, green, blue],
    };
    for &parameter in parameters {
        out.push(b';');
        out.put_number(parameter.into());
    }
}
