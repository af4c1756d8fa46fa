//! The one table of facilities, and the maps that carry them.

use super::dialect::{Dialect, Dialects};

/// Which of the four facilities subcommands a facility is agreed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Edit,
    Erase,
    Transmit,
    Format,
}

impl Class {
    pub const ALL: [Class; 4] = [Class::Edit, Class::Erase, Class::Transmit, Class::Format];
}

/// The low bits of the format map, which hold a number of intensity levels and not flags.
pub const LEVELS: u16 = 0b111;

struct FacilityRow {
    facility: Facility,
    name: &'static str,
    class: Class,
    /// In the format map, the first byte is bits 8 to 15.
    bit: u8,
    dialects: Dialects,
}

/// Defines `Facility`, and `ROWS` in the same order. The columns are the fields of `FacilityRow`.
macro_rules! facilities {
    ($($facility:ident $name:literal $class:ident $bit:literal $dialects:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Facility {
            $($facility,)*
        }

        impl Facility {
            fn row(self) -> &'static FacilityRow {
                &ROWS[self as usize]
            }
        }

        const ROWS: &[FacilityRow] = &[$(FacilityRow {
            facility: Facility::$facility,
            name: $name,
            class: Class::$class,
            bit: $bit,
            dialects: Dialects::$dialects,
        },)*];
    };
}

facilities! {
    ToroidalAddressing     "toroidal-addressing"      Edit     6  UP_TO_732;
    IncrementalAddressing  "incremental-addressing"   Edit     5  UP_TO_732;
    ReadCursor             "read-cursor"              Edit     4  ALL;
    LineInsertDelete       "line-insert-delete"       Edit     3  UP_TO_732;
    CharInsertDelete       "char-insert-delete"       Edit     2  UP_TO_732;
    BackTab                "back-tab"                 Edit     1  UP_TO_732;
    PositiveAddressingOnly "positive-addressing-only" Edit     0  UP_TO_732;
    EraseField             "erase-field"              Erase    4  UP_TO_732;
    EraseLine              "erase-line"               Erase    3  UP_TO_732;
    EraseRestOfScreen      "erase-rest-of-screen"     Erase    2  UP_TO_732;
    EraseRestOfLine        "erase-rest-of-line"       Erase    1  UP_TO_732;
    EraseRestOfField       "erase-rest-of-field"      Erase    0  UP_TO_732;
    DataTransmit           "data-transmit"            Transmit 5  ALL;
    TransmitLine           "transmit-line"            Transmit 4  UP_TO_732;
    TransmitField          "transmit-field"           Transmit 3  UP_TO_732;
    TransmitRestOfScreen   "transmit-rest-of-screen"  Transmit 2  UP_TO_732;
    TransmitRestOfLine     "transmit-rest-of-line"    Transmit 1  UP_TO_732;
    TransmitRestOfField    "transmit-rest-of-field"   Transmit 0  UP_TO_732;
    FunctionKeys           "function-keys"            Format   15 FROM_732;
    Modified               "modified"                 Format   14 FROM_732;
    FieldSelection         "field-selection"          Format   13 FROM_732;
    Repeat                 "repeat"                   Format   12 ALL;
    Blinking               "blinking"                 Format   11 ALL;
    ReverseVideo           "reverse-video"            Format   10 ALL;
    RightJustification     "right-justification"      Format   9  ALL;
    Overstrike             "overstrike"               Format   8  UP_TO_732;
    ProtectionOnOff        "protection-on-off"        Format   6  UP_TO_732;
    Protection             "protection"               Format   5  ALL;
    AlphabeticOnly         "alphabetic-only"          Format   4  ALL;
    NumericOnly            "numeric-only"             Format   3  ALL;
}

impl Facility {
    /// What RFC 732 calls field selection.
    const LIGHT_PEN: &str = "light-pen";

    pub fn name(self, dialect: Dialect) -> &'static str {
        if self == Facility::FieldSelection && dialect == Dialect::Rfc732 {
            Facility::LIGHT_PEN
        } else {
            self.row().name
        }
    }

    pub fn from_name(name: &str) -> Option<Facility> {
        if name == Facility::LIGHT_PEN {
            return Some(Facility::FieldSelection);
        }
        let row = ROWS.iter().find(|row| row.name == name)?;
        Some(row.facility)
    }

    pub fn all() -> impl Iterator<Item = Facility> {
        ROWS.iter().map(|row| row.facility)
    }

    pub fn class(self) -> Class {
        self.row().class
    }

    pub fn mask(self) -> u16 {
        1 << self.row().bit
    }

    /// The facilities of the class that the dialect has.
    fn defined(class: Class, dialect: Dialect) -> impl Iterator<Item = Facility> {
        ROWS.iter()
            .filter(move |row| row.class == class && row.dialects.contains(dialect))
            .map(|row| row.facility)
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
        Facility::defined(self.class, dialect)
            .filter(move |facility| self.bits & facility.mask() != 0)
    }

    pub fn intensity_levels(self) -> Option<u8> {
        (self.class == Class::Format).then_some((self.bits & LEVELS) as u8)
    }

    /// The bits that are set although the dialect does not define them.
    pub fn reserved(self, dialect: Dialect) -> u16 {
        let mut defined = match self.class {
            Class::Format => LEVELS,
            Class::Edit | Class::Erase | Class::Transmit => 0,
        };
        for facility in Facility::defined(self.class, dialect) {
            defined |= facility.mask();
        }
        self.bits & !defined
    }
}
