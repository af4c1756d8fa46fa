//! The one table of subcommands. Parsing, encoding, checking and the docs' table all follow from
//! it.

use super::dialect::{Dialect, Dialects};
use super::facilities::{Class, Facility};
use crate::base::Side;

/// The length of the count that follows the map in FORMAT-DATA.
const FORMAT_COUNT_BYTES: usize = 2;

/// The parameters that a subcommand takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No parameters.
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

struct SubcommandRow {
    name: &'static str,
    /// In the numbering of RFC 732 and RFC 1043.
    late_code: u8,
    dialects: Dialects,
    shape: Shape,
    sender: Option<Side>,
    facility: Option<Facility>,
}

const EITHER: Option<Side> = None;
const TERMINAL: Option<Side> = Some(Side::Client);
const APPLICATION: Option<Side> = Some(Side::Server);

/// Defines `Op`, and `ROWS` in the same order. The columns are: the late code, the variant, the
/// name, the dialects that have it, its shape, who may send it, and the facility it needs, if any.
macro_rules! table {
    (@facility) => { None };
    (@facility $facility:ident) => { Some(Facility::$facility) };
    ($(
        $code:literal $op:ident $name:literal $dialects:ident $shape:ident $sender:ident
        $($facility:ident)?;
    )*) => {
        /// A subcommand, whatever its code is in one dialect or another.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($op,)*
        }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$op,)*];

            const fn row(self) -> &'static SubcommandRow {
                &ROWS[self as usize]
            }
        }

        static BY_LATE_CODE: [Option<Op>; 256] = {
            let mut ops = [None; 256];
            $(ops[$code] = Some(Op::$op);)*
            ops
        };

        static ROWS: &[SubcommandRow] = &[$(SubcommandRow {
            name: $name,
            late_code: $code,
            dialects: Dialects::$dialects,
            shape: Shape::$shape,
            sender: $sender,
            facility: table!(@facility $($facility)?),
        },)*];
    };
}

