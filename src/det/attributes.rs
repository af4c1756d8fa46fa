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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(default)]
pub struct Attributes {
    pub blinking: bool,
    pub reverse_video: bool,
    pub right_justified: bool,
    pub protection: Protection,
    pub intensity: u8,
    pub modified: bool,
    pub selectable: bool,
}

impl Default for Attributes {
    /// Intensity 1 is visible in every dialect.
    fn default() -> Self {
        Attributes::from_map([1, 0])
    }
}

impl Attributes {
    /// The bits of the second byte that no dialect defines.
    pub const RESERVED: u8 = !0b11;

    #[inline]
    pub fn from_map([first, second]: [u8; 2]) -> Attributes {
        use Protection::*;
        Attributes {
            blinking: first & 0x80 != 0,
            reverse_video: first & 0x40 != 0,
            right_justified: first & 0x20 != 0,
            protection: [None, Protected, Alphabetic, Numeric][usize::from(first >> 3 & 3)],
            intensity: first & 7,
            modified: second & 2 != 0,
            selectable: second & 1 != 0,
        }
    }

    pub fn map(self) -> [u8; 2] {
        let flags =
            u8::from(self.blinking) << 7 | u8::from(self.reverse_video) << 6 | u8::from(self.right_justified) << 5;
        [
            flags | (self.protection as u8) << 3 | self.intensity & 7,
            u8::from(self.modified) << 1 | u8::from(self.selectable),
        ]
    }

    pub fn is_hidden(self, dialect: Dialect) -> bool {
        self.intensity == dialect.hiding_intensity()
    }

    /// Whether it is hidden in some dialect.
    pub fn may_be_hidden(self) -> bool {
        matches!(self.intensity, 0 | 7)
    }

    pub fn is_protected(self) -> bool {
        self.protection == Protection::Protected
    }
}
