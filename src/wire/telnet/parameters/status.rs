//! STATUS (RFC 859).

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use crate::base::hex::Hex;
use crate::wire::telnet::codes::{DONT, SB, SE, TelnetOption, Verb, WILL};

const IS: u8 = 0;
const SEND: u8 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum StatusParameters {
    Is { options: Vec<StatusEntry> },
    Send,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum StatusEntry {
    Negotiation {
        verb: Verb,
        option: TelnetOption,
    },
    Subnegotiation {
        option: TelnetOption,
        parameters: Hex,
    },
}

impl Layout for StatusParameters {
    fn parse(body: &[u8]) -> Option<Self> {
        match body {
            [IS, list @ ..] => Some(StatusParameters::Is {
                options: parse_entries(list)?,
            }),
            [SEND] => Some(StatusParameters::Send),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        let StatusParameters::Is { options } = self else {
            return vec![SEND];
        };
        let mut body = vec![IS];
        for entry in options {
            match entry {
                StatusEntry::Negotiation { verb, option } => body.extend([verb.0, option.0]),
                StatusEntry::Subnegotiation { option, parameters } => {
                    body.extend([SB, option.0]);
                    write_parameters(&mut body, parameters);
                }
            }
        }
        body
    }
}

fn parse_entries(mut list: &[u8]) -> Option<Vec<StatusEntry>> {
    let mut entries = Vec::new();
    while let Some(&command) = list.split_off_first() {
        let option = TelnetOption(*list.split_off_first()?);
        entries.push(match command {
            WILL..=DONT => StatusEntry::Negotiation {
                verb: Verb(command),
                option,
            },
            SB => StatusEntry::Subnegotiation {
                option,
                parameters: take_parameters(&mut list)?,
            },
            _ => return None,
        });
    }
    Some(entries)
}

/// Here a bare SE ends the parameters, and a doubled one is among them.
fn take_parameters(list: &mut &[u8]) -> Option<Hex> {
    let mut parameters = Vec::new();
    loop {
        match *list {
            [SE, SE, rest @ ..] => {
                parameters.push(SE);
                *list = rest;
            }
            [SE, rest @ ..] => {
                *list = rest;
                return Some(Hex(parameters));
            }
            [byte, rest @ ..] => {
                parameters.push(*byte);
                *list = rest;
            }
            [] => return None,
        }
    }
}

fn write_parameters(out: &mut Vec<u8>, parameters: &Hex) {
    for &byte in &parameters.0 {
        out.push(byte);
        if byte == SE {
            out.push(SE);
        }
    }
    out.push(SE);
}