table! {
    1   EditFacilities       "EDIT-FACILITIES"           ALL       Facilities EITHER;
    2   EraseFacilities      "ERASE-FACILITIES"          ALL       Facilities EITHER;
    3   TransmitFacilities   "TRANSMIT-FACILITIES"       ALL       Facilities EITHER;
    4   FormatFacilities     "FORMAT-FACILITIES"         ALL       Facilities EITHER;
    5   MoveCursor           "MOVE-CURSOR"               ALL       Position   APPLICATION;
    6   SkipToLine           "SKIP-TO-LINE"              UP_TO_732 Line       APPLICATION ToroidalAddressing;
    7   SkipToChar           "SKIP-TO-CHAR"              UP_TO_732 Column     APPLICATION ToroidalAddressing;
    8   Up                   "UP"                        UP_TO_732 Bare       APPLICATION IncrementalAddressing;
    9   Down                 "DOWN"                      UP_TO_732 Bare       APPLICATION IncrementalAddressing;
    10  Left                 "LEFT"                      UP_TO_732 Bare       APPLICATION IncrementalAddressing;
    11  Right                "RIGHT"                     UP_TO_732 Bare       APPLICATION IncrementalAddressing;
    12  HomeCursor           "HOME-CURSOR"               ALL       Bare       APPLICATION;
    13  LineInsert           "LINE-INSERT"               UP_TO_732 Bare       APPLICATION LineInsertDelete;
    14  LineDelete           "LINE-DELETE"               UP_TO_732 Bare       APPLICATION LineInsertDelete;
    15  CharInsert           "CHAR-INSERT"               UP_TO_732 Bare       APPLICATION CharInsertDelete;
    16  CharDelete           "CHAR-DELETE"               UP_TO_732 Bare       APPLICATION CharInsertDelete;
    17  ReadCursor           "READ-CURSOR"               ALL       Bare       APPLICATION ReadCursor;
    18  CursorPosition       "CURSOR-POSITION"           ALL       Position   TERMINAL    ReadCursor;
    19  ReverseTab           "REVERSE-TAB"               UP_TO_732 Bare       APPLICATION BackTab;
    20  TransmitScreen       "TRANSMIT-SCREEN"           ALL       Bare       APPLICATION;
    21  TransmitUnprotected  "TRANSMIT-UNPROTECTED"      ALL       Bare       APPLICATION Protection;
    22  TransmitLine         "TRANSMIT-LINE"             UP_TO_732 Bare       APPLICATION TransmitLine;
    23  TransmitField        "TRANSMIT-FIELD"            UP_TO_732 Bare       APPLICATION TransmitField;
    24  TransmitRestOfScreen "TRANSMIT-REST-OF-SCREEN"   UP_TO_732 Bare       APPLICATION TransmitRestOfScreen;
    25  TransmitRestOfLine   "TRANSMIT-REST-OF-LINE"     UP_TO_732 Bare       APPLICATION TransmitRestOfLine;
    26  TransmitRestOfField  "TRANSMIT-REST-OF-FIELD"    UP_TO_732 Bare       APPLICATION TransmitRestOfField;
    27  TransmitModified     "TRANSMIT-MODIFIED"         FROM_732  Bare       APPLICATION Modified;
    28  DataTransmit         "DATA-TRANSMIT"             ALL       Position   TERMINAL    DataTransmit;
    29  EraseScreen          "ERASE-SCREEN"              ALL       Bare       APPLICATION;
    30  EraseLine            "ERASE-LINE"                UP_TO_732 Bare       APPLICATION EraseLine;
    31  EraseField           "ERASE-FIELD"               UP_TO_732 Bare       APPLICATION EraseField;
    32  EraseRestOfScreen    "ERASE-REST-OF-SCREEN"      UP_TO_732 Bare       APPLICATION EraseRestOfScreen;
    33  EraseRestOfLine      "ERASE-REST-OF-LINE"        UP_TO_732 Bare       APPLICATION EraseRestOfLine;
    34  EraseRestOfField     "ERASE-REST-OF-FIELD"       UP_TO_732 Bare       APPLICATION EraseRestOfField;
    35  EraseUnprotected     "ERASE-UNPROTECTED"         ALL       Bare       APPLICATION Protection;
    36  FormatData           "FORMAT-DATA"               ALL       Format     APPLICATION;
    37  Repeat               "REPEAT"                    ALL       Repeat     EITHER      Repeat;
    38  SuppressProtection   "SUPPRESS-PROTECTION"       UP_TO_732 Verb       EITHER      ProtectionOnOff;
    39  FieldSeparator       "FIELD-SEPARATOR"           ALL       Bare       TERMINAL    Protection;
    40  FunctionKey          "FUNCTION-KEY"              ALL       Key        TERMINAL    FunctionKeys;
    41  Error                "ERROR"                     ALL       Error      EITHER;
    42  StartOutOfContext    "START-OUT-OF-CONTEXT-DATA" ONLY_1043 Bare       APPLICATION;
    43  EndOutOfContext      "END-OUT-OF-CONTEXT-DATA"   ONLY_1043 Bare       APPLICATION;
    44  EnableFunctionKeys   "ENABLE-FUNCTION-KEYS"      ONLY_1043 KeyMap     APPLICATION FunctionKeys;
    45  SelectedField        "SELECTED-FIELD"            ONLY_1043 Position   TERMINAL    FieldSelection;
    254 DetMacro             "DET-MACRO"                 UP_TO_732 Verb       EITHER;
}

/// Codes in the late numbering, which is that of RFC 732 and RFC 1043.
///
/// RFC 732 put TRANSMIT-MODIFIED into the middle of RFC 731's list, so the codes from DATA-TRANSMIT
/// to ERROR are each one higher than in RFC 731.
pub mod late_code {
    use crate::wire::det::table::Op;

