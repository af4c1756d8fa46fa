//! The write control character, and the attributes of fields and characters.

use bitflags::bitflags;
use bytemuck::NoUninit;

use crate::base::codes::codes;

bitflags! {
    /// The write control character.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Wcc: u8 {
        const RESET_PARTITION = 0x40;
        const START_PRINTER = 0x08;
        const SOUND_ALARM = 0x04;
        const FREE_KEYBOARD = 0x02;
        const RESET_MODIFIED = 0x01;
    }
}

/// The byte that begins a field. Its two highest bits only make it a printable character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit)]
#[repr(transparent)]
pub struct FieldAttribute(pub u8);

impl FieldAttribute {
    const PROTECTED: u8 = 0x20;
    const NUMERIC: u8 = 0x10;
    const DISPLAY: u8 = 0x0c;
    const DETECTABLE: u8 = 0x04;
    const INTENSIFIED: u8 = 0x08;
    const MODIFIED: u8 = 0x01;

    pub fn is_protected(self) -> bool {
        self.0 & Self::PROTECTED != 0
    }

    pub fn is_numeric(self) -> bool {
        self.0 & Self::NUMERIC != 0
    }

    /// IBM's word is non-display.
    pub fn is_hidden(self) -> bool {
        self.0 & Self::DISPLAY == Self::DISPLAY
    }

    pub fn is_intensified(self) -> bool {
        self.0 & Self::DISPLAY == Self::INTENSIFIED
    }

    /// Whether a selector pen can pick it.
    pub fn is_selectable(self) -> bool {
        matches!(self.0 & Self::DISPLAY, Self::DETECTABLE | Self::INTENSIFIED)
    }

    pub fn is_modified(self) -> bool {
        self.0 & Self::MODIFIED != 0
    }

    pub fn as_modified(self) -> FieldAttribute {
        FieldAttribute(self.0 | Self::MODIFIED)
    }

    pub fn as_unmodified(self) -> FieldAttribute {
        FieldAttribute(self.0 & !Self::MODIFIED)
    }

    /// A field that is both protected and numeric is one that the cursor skips.
    pub fn protection_name(self) -> &'static str {
        if self.is_protected() {
            "protected"
        } else if self.is_numeric() {
            "numeric"
        } else {
            "none"
        }
    }
}

codes! {
    /// On a display, the neutral colours are its background and its foreground.
    #[derive(Default, NoUninit)]
    #[repr(transparent)]
    Color {
        0x00 "default" as DEFAULT, 0xf0 "neutral-black" as NEUTRAL_BLACK,
        0xf1 "blue" as BLUE, 0xf2 "red" as RED,
        0xf3 "pink", 0xf4 "green" as GREEN, 0xf5 "turquoise", 0xf6 "yellow",
        0xf7 "neutral-white" as NEUTRAL_WHITE, 0xf8 "black", 0xf9 "deep-blue", 0xfa "orange",
        0xfb "purple", 0xfc "pale-green", 0xfd "pale-turquoise", 0xfe "grey", 0xff "white",
    }
}

codes! {
    #[derive(Default, NoUninit)]
    #[repr(transparent)]
    Highlight {
        0x00 "default" as DEFAULT, 0xf0 "normal", 0xf1 "blink" as BLINK, 0xf2 "reverse" as REVERSE,
        0xf4 "underscore" as UNDERSCORE, 0xf8 "intensify" as INTENSIFY,
    }
}

codes! {
    /// The sets without a name are programmed symbols, which the host loads.
    #[derive(Default, NoUninit)]
    #[repr(transparent)]
    CharacterSet { 0x00 "default" as DEFAULT, 0xf1 "apl" as APL, 0xf8 "dbcs" as DOUBLE_BYTE }
}

/// A type and a value, as SFE, MF and SA give them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    /// All go back to their defaults.
    Reset,
    Field(FieldAttribute),
    Highlight(Highlight),
    Foreground(Color),
    Background(Color),
    CharacterSet(CharacterSet),
    Transparency(u8),
    Validation(u8),
    Outlining(u8),
    InputControl(u8),
    Unknown {
        kind: u8,
        value: u8,
    },
}

impl Attribute {
    pub fn parse([kind, value]: [u8; 2]) -> Attribute {
        match kind {
            0x00 => Attribute::Reset,
            0x41 => Attribute::Highlight(Highlight(value)),
            0x42 => Attribute::Foreground(Color(value)),
            0x43 => Attribute::CharacterSet(CharacterSet(value)),
            0x45 => Attribute::Background(Color(value)),
            0x46 => Attribute::Transparency(value),
            0xc0 => Attribute::Field(FieldAttribute(value)),
            0xc1 => Attribute::Validation(value),
            0xc2 => Attribute::Outlining(value),
            0xfe => Attribute::InputControl(value),
            _ => Attribute::Unknown { kind, value },
        }
    }

    pub fn encode(self) -> [u8; 2] {
        match self {
            Attribute::Reset => [0x00, 0],
            Attribute::Highlight(highlight) => [0x41, highlight.0],
            Attribute::Foreground(color) => [0x42, color.0],
            Attribute::CharacterSet(set) => [0x43, set.0],
            Attribute::Background(color) => [0x45, color.0],
            Attribute::Transparency(value) => [0x46, value],
            Attribute::Field(field) => [0xc0, field.0],
            Attribute::Validation(value) => [0xc1, value],
            Attribute::Outlining(value) => [0xc2, value],
            Attribute::InputControl(value) => [0xfe, value],
            Attribute::Unknown { kind, value } => [kind, value],
        }
    }
}

/// The attributes of an SFE or an MF, two bytes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes<'a>(pub &'a [u8]);

impl Attributes<'_> {
    pub fn iter(self) -> impl Iterator<Item = Attribute> {
        let (pairs, _) = self.0.as_chunks();
        pairs.iter().copied().map(Attribute::parse)
    }

    pub fn field(self) -> Option<FieldAttribute> {
        let fields = self.iter().filter_map(|attribute| match attribute {
            Attribute::Field(field) => Some(field),
            _ => None,
        });
        fields.last()
    }
}
