//! The one table of subcommands. Parsing, encoding, checking and the docs' table all follow from it.

use super::dialect::Dialect;
use super::facilities::Facility;
use crate::base::Side;

/// The parameters that a subcommand takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Bare,
    Facilities,
    Position,
    Line,
    Column,
    Format,
    Repeat,
    Verb,
    Key,
    Error,
    KeyMap,
}

struct Row {
    name: &'static str,
    /// In the numbering of RFC 732 and RFC 1043.
    code: u8,
    dialects: u8,
    shape: Shape,
    sender: Option<Side>,
    facility: Option<Facility>,
}

const ALL: u8 = 0b111;
const EARLY: u8 = 0b011;
const LATE: u8 = 0b110;
const DODIIS: u8 = 0b100;
const EITHER: Option<Side> = None;
const TERMINAL: Option<Side> = Some(Side::Client);
const APPLICATION: Option<Side> = Some(Side::Server);

macro_rules! table {
    (@facility) => { None };
    (@facility $facility:ident) => { Some(Facility::$facility) };
    ($($code:literal $op:ident $name:literal $dialects:ident $shape:ident $sender:ident $($facility:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($op,)* }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$op,)*];

            #[inline]
            fn from_late_code(code: u8) -> Option<Op> {
                match code { $($code => Some(Op::$op),)* _ => None }
            }
        }

        static ROWS: &[Row] = &[$(Row {
            name: $name, code: $code, dialects: $dialects, shape: Shape::$shape, sender: $sender,
            facility: table!(@facility $($facility)?),
        },)*];
    };
}

table! {
    1   EditFacilities       "EDIT-FACILITIES"           ALL    Facilities EITHER;
    2   EraseFacilities      "ERASE-FACILITIES"          ALL    Facilities EITHER;
    3   TransmitFacilities   "TRANSMIT-FACILITIES"       ALL    Facilities EITHER;
    4   FormatFacilities     "FORMAT-FACILITIES"         ALL    Facilities EITHER;
    5   MoveCursor           "MOVE-CURSOR"               ALL    Position   APPLICATION;
    6   SkipToLine           "SKIP-TO-LINE"              EARLY  Line       APPLICATION ToroidalAddressing;
    7   SkipToChar           "SKIP-TO-CHAR"              EARLY  Column     APPLICATION ToroidalAddressing;
    8   Up                   "UP"                        EARLY  Bare       APPLICATION IncrementalAddressing;
    9   Down                 "DOWN"                      EARLY  Bare       APPLICATION IncrementalAddressing;
    10  Left                 "LEFT"                      EARLY  Bare       APPLICATION IncrementalAddressing;
    11  Right                "RIGHT"                     EARLY  Bare       APPLICATION IncrementalAddressing;
    12  HomeCursor           "HOME-CURSOR"               ALL    Bare       APPLICATION;
    13  LineInsert           "LINE-INSERT"               EARLY  Bare       APPLICATION LineInsertDelete;
    14  LineDelete           "LINE-DELETE"               EARLY  Bare       APPLICATION LineInsertDelete;
    15  CharInsert           "CHAR-INSERT"               EARLY  Bare       APPLICATION CharInsertDelete;
    16  CharDelete           "CHAR-DELETE"               EARLY  Bare       APPLICATION CharInsertDelete;
    17  ReadCursor           "READ-CURSOR"               ALL    Bare       APPLICATION ReadCursor;
    18  CursorPosition       "CURSOR-POSITION"           ALL    Position   TERMINAL    ReadCursor;
    19  ReverseTab           "REVERSE-TAB"               EARLY  Bare       APPLICATION BackTab;
    20  TransmitScreen       "TRANSMIT-SCREEN"           ALL    Bare       APPLICATION;
    21  TransmitUnprotected  "TRANSMIT-UNPROTECTED"      ALL    Bare       APPLICATION Protection;
    22  TransmitLine         "TRANSMIT-LINE"             EARLY  Bare       APPLICATION TransmitLine;
    23  TransmitField        "TRANSMIT-FIELD"            EARLY  Bare       APPLICATION TransmitField;
    24  TransmitRestOfScreen "TRANSMIT-REST-OF-SCREEN"   EARLY  Bare       APPLICATION TransmitRestOfScreen;
    25  TransmitRestOfLine   "TRANSMIT-REST-OF-LINE"     EARLY  Bare       APPLICATION TransmitRestOfLine;
    26  TransmitRestOfField  "TRANSMIT-REST-OF-FIELD"    EARLY  Bare       APPLICATION TransmitRestOfField;
    27  TransmitModified     "TRANSMIT-MODIFIED"         LATE   Bare       APPLICATION Modified;
    28  DataTransmit         "DATA-TRANSMIT"             ALL    Position   TERMINAL    DataTransmit;
    29  EraseScreen          "ERASE-SCREEN"              ALL    Bare       APPLICATION;
    30  EraseLine            "ERASE-LINE"                EARLY  Bare       APPLICATION EraseLine;
    31  EraseField           "ERASE-FIELD"               EARLY  Bare       APPLICATION EraseField;
    32  EraseRestOfScreen    "ERASE-REST-OF-SCREEN"      EARLY  Bare       APPLICATION EraseRestOfScreen;
    33  EraseRestOfLine      "ERASE-REST-OF-LINE"        EARLY  Bare       APPLICATION EraseRestOfLine;
    34  EraseRestOfField     "ERASE-REST-OF-FIELD"       EARLY  Bare       APPLICATION EraseRestOfField;
    35  EraseUnprotected     "ERASE-UNPROTECTED"         ALL    Bare       APPLICATION Protection;
    36  FormatData           "FORMAT-DATA"               ALL    Format     APPLICATION;
    37  Repeat               "REPEAT"                    ALL    Repeat     EITHER      Repeat;
    38  SuppressProtection   "SUPPRESS-PROTECTION"       EARLY  Verb       EITHER      ProtectionOnOff;
    39  FieldSeparator       "FIELD-SEPARATOR"           ALL    Bare       TERMINAL    Protection;
    40  FunctionKey          "FUNCTION-KEY"              ALL    Key        TERMINAL    FunctionKeys;
    41  Error                "ERROR"                     ALL    Error      EITHER;
    42  StartOutOfContext    "START-OUT-OF-CONTEXT-DATA" DODIIS Bare       APPLICATION;
    43  EndOutOfContext      "END-OUT-OF-CONTEXT-DATA"   DODIIS Bare       APPLICATION;
    44  EnableFunctionKeys   "ENABLE-FUNCTION-KEYS"      DODIIS KeyMap     APPLICATION FunctionKeys;
    45  SelectedField        "SELECTED-FIELD"            DODIIS Position   TERMINAL    FieldSelection;
    254 DetMacro             "DET-MACRO"                 EARLY  Verb       EITHER;
}