    pub const MOVE_CURSOR: u8 = Op::MoveCursor.row().late_code;
    pub const TRANSMIT_MODIFIED: u8 = Op::TransmitModified.row().late_code;
    pub const DATA_TRANSMIT: u8 = Op::DataTransmit.row().late_code;
    pub const ERASE_SCREEN: u8 = Op::EraseScreen.row().late_code;
    pub const ERASE_REST_OF_FIELD: u8 = Op::EraseRestOfField.row().late_code;
    pub const ERASE_UNPROTECTED: u8 = Op::EraseUnprotected.row().late_code;
    pub const FORMAT_DATA: u8 = Op::FormatData.row().late_code;
    pub const FIELD_SEPARATOR: u8 = Op::FieldSeparator.row().late_code;
    pub const ERROR: u8 = Op::Error.row().late_code;
    pub const SELECTED_FIELD: u8 = Op::SelectedField.row().late_code;
}

impl Op {
    fn from_late_code(code: u8) -> Option<Op> {
        BY_LATE_CODE[usize::from(code)]
    }

    /// Also names a code that only a sister dialect with the same numbering has; see `is_in`.
    pub fn from_code(code: u8, dialect: Dialect) -> Option<Op> {
        if dialect != Dialect::Rfc731 {
            return Op::from_late_code(code);
        }
        match code {
            late_code::TRANSMIT_MODIFIED..late_code::ERROR => Op::from_late_code(code + 1),
            late_code::ERROR..=late_code::SELECTED_FIELD => None,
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
        let code = self.row().late_code;
        if dialect != Dialect::Rfc731 {
            return Some(code);
        }
        match code {
            late_code::DATA_TRANSMIT..=late_code::ERROR => Some(code - 1),
            _ if self.is_in(Dialect::Rfc731) => Some(code),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn shape(self) -> Shape {
        self.row().shape
    }

    pub fn is_in(self, dialect: Dialect) -> bool {
        self.row().dialects.contains(dialect)
    }

    pub fn is_erasure(self) -> bool {
        matches!(
            self,
            Op::EraseScreen
                | Op::EraseLine
                | Op::EraseField
                | Op::EraseRestOfScreen
                | Op::EraseRestOfLine
                | Op::EraseRestOfField
                | Op::EraseUnprotected
        )
    }

    pub fn is_transmit_request(self) -> bool {
        matches!(
            self,
            Op::TransmitScreen
                | Op::TransmitUnprotected
                | Op::TransmitLine
                | Op::TransmitField
                | Op::TransmitRestOfScreen
                | Op::TransmitRestOfLine
                | Op::TransmitRestOfField
                | Op::TransmitModified
        )
    }

    /// `None` if either side may send it.
    pub fn sender(self) -> Option<Side> {
        self.row().sender
    }

    /// What must be agreed before it is used.
    pub fn facility(self, dialect: Dialect) -> Option<Facility> {
        // RFC 731 has no facility bit for function keys.
        if self == Op::FunctionKey && dialect == Dialect::Rfc731 {
            return None;
        }
        self.row().facility
    }

    /// How many bytes of parameters it has; for a key map, the least.
    pub fn parameter_count(self, dialect: Dialect) -> usize {
        match self.shape() {
            Shape::Bare | Shape::KeyMap => 0,
            Shape::Facilities if self == Op::FormatFacilities => 2,
            Shape::Facilities => 1,
            Shape::Line | Shape::Column | Shape::Verb | Shape::Key => 1,
            Shape::Position | Shape::Repeat | Shape::Error => 2,
            Shape::Format => dialect.format_map_length() + FORMAT_COUNT_BYTES,
        }
    }
}

impl Class {
    /// The subcommand that carries its map.
    pub fn op(self) -> Op {
        match self {
            Class::Edit => Op::EditFacilities,
            Class::Erase => Op::EraseFacilities,
            Class::Transmit => Op::TransmitFacilities,
            Class::Format => Op::FormatFacilities,
        }
    }

    /// The class whose map the subcommand carries, if it is a facilities subcommand.
    pub fn of(op: Op) -> Option<Class> {
        match op {
            Op::EditFacilities => Some(Class::Edit),
            Op::EraseFacilities => Some(Class::Erase),
            Op::TransmitFacilities => Some(Class::Transmit),
            Op::FormatFacilities => Some(Class::Format),
            _ => None,
        }
    }
}

impl std::fmt::Display for Op {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
