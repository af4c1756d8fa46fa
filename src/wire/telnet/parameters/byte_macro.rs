//! BYTE-MACRO (RFC 735).

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use crate::base::codes::codes;
use crate::base::hex::Hex;

const DEFINE: u8 = 1;
const ACCEPT: u8 = 2;
const REFUSE: u8 = 3;
const LITERAL: u8 = 4;
/// RFC 735 prints no code for it.
const PLEASE_CANCEL: u8 = 5;
/// RFC 729 gave LITERAL the code of REFUSE. The number of parameters tells them apart.
const RFC729_LITERAL: u8 = 3;

codes! {
    Reason { 0 "other", 1 "bad-choice" as BAD_CHOICE, 2 "too-long", 3 "wrong-length" as WRONG_LENGTH }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "SCREAMING-KEBAB-CASE")]
pub enum ByteMacro {
    Define {
        byte: u8,
        /// As the sender gave it, right or wrong. A trace may leave it out.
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
            [DEFINE, byte, count, ref replacement @ ..] => ByteMacro::Define {
                byte,
                count: Some(count),
                replacement: Hex(replacement.into()),
            },
            [ACCEPT, byte] => ByteMacro::Accept { byte },
            [REFUSE, byte, reason] => ByteMacro::Refuse {
                byte,
                reason: Reason(reason),
            },
            [LITERAL | RFC729_LITERAL, byte] => ByteMacro::Literal { byte },
            [PLEASE_CANCEL, byte, reason] => ByteMacro::PleaseCancel {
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
            } => {
                let count = count.unwrap_or(replacement.len() as u8);
                let mut body = vec![DEFINE, byte, count];
                body.extend(replacement);
                body
            }
            ByteMacro::Accept { byte } => vec![ACCEPT, byte],
            ByteMacro::Refuse { byte, reason } => vec![REFUSE, byte, reason.0],
            ByteMacro::Literal { byte } => vec![LITERAL, byte],
            ByteMacro::PleaseCancel { byte, reason } => vec![PLEASE_CANCEL, byte, reason.0],
        }
    }
}
