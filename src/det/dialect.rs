use std::fmt;

use serde::Deserialize;

use super::table::{Op, Shape};
use crate::telnet::macros::Implied;
use crate::telnet::{IAC, SB, SE, TelnetOption};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Rfc731,
    #[default]
    Rfc732,
    Rfc1043,
}

impl Dialect {
    pub const ALL: [Dialect; 3] = [Dialect::Rfc731, Dialect::Rfc732, Dialect::Rfc1043];

    /// As JSON and the command line spell it.
    pub fn name(self) -> &'static str {
        ["rfc731", "rfc732", "rfc1043"][self as usize]
    }

    pub fn hiding_intensity(self) -> u8 {
        if self == Dialect::Rfc1043 { 0 } else { 7 }
    }

    /// The macros that DET-MACRO brings (RFC 731, appendix 3).
    pub fn implied_macros(self) -> Implied {
        match self {
            Dialect::Rfc731 => |byte, stack| Dialect::Rfc731.expand(byte, stack),
            _ => |byte, stack| Dialect::Rfc732.expand(byte, stack),
        }
    }

    fn expand(self, byte: u8, stack: &mut Vec<u8>) -> bool {
        let Some(code) = byte.checked_sub(128) else {
            return false;
        };
        let Some(op) = Op::from_code(code, self).filter(|op| op.is_in(self)) else {
            return false;
        };
        if op.shape() == Shape::Bare {
            stack.extend([SE, IAC]);
        }
        stack.extend([code, TelnetOption::DET.0, SB, IAC]);
        true
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["RFC 731", "RFC 732", "RFC 1043"][*self as usize])
    }
}
