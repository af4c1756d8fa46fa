//! The macros that DET-MACRO brings (RFC 731, appendix 3).

use super::dialect::Dialect;
use super::table::{Op, Shape};
use crate::wire::telnet::macros::Implied;
use crate::wire::telnet::{IAC, SB, SE, TelnetOption};

/// A subcommand's macro byte is its code plus this.
const MACRO_OFFSET: u8 = 128;

impl Dialect {
    /// RFC 1043 has no DET-MACRO, so it is given the macros of RFC 732, whose numbering it shares.
    pub fn implied_macros(self) -> Implied {
        match self {
            Dialect::Rfc731 => |byte, stack| expand(Dialect::Rfc731, byte, stack),
            Dialect::Rfc732 | Dialect::Rfc1043 => {
                |byte, stack| expand(Dialect::Rfc732, byte, stack)
            }
        }
    }
}

/// If `byte` is a macro, pushes its replacement onto `stack`, last byte first.
fn expand(dialect: Dialect, byte: u8, stack: &mut Vec<u8>) -> bool {
    let Some(code) = byte.checked_sub(MACRO_OFFSET) else {
        return false;
    };
    let Some(op) = Op::from_code(code, dialect).filter(|op| op.is_in(dialect)) else {
        return false;
    };
    // Where there are parameters, the sender gives them, and the IAC SE, after the macro byte.
    if op.shape() == Shape::Bare {
        stack.extend([SE, IAC]);
    }
    stack.extend([code, TelnetOption::DET.0, SB, IAC]);
    true
}
