//! LINEMODE (RFC 1184).

use serde::{Deserialize, Serialize};

use super::layout::{BitNames, Layout};
use crate::base::codes::codes;
use crate::base::hex::Hex;
use crate::wire::telnet::codes::{DONT, Verb, WILL};

const MODE: u8 = 1;
const FORWARDMASK: u8 = 2;
/// Set Local Characters.
const SLC: u8 = 3;

const MODE_ACK: u8 = 4;
const MODES: BitNames = BitNames(&["EDIT", "TRAPSIG", "MODE-ACK", "SOFT-TAB", "LIT-ECHO"]);

// The modifiers of an SLC triplet have the level in their lowest bits, and flags in their highest.
const SLC_LEVEL_BITS: u8 = 0b11;
const SLC_FLAGS_SHIFT: u8 = 5;
const SLC_FLAGS: BitNames = BitNames(&["FLUSHOUT", "FLUSHIN", "ACK"]);

codes! {
    Function {
        1 "SYNCH", 2 "BRK", 3 "IP", 4 "AO", 5 "AYT", 6 "EOR", 7 "ABORT", 8 "EOF", 9 "SUSP", 10 "EC",
        11 "EL", 12 "EW", 13 "RP", 14 "LNEXT", 15 "XON", 16 "XOFF", 17 "FORW1", 18 "FORW2",
        19 "MCL", 20 "MCR", 21 "MCWL", 22 "MCWR", 23 "MCBOL", 24 "MCEOL", 25 "INSRT", 26 "OVER",
        27 "ECR", 28 "EWR", 29 "EBOL", 30 "EEOL",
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
        characters: Vec<SpecialCharacter>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecialCharacter {
    function: Function,
    level: Level,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    flags: Vec<String>,
    value: u8,
}

impl SpecialCharacter {
    /// RFC 1184, section 2.4.
    fn from_triplet(&[function, modifiers, value]: &[u8; 3]) -> SpecialCharacter {
        SpecialCharacter {
            function: Function(function),
            level: Level(modifiers & SLC_LEVEL_BITS),
            flags: SLC_FLAGS.decode(modifiers >> SLC_FLAGS_SHIFT),
            value,
        }
    }

    fn encode(&self) -> [u8; 3] {
        let modifiers = self.level.0 | (SLC_FLAGS.encode(&self.flags) << SLC_FLAGS_SHIFT);
        [self.function.0, modifiers, self.value]
    }
}

impl Linemode {
    /// The bits of a MODE.
    pub fn mode_of(body: &[u8]) -> Option<u8> {
        match *body {
            [MODE, mode] => Some(mode),
            _ => None,
        }
    }

    /// The parameters that agree to a MODE. One that has ACK set, or that asks for the `present`
    /// mode, gets no answer (section 2.2).
    pub fn acknowledgement(mode: u8, present: u8) -> Option<Vec<u8>> {
        let is_due = mode & MODE_ACK == 0 && mode != present & !MODE_ACK;
        is_due.then(|| vec![MODE, mode | MODE_ACK])
    }
}

impl Layout for Linemode {
    fn parse(body: &[u8]) -> Option<Self> {
        Some(match *body {
            [MODE, mode] => Linemode::Mode {
                mode: MODES.decode(mode),
            },
            [verb @ WILL..=DONT, FORWARDMASK, ref mask @ ..] => Linemode::Forwardmask {
                verb: Verb(verb),
                mask: Hex(mask.into()),
            },
            [SLC, ref list @ ..] => {
                let (triplets, []) = list.as_chunks() else {
                    return None;
                };
                Linemode::Slc {
                    characters: triplets
                        .iter()
                        .map(SpecialCharacter::from_triplet)
                        .collect(),
                }
            }
            _ => return None,
        })
    }

    fn encode(&self) -> Vec<u8> {
        match self {
            Linemode::Mode { mode } => vec![MODE, MODES.encode(mode)],
            Linemode::Forwardmask { verb, mask } => {
                let mut body = vec![verb.0, FORWARDMASK];
                body.extend(&mask.0);
                body
            }
            Linemode::Slc { characters } => {
                let mut body = vec![SLC];
                body.extend(characters.iter().flat_map(SpecialCharacter::encode));
                body
            }
        }
    }
}
