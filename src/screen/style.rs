//! How a run of text looks.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    #[default]
    Default,
    Indexed(u8),
    Rgb(u8, u8, u8),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct StyleFlags: u16 {
        const BOLD = 1;
        const FAINT = 1 << 1;
        const ITALIC = 1 << 2;
        const UNDERLINE = 1 << 3;
        const STRIKE = 1 << 4;
        const BLINK = 1 << 5;
        const INVERSE = 1 << 6;
        /// In a field that takes input.
        const INPUT = 1 << 7;
        /// Entered on a form, and not written by the application.
        const TYPED = 1 << 8;
        /// In a field that the terminal does not show.
        const HIDDEN = 1 << 9;
        /// Input that is secret, wherever it stands. Only the redactor sees this flag.
        const SECRET = 1 << 10;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    /// First, since styles are compared in this order, and most differ here.
    pub flags: StyleFlags,
    pub foreground: Color,
    pub background: Color,
}

impl Style {
    /// Whether it has any of these flags.
    pub fn has(self, flags: StyleFlags) -> bool {
        self.flags.intersects(flags)
    }

    /// Whether a blank in this style looks different from an empty cell.
    pub fn shows_on_blanks(self) -> bool {
        self.background != Color::Default || self.has(StyleFlags::INVERSE | StyleFlags::UNDERLINE)
    }
}
