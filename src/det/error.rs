//! The codes of the ERROR subcommand.

use super::dialect::Dialect;
use super::table::Op;

/// An error, numbered as in RFC 1043.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct ErrorCode(pub u8);

const MEANINGS: [&str; 13] = [
    "facility not negotiated",
    "illegal subcommand code",
    "cursor address out of bounds",
    "undefined function key",
    "no acceptable line width",
    "no acceptable page length",
    "illegal parameter",
    "syntax error",
    "too many parameters",
    "too few parameters",
    "undefined parameter value",
    "unsupported combination of attributes",
    "fields overlap",
];

impl ErrorCode {
    /// `None` for a code that the dialect does not define. RFC 731 lists 4 twice, and `about` tells which is meant.
    pub fn from_wire(code: u8, about: Option<Op>, dialect: Dialect) -> Option<ErrorCode> {
        match (dialect, code) {
            (Dialect::Rfc731, 4) if about == Some(Op::FunctionKey) => Some(ErrorCode(4)),
            (Dialect::Rfc731, 4..=11) => Some(ErrorCode(code + 1)),
            (Dialect::Rfc731, 1..=3) | (Dialect::Rfc732, 1..=12) | (Dialect::Rfc1043, 1..=13) => {
                Some(ErrorCode(code))
            }
            _ => None,
        }
    }

    pub fn meaning(self) -> &'static str {
        MEANINGS[usize::from(self.0) - 1]
    }
}
