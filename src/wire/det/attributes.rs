//! The format map of FORMAT-DATA.

use super::dialect::Dialect;
use super::facilities::Facility;
use crate::base::Protection;

// Where the two numbers stand in the map. Its first byte is bits 8 to 15.
const PROTECTION_SHIFT: u16 = 11;
const PROTECTION_MASK: u16 = 0b11;
const INTENSITY_SHIFT: u16 = 8;
const INTENSITY_MASK: u16 = 0b111;

/// DET's side of it.
impl Protection {
    fn facility(self, dialect: Dialect) -> Option<Facility> {
        match self {
            Protection::None => None,
            // Before RFC 1043 it belongs to the minimal set.
            Protection::Protected => (dialect == Dialect::Rfc1043).then_some(Facility::Protection),
            Protection::Alphabetic => Some(Facility::AlphabeticOnly),
            Protection::Numeric => Some(Facility::NumericOnly),
        }
    }

    fn bits(self) -> u16 {
        match self {
            Protection::None => 0,
            Protection::Protected => 1,
            Protection::Alphabetic => 2,
            Protection::Numeric => 3,
        }
    }

    fn from_bits(bits: u16) -> Protection {
        match bits & PROTECTION_MASK {
            0 => Protection::None,
            1 => Protection::Protected,
            2 => Protection::Alphabetic,
            _ => Protection::Numeric,
        }
    }
}

/// The two bytes of the map, without its reserved bits. Kept packed, since fields are copied all
/// the time.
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
    Blinking,
    ReverseVideo,
    RightJustified,
    Modified,
    Selectable,
}

impl Flag {
    const ALL: [Flag; 5] = [
        Flag::Blinking,
        Flag::ReverseVideo,
        Flag::RightJustified,
        Flag::Modified,
        Flag::Selectable,
    ];

    fn facility(self) -> Facility {
        match self {
            Flag::Blinking => Facility::Blinking,
            Flag::ReverseVideo => Facility::ReverseVideo,
            Flag::RightJustified => Facility::RightJustification,
            Flag::Modified => Facility::Modified,
            Flag::Selectable => Facility::FieldSelection,
        }
    }

    fn mask(self) -> u16 {
        match self {
            Flag::Blinking => 1 << 15,
            Flag::ReverseVideo => 1 << 14,
            Flag::RightJustified => 1 << 13,
            Flag::Modified => 1 << 1,
            Flag::Selectable => 1 << 0,
        }
    }
}

impl Attributes {
    /// The bits of the second byte that no dialect defines.
    pub const RESERVED: u8 = !0b11;

    pub fn new(
        protection: Protection,
        intensity: u8,
        flags: impl IntoIterator<Item = Flag>,
    ) -> Attributes {
        let mut bits = protection.bits() << PROTECTION_SHIFT;
        bits |= (u16::from(intensity) & INTENSITY_MASK) << INTENSITY_SHIFT;
        for flag in flags {
            bits |= flag.mask();
        }
        Attributes(bits)
    }

    pub fn from_map([first, second]: [u8; 2]) -> Attributes {
        Attributes(u16::from_be_bytes([first, second & !Attributes::RESERVED]))
    }

    pub fn map(self) -> [u8; 2] {
        self.0.to_be_bytes()
    }

    pub fn has(self, flag: Flag) -> bool {
        self.0 & flag.mask() != 0
    }

    pub fn protection(self) -> Protection {
        Protection::from_bits(self.0 >> PROTECTION_SHIFT)
    }

    pub fn intensity(self) -> u8 {
        ((self.0 >> INTENSITY_SHIFT) & INTENSITY_MASK) as u8
    }

    /// What must be agreed before these are used. The intensity is left aside.
    pub fn facilities(self, dialect: Dialect) -> impl Iterator<Item = Facility> {
        // Most fields have none.
        let has_flags = Flag::ALL.iter().any(|&flag| self.has(flag));
        let candidates: &[Flag] = if has_flags { &Flag::ALL } else { &[] };
        let flags = candidates
            .iter()
            .copied()
            .filter(move |&flag| self.has(flag));
        flags
            .map(Flag::facility)
            .chain(self.protection().facility(dialect))
    }

    /// These attributes, less those whose facility is not `is_agreed`.
    pub fn limited_to(self, dialect: Dialect, is_agreed: impl Fn(Facility) -> bool) -> Attributes {
        let mut protection = self.protection();
        if !protection.facility(dialect).is_none_or(&is_agreed) {
            protection = Protection::None;
        }
        let is_kept = |&flag: &Flag| self.has(flag) && is_agreed(flag.facility());
        Attributes::new(
            protection,
            self.intensity(),
            Flag::ALL.into_iter().filter(is_kept),
        )
    }

    pub fn is_hidden(self, dialect: Dialect) -> bool {
        self.intensity() == dialect.hiding_intensity()
    }

    /// Whether it is hidden in some dialect.
    pub fn may_be_hidden(self) -> bool {
        Dialect::ALL.iter().any(|&dialect| self.is_hidden(dialect))
    }

    pub fn is_protected(self) -> bool {
        self.protection() == Protection::Protected
    }
}
