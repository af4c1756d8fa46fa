//! The codes of the ERROR subcommand.

use super::dialect::Dialect;
use super::table::Op;

/// An error, numbered as in RFC 1043.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct ErrorCode(pub u8);

impl ErrorCode {
    const UNDEFINED_FUNCTION_KEY: ErrorCode = ErrorCode(4);
    /// The last code, and the only one that RFC 732 lacks.
    pub(super) const FIELDS_OVERLAP: ErrorCode = ErrorCode(13);

    /// `None` for a code that the dialect does not define.
    pub fn from_wire(code: u8, about: Option<Op>, dialect: Dialect) -> Option<ErrorCode> {
        match (dialect, code) {
            // RFC 731 lists 4 twice, and `about` tells which is meant. From the second on, its
            // codes are one lower than those of the other dialects.
            (Dialect::Rfc731, 4) if about == Some(Op::FunctionKey) => {
                Some(ErrorCode::UNDEFINED_FUNCTION_KEY)
            }
            (Dialect::Rfc731, 4..=11) => Some(ErrorCode(code + 1)),
            (Dialect::Rfc731, 1..=3) | (Dialect::Rfc732, 1..=12) | (Dialect::Rfc1043, 1..=13) => {
                Some(ErrorCode(code))
            }
            _ => None,
        }
    }

    /// `None` if the dialect lacks it.
    pub fn to_wire(self, dialect: Dialect) -> Option<u8> {
        match dialect {
            Dialect::Rfc731 | Dialect::Rfc732 if self == ErrorCode::FIELDS_OVERLAP => None,
            Dialect::Rfc731 if self.0 > ErrorCode::UNDEFINED_FUNCTION_KEY.0 => Some(self.0 - 1),
            _ => Some(self.0),
        }
    }

    pub fn meaning(self) -> &'static str {
        match self.0 {
            1 => "facility not negotiated",
            2 => "illegal subcommand code",
            3 => "cursor address out of bounds",
            4 => "undefined function key",
            5 => "no acceptable line width",
            6 => "no acceptable page length",
            7 => "illegal parameter",
            8 => "syntax error",
            9 => "too many parameters",
            10 => "too few parameters",
            11 => "undefined parameter value",
            12 => "unsupported combination of attributes",
            13 => "fields overlap",
            code => unreachable!("no dialect has error {code}"),
        }
    }
}
