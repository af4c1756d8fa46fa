//! Facility maps, and what two sides have agreed through them.

use super::dialect::Dialect;
use super::table::Op;
use crate::base::{Both, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Edit,
    Erase,
    Transmit,
    Format,
}

impl Class {
    pub fn of(op: Op) -> Option<Class> {
        [Class::Edit, Class::Erase, Class::Transmit, Class::Format]
            .get(op as usize)
            .copied()
    }
}

/// The low bits of the format map, which hold a number and not flags.
const LEVELS: u16 = 0b111;

macro_rules! facilities {
    ($($facility:ident $name:literal $class:ident $bit:literal $dialects:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Facility { $($facility,)* }

        const FACILITIES: &[(Facility, &str, Class, u8, u8)] = &[$((Facility::$facility, $name, Class::$class, $bit, $dialects),)*];
    };
}

// In the format map, the first byte is bits 8 to 15. The last column has a bit each for RFC 1043, 732 and 731.
facilities! {
    ToroidalAddressing "toroidal-addressing" Edit 6 0b011,
    IncrementalAddressing "incremental-addressing" Edit 5 0b011,
    ReadCursor "read-cursor" Edit 4 0b111,
    LineInsertDelete "line-insert-delete" Edit 3 0b011,
    CharInsertDelete "char-insert-delete" Edit 2 0b011,
    BackTab "back-tab" Edit 1 0b011,
    PositiveAddressingOnly "positive-addressing-only" Edit 0 0b011,
    EraseField "erase-field" Erase 4 0b011,
    EraseLine "erase-line" Erase 3 0b011,
    EraseRestOfScreen "erase-rest-of-screen" Erase 2 0b011,
    EraseRestOfLine "erase-rest-of-line" Erase 1 0b011,
    EraseRestOfField "erase-rest-of-field" Erase 0 0b011,
    DataTransmit "data-transmit" Transmit 5 0b111,
    TransmitLine "transmit-line" Transmit 4 0b011,
    TransmitField "transmit-field" Transmit 3 0b011,
    TransmitRestOfScreen "transmit-rest-of-screen" Transmit 2 0b011,
    TransmitRestOfLine "transmit-rest-of-line" Transmit 1 0b011,
    TransmitRestOfField "transmit-rest-of-field" Transmit 0 0b011,
    FunctionKeys "function-keys" Format 15 0b110,
    Modified "modified" Format 14 0b110,
    FieldSelection "field-selection" Format 13 0b110,
    Repeat "repeat" Format 12 0b111,
    Blinking "blinking" Format 11 0b111,
    ReverseVideo "reverse-video" Format 10 0b111,
    RightJustification "right-justification" Format 9 0b111,
    Overstrike "overstrike" Format 8 0b011,
    ProtectionOnOff "protection-on-off" Format 6 0b011,
    Protection "protection" Format 5 0b111,
    AlphabeticOnly "alphabetic-only" Format 4 0b111,
    NumericOnly "numeric-only" Format 3 0b111,
}

impl Facility {
    const LIGHT_PEN: &str = "light-pen";

    pub fn name(self, dialect: Dialect) -> &'static str {
        if (self, dialect) == (Facility::FieldSelection, Dialect::Rfc732) {
            Facility::LIGHT_PEN
        } else {
            FACILITIES[self as usize].1
        }
    }

    pub fn from_name(name: &str) -> Option<Facility> {
        let known = FACILITIES.iter().find(|row| row.1 == name).map(|row| row.0);
        known.or((name == Facility::LIGHT_PEN).then_some(Facility::FieldSelection))
    }

    #[inline]
    pub fn class(self) -> Class {
        FACILITIES[self as usize].2
    }

    #[inline]
    pub fn mask(self) -> u16 {
        1 << FACILITIES[self as usize].3
    }

    fn of(class: Class, dialect: Dialect) -> impl Iterator<Item = Facility> {
        FACILITIES
            .iter()
            .filter(move |row| row.2 == class && row.4 >> dialect as u8 & 1 == 1)
            .map(|row| row.0)
    }
}

/// The parameters of one facilities subcommand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facilities {
    pub class: Class,
    pub bits: u16,
}

impl Facilities {
    pub fn iter(self, dialect: Dialect) -> impl Iterator<Item = Facility> {
        Facility::of(self.class, dialect).filter(move |facility| self.bits & facility.mask() != 0)
    }

    pub fn intensity_levels(self) -> Option<u8> {
        (self.class == Class::Format).then_some((self.bits & LEVELS) as u8)
    }

    /// The bits that are set although the dialect does not define them.
    pub fn reserved(self, dialect: Dialect) -> u16 {
        let levels = if self.class == Class::Format {
            LEVELS
        } else {
            0
        };
        self.bits
            & !Facility::of(self.class, dialect)
                .fold(levels, |defined, facility| defined | facility.mask())
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Exchange {
    offered: Both<u16>,
    /// The side that has spoken without an answer yet, and how often.
    waiting: Option<(Side, u8)>,
    latest: u16,
    ever: u16,
}

/// Keeps both readings, the adding one and the replacing one, since the dialect may only become known later.
#[derive(Clone, Copy, Debug, Default)]
pub struct Agreement([Exchange; 4]);

impl Agreement {
    pub fn offer(&mut self, from: Side, facilities: Facilities) {
        let exchange = &mut self.0[facilities.class as usize];
        let combine = |a: u16, b: u16, flags: fn(u16, u16) -> u16, levels: fn(u16, u16) -> u16| {
            match facilities.class {
                Class::Format => flags(a, b) & !LEVELS | levels(a & LEVELS, b & LEVELS),
                _ => flags(a, b),
            }
        };
        let common = |a, b| combine(a, b, |a, b| a & b, u16::min);
        let either = |a, b| combine(a, b, |a, b| a | b, u16::max);
        exchange.offered[from] = facilities.bits;
        exchange.waiting = match exchange.waiting {
            Some((asker, count)) if asker != from => {
                exchange.latest = common(facilities.bits, exchange.offered[asker]);
                exchange.ever = either(exchange.ever, exchange.latest);
                (count > 1).then(|| (asker, count - 1))
            }
            waiting => {
                // Either side can withdraw a facility just by saying so (RFC 1043, section 5).
                exchange.latest = common(exchange.latest, facilities.bits);
                Some((
                    from,
                    waiting.map_or(1, |(_, count)| count.saturating_add(1)),
                ))
            }
        };
    }

    #[inline]
    fn bits(&self, class: Class, dialect: Dialect) -> u16 {
        let exchange = &self.0[class as usize];
        if dialect == Dialect::Rfc1043 {
            exchange.latest
        } else {
            exchange.ever
        }
    }

    #[inline]
    pub fn has(&self, facility: Facility, dialect: Dialect) -> bool {
        self.bits(facility.class(), dialect) & facility.mask() != 0
    }

    pub fn intensity_levels(&self, dialect: Dialect) -> u8 {
        (self.bits(Class::Format, dialect) & LEVELS) as u8
    }

    /// Whether `side` has sent a map of this class that has had no answer.
    pub fn is_asking(&self, side: Side, class: Class) -> bool {
        self.0[class as usize]
            .waiting
            .is_some_and(|(asker, _)| asker == side)
    }
}
