//! How text looks.

use crate::base::codes::codes;

codes! {
    /// As the extended attribute of that name gives it, without its bit for the shade.
    Color {
        0x02 "blue" as BLUE, 0x04 "green" as GREEN, 0x06 "turquoise" as TURQUOISE,
        0x08 "red" as RED, 0x0a "pink" as PINK, 0x0c "yellow" as YELLOW, 0x0e "white" as WHITE,
    }
}

codes! {
    /// What WEA writes, and what EA erases.
    Plane {
        0x00 "screen" as SCREEN, 0x01 "primary" as PRIMARY, 0x02 "text", 0x03 "color" as COLOR,
        0x05 "ideographic" as IDEOGRAPHIC, 0xff "all" as ALL,
    }
}

/// One of the bytes 0x20 to 0x3f. It takes a cell, and holds for the text up to the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attribute(pub u8);

impl Default for Attribute {
    fn default() -> Attribute {
        Attribute::NORMAL
    }
}

impl Attribute {
    pub const NORMAL: Attribute = Attribute(0x20);
    pub const REVERSE: Attribute = Attribute(0x21);
    pub const BLUE: Attribute = Attribute(0x3a);

    pub fn of(byte: u8) -> Option<Attribute> {
        matches!(byte, 0x20..=0x3f).then_some(Attribute(byte))
    }

    pub fn is_hidden(self) -> bool {
        self.0 & 0x07 == 0x07
    }

    pub fn is_reverse(self) -> bool {
        self.0 & 0x01 != 0 && !self.is_hidden()
    }

    pub fn is_underlined(self) -> bool {
        self.0 & 0x04 != 0 && !self.is_hidden()
    }

    pub fn is_blinking(self) -> bool {
        matches!(self.0, 0x2a | 0x2b | 0x2e)
    }

    /// On a display with colours.
    pub fn color(self) -> Color {
        match self.0 & 0x1a {
            0x00 => Color::GREEN,
            0x02 => Color::WHITE,
            0x08 | 0x0a => Color::RED,
            0x10 => Color::TURQUOISE,
            0x12 => Color::YELLOW,
            0x18 => Color::PINK,
            _ => Color::BLUE,
        }
    }
}

/// The operands of WEA. It takes no cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExtendedAttribute {
    pub plane: Plane,
    pub value: u8,
}

impl ExtendedAttribute {
    /// For the plane of colours. `None` leaves it to the attribute.
    pub fn color(self) -> Option<Color> {
        Some(Color(self.value & 0x0e)).filter(|color| color.name().is_some())
    }

    /// For the primary plane, whose bits are those of an attribute.
    pub fn attribute(self) -> Option<Attribute> {
        Attribute::of(0x20 | self.value & 0x1f).filter(|_| self.value & 0x1f != 0)
    }

    pub fn begins_double_bytes(self) -> bool {
        self.plane == Plane::IDEOGRAPHIC && self.value == 0x81
    }
}
