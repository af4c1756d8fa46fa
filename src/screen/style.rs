//! How a run of text looks.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    #[default]
    Default,
    Indexed(u8),
    Rgb(u8, u8, u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    /// First, since styles are compared in this order, and most differ here.
    pub flags: u16,
    pub foreground: Color,
    pub background: Color,
}

impl Style {
    pub const BOLD: u16 = 1;
    pub const FAINT: u16 = 1 << 1;
    pub const ITALIC: u16 = 1 << 2;
    pub const UNDERLINE: u16 = 1 << 3;
    pub const STRIKE: u16 = 1 << 4;
    pub const BLINK: u16 = 1 << 5;
    pub const INVERSE: u16 = 1 << 6;
    /// In a field that takes input.
    pub const INPUT: u16 = 1 << 7;
    /// Entered on a form, and not written by the application.
    pub const TYPED: u16 = 1 << 8;
    /// In a field that the terminal does not show.
    pub const HIDDEN: u16 = 1 << 9;
    /// Input that is secret, wherever it stands. Only the redactor sees this flag.
    pub const SECRET: u16 = 1 << 10;

    /// Whether it has any of these flags.
    pub fn has(self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    /// Whether a blank in this style looks different from an empty cell.
    pub fn shows_on_blanks(self) -> bool {
        self.background != Color::Default || self.has(Style::INVERSE | Style::UNDERLINE)
    }

    pub fn set(&mut self, flag: u16, is_on: bool) {
        if is_on {
            self.flags |= flag;
        } else {
            self.flags &= !flag;
        }
    }
}
