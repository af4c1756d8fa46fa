//! RFC 1184.

use serde::{Deserialize, Serialize};

use super::{Layout, bit_names, named_bits};
use crate::base::codes::codes;
use crate::base::hex::Hex;
use crate::telnet::Verb;

const MODES: &[&str] = &["EDIT", "TRAPSIG", "MODE-ACK", "SOFT-TAB", "LIT-ECHO"];
/// From bit 5 up.
const SLC_FLAGS: &[&str] = &["FLUSHOUT", "FLUSHIN", "ACK"];

codes! {
    Function {
        1 "SYNCH", 2 "BRK", 3 "IP", 4 "AO", 5 "AYT", 6 "EOR", 7 "ABORT", 8 "EOF", 9 "SUSP", 10 "EC", 11 "EL", 12 "EW",
        13 "RP", 14 "LNEXT", 15 "XON", 16 "XOFF", 17 "FORW1", 18 "FORW2", 19 "MCL", 20 "MCR", 21 "MCWL", 22 "MCWR",
        23 "MCBOL", 24 "MCEOL", 25 "INSRT", 26 "OVER", 27 "ECR", 28 "EWR", 29 "EBOL", 30 "EEOL",
    }
}
codes! { Level { 0 "NOSUPPORT", 1 "CANTCHANGE", 2 "VALUE", 3 "DEFAULT" } }

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Linemode {
    Mode {
        mode: Vec<String>,
    },
    Forwardmask {
        verb: Verb,
        #[serde(default, skip_serializing_if = "Hex::is_empty")]
        mask: Hex,
    },
    Slc {
        characters: Vec<Character>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Character {
    function: Function,
    level: Level,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    flags: Vec<String>,
    value: u8,
}

impl Layout for Linemode {
    fn parse(body: &[u8]) -> Option<Self> {
        Some(match *body {
            [1, mode] => Linemode::Mode {
                mode: bit_names(mode, MODES),
            },
            [verb @ 251..=254, 2, ref mask @ ..] => Linemode::Forwardmask {
                verb: Verb(verb),
                mask: Hex(mask.into()),
            },
            [3, ref list @ ..] => {
                let (triplets, []) = list.as_chunks() else {
                    return None;
                };
                let character = |&[function, flags, value]: &[u8; 3]| Character {
                    function: Function(function),
                    level: Level(flags & 3),
                    flags: bit_names(flags >> 5, SLC_FLAGS),
                    value,
                };
                Linemode::Slc {
                    characters: triplets.iter().map(character).collect(),
                }
            }
            _ => return None,
        })
    }

    fn encode(&self) -> Vec<u8> {
        match self {
            Linemode::Mode { mode } => vec![1, named_bits(mode, MODES)],
            Linemode::Forwardmask { verb, mask } => [&[verb.0, 2], &mask.0[..]].concat(),
            Linemode::Slc { characters } => {
                let triplet = |c: &Character| {
                    [
                        c.function.0,
                        c.level.0 | named_bits(&c.flags, SLC_FLAGS) << 5,
                        c.value,
                    ]
                };
                std::iter::once(3)
                    .chain(characters.iter().flat_map(triplet))
                    .collect()
            }
        }
    }
}
