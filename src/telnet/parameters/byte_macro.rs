//! RFC 735.

use serde::{Deserialize, Serialize};

use super::Layout;
use crate::base::codes::codes;
use crate::base::hex::Hex;

codes! { Reason { 0 "other", 1 "bad-choice", 2 "too-long", 3 "wrong-length" } }

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "SCREAMING-KEBAB-CASE")]
pub enum ByteMacro {
    Define {
        byte: u8,
        count: Option<u8>,
        replacement: Hex,
    },
    Accept {
        byte: u8,
    },
    Refuse {
        byte: u8,
        reason: Reason,
    },
    Literal {
        byte: u8,
    },
    PleaseCancel {
        byte: u8,
        reason: Reason,
    },
}

impl Layout for ByteMacro {
    fn parse(body: &[u8]) -> Option<Self> {
        Some(match *body {
            [1, byte, count, ref replacement @ ..] => ByteMacro::Define {
                byte,
                count: Some(count),
                replacement: Hex(replacement.into()),
            },
            [2, byte] => ByteMacro::Accept { byte },
            [3, byte, reason] => ByteMacro::Refuse {
                byte,
                reason: Reason(reason),
            },
            // RFC 729 gave LITERAL the code 3.
            [3 | 4, byte] => ByteMacro::Literal { byte },
            [5, byte, reason] => ByteMacro::PleaseCancel {
                byte,
                reason: Reason(reason),
            },
            _ => return None,
        })
    }

    fn encode(&self) -> Vec<u8> {
        match *self {
            ByteMacro::Define {
                byte,
                count,
                replacement: Hex(ref replacement),
            } => [
                &[1, byte, count.unwrap_or(replacement.len() as u8)],
                &replacement[..],
            ]
            .concat(),
            ByteMacro::Accept { byte } => vec![2, byte],
            ByteMacro::Refuse { byte, reason } => vec![3, byte, reason.0],
            ByteMacro::Literal { byte } => vec![4, byte],
            ByteMacro::PleaseCancel { byte, reason } => vec![5, byte, reason.0],
        }
    }
}