impl Op {
    /// Also names a code that only a sister dialect with the same numbering has; see `is_in`.
    #[inline]
    pub fn from_code(code: u8, dialect: Dialect) -> Option<Op> {
        match (dialect, code) {
            (Dialect::Rfc731, 27..=40) => Op::from_late_code(code + 1),
            (Dialect::Rfc731, 41..=45) => None,
            _ => Op::from_late_code(code),
        }
    }

    pub fn from_name(name: &str) -> Option<Op> {
        Op::ALL
            .iter()
            .copied()
            .find(|op| op.name().eq_ignore_ascii_case(name))
    }

    /// `None` if the dialect's numbering has no place for it.
    pub fn code(self, dialect: Dialect) -> Option<u8> {
        match (dialect, self.row().code) {
            (Dialect::Rfc731, 27 | 42..=45) => None,
            (Dialect::Rfc731, code @ 28..=41) => Some(code - 1),
            (_, code) => Some(code),
        }
    }

    #[inline]
    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    #[inline]
    pub fn name(self) -> &'static str {
        self.row().name
    }

    #[inline]
    pub fn shape(self) -> Shape {
        self.row().shape
    }

    #[inline]
    pub fn is_in(self, dialect: Dialect) -> bool {
        self.row().dialects >> dialect as u8 & 1 == 1
    }

    #[inline]
    pub fn is_erasure(self) -> bool {
        (Op::EraseScreen as u8..=Op::EraseUnprotected as u8).contains(&(self as u8))
    }

    #[inline]
    pub fn is_transmit_request(self) -> bool {
        (Op::TransmitScreen as u8..=Op::TransmitModified as u8).contains(&(self as u8))
    }

    /// `None` if either side may send it.
    #[inline]
    pub fn sender(self) -> Option<Side> {
        self.row().sender
    }

    /// What must be agreed before it is used.
    #[inline]
    pub fn facility(self, dialect: Dialect) -> Option<Facility> {
        self.row()
            .facility
            .filter(|_| (self, dialect) != (Op::FunctionKey, Dialect::Rfc731))
    }

    /// How many bytes of parameters it has; for a key map, the least.
    #[inline]
    pub fn parameter_count(self, dialect: Dialect) -> usize {
        match self.shape() {
            Shape::Bare | Shape::KeyMap => 0,
            Shape::Facilities => 1 + usize::from(self == Op::FormatFacilities),
            Shape::Line | Shape::Column | Shape::Verb | Shape::Key => 1,
            Shape::Position | Shape::Repeat | Shape::Error => 2,
            Shape::Format => 3 + usize::from(dialect != Dialect::Rfc731),
        }
    }
}

impl std::fmt::Display for Op {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
