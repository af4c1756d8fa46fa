//! Colours for terminals.

use std::fmt;

use crate::base::Side;
use crate::base::put::Put;
use crate::check::Severity;
use crate::screen::{Color, Style};

pub const RESET: &str = "\x1b[0m";

/// SGR parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tint(&'static str);

impl Tint {
    pub const PLAIN: Tint = Tint("");
    pub const BOLD: Tint = Tint("1");
    pub const DIM: Tint = Tint("2");
    pub const RED: Tint = Tint("31");
    pub const GREEN: Tint = Tint("32");
    pub const YELLOW: Tint = Tint("33");
    pub const BLUE: Tint = Tint("94");
    pub const MAGENTA: Tint = Tint("35");
    pub const CYAN: Tint = Tint("36");

    pub fn of_side(side: Side) -> Tint {
        if side == Side::Client {
            Tint::GREEN
        } else {
            Tint::BLUE
        }
    }

    pub fn of_severity(severity: Severity) -> Tint {
        [Tint("1;31"), Tint::YELLOW, Tint::CYAN][severity as usize]
    }

    #[inline(always)]
    pub fn around(self, out: &mut Vec<u8>, has_color: bool, write: impl FnOnce(&mut Vec<u8>)) {
        let is_tinted = has_color && !self.0.is_empty();
        if is_tinted {
            ["\x1b[", self.0, "m"]
                .into_iter()
                .for_each(|part| out.put(part));
        }
        write(out);
        if is_tinted {
            out.put(RESET);
        }
    }

    pub fn paint(self, text: impl fmt::Display, has_color: bool) -> String {
        if has_color && self != Tint::PLAIN {
            format!("\x1b[{}m{text}{RESET}", self.0)
        } else {
            text.to_string()
        }
    }
}

/// How DET's own flags look: input fields are underlined, and what the user typed is green.
pub fn appearance(mut style: Style) -> Style {
    if style.has(Style::INPUT) {
        style.flags |= Style::UNDERLINE;
    }
    if style.has(Style::TYPED) {
        style.foreground = Color::Indexed(2);
    } else if style.has(Style::HIDDEN) {
        style.foreground = Color::Indexed(5);
    }
    style
}

/// Sets exactly this style, whatever came before.
pub fn put_style(out: &mut Vec<u8>, style: Style) {
    const CODES: [(u16, &str); 7] = [
        (Style::BOLD, ";1"),
        (Style::FAINT, ";2"),
        (Style::ITALIC, ";3"),
        (Style::UNDERLINE, ";4"),
        (Style::BLINK, ";5"),
        (Style::INVERSE, ";7"),
        (Style::STRIKE, ";9"),
    ];
    let style = appearance(style);
    out.put("\x1b[0");
    CODES
        .iter()
        .filter(|(flag, _)| style.has(*flag))
        .for_each(|(_, code)| out.put(code));
    for (color, base) in [(style.foreground, 30), (style.background, 40)] {
        let numbers: &[u8] = match color {
            Color::Default => &[],
            Color::Indexed(index @ 0..8) => &[base + index],
            Color::Indexed(index @ 8..16) => &[base + 52 + index],
            Color::Indexed(index) => &[base + 8, 5, index],
            Color::Rgb(red, green, blue) => &[base + 8, 2, red, green, blue],
        };
        for &number in numbers {
            out.push(b';');
            out.put_number(number.into());
        }
    }
    out.push(b'm');
}
