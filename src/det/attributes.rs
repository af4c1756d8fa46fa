//! The format map of FORMAT-DATA.

use serde::Deserialize;

use super::dialect::Dialect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protection {
    #[default]
    None,
    Protected,
    Alphabetic,
    Numeric,
}

impl Protection {
    pub fn name(self) -> &'static str {
        ["none", "protected", "alphabetic", "numeric"][self as usize]
    }

    /// Whether the field's kind lets the user type `c`. A space is what an untouched cell holds, so it always passes.
    pub fn admits(self, c: char) -> bool {
        match self {
            Protection::None => true,
            Protection::Protected => false,
            Protection::Alphabetic => c.is_ascii_alphabetic() || c == ' ',
            Protection::Numeric => matches!(c, '0'..='9' | '+' | '-' | '.' | ' '),
        }
    }
}

/// The two bytes of the map, without its reserved bits. Kept packed, since fields are copied all the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes(u16);

impl Default for Attributes {
    /// Intensity 1 is visible in every dialect.
    fn default() -> Self {
        Attributes::new(Protection::None, 1, [])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Blinking = 0x8000,
    ReverseVideo = 0x4000,
    RightJustified = 0x2000,
    Modified = 2,
    Selectable = 1,
}

impl Attributes {
    /// The bits of the second byte that no dialect defines.
    pub const RESERVED: u8 = !0b11;

    #[inline]
    pub fn new(
        protection: Protection,
        intensity: u8,
        flags: impl IntoIterator<Item = Flag>,
    ) -> Attributes {
        Attributes(flags.into_iter().fold(
            (protection as u16) << 11 | u16::from(intensity & 7) << 8,
            |bits, flag| bits | flag as u16,
        ))
    }

    #[inline]
    pub fn from_map([first, second]: [u8; 2]) -> Attributes {
        Attributes(u16::from_be_bytes([first, second & !Attributes::RESERVED]))
    }

    pub fn map(self) -> [u8; 2] {
        self.0.to_be_bytes()
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 & flag as u16 != 0
    }

    #[inline]
    pub fn protection(self) -> Protection {
        [
            Protection::None,
            Protection::Protected,
            Protection::Alphabetic,
            Protection::Numeric,
        ][usize::from(self.0 >> 11 & 3)]
    }

    #[inline]
    pub fn intensity(self) -> u8 {
        (self.0 >> 8 & 7) as u8
    }

    #[inline]
    pub fn is_hidden(self, dialect: Dialect) -> bool {
        self.intensity() == dialect.hiding_intensity()
    }

    /// Whether it is hidden in some dialect.
    #[inline]
    pub fn may_be_hidden(self) -> bool {
        matches!(self.intensity(), 0 | 7)
    }

    #[inline]
    pub fn is_protected(self) -> bool {
        self.protection() == Protection::Protected
    }
}
