//! One line of a trace, as it is read. Keys that only describe, such as `offset`, are passed over.

use std::net::SocketAddr;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::line_head::LineType;
use crate::base::codes::NameOrNumber;
use crate::base::encoding::Encoding;
use crate::base::hex::Hex;
use crate::base::{Protection, Side};
use crate::net::EndReason;
use crate::wire::det::{Dialect, KeyMode};
use crate::wire::telnet::{Ending, OpaqueContent, TelnetOption, Verb};

/// The keys of every type of line. Which of them are needed depends on the type.
#[derive(Deserialize)]
pub struct TraceLine {
    #[serde(rename = "type")]
    pub line_type: LineType,
    pub session: Option<u64>,
    pub time: Option<String>,
    pub packet: Option<u64>,
    pub file: Option<String>,
    pub from: Option<Side>,
    pub raw: Option<Hex>,
    pub urgent: Option<usize>,

    // Of `session`, `end` and `gap` lines.
    pub schema: Option<u64>,
    pub client: Option<SocketAddr>,
    pub server: Option<SocketAddr>,
    pub vlan: Option<u16>,
    pub handshake: Option<bool>,
    pub reason: Option<EndReason>,
    pub closed_by: Option<Side>,
    #[serde(default)]
    pub decrypted: bool,
    pub bytes: Option<u64>,

    // What an event says.
    pub text: Option<String>,
    pub encoding: Option<Encoding>,
    pub content: Option<OpaqueContent>,
    pub name: Option<String>,
    pub code: Option<u8>,
    pub verb: Option<Verb>,
    pub option: Option<TelnetOption>,
    pub dialect: Option<Dialect>,
    pub fields: Option<Map<String, Value>>,
    pub ending: Option<Ending>,
    #[serde(default)]
    pub literal: bool,
    #[serde(default)]
    pub redacted: bool,
    #[serde(rename = "macro")]
    pub macro_byte: Option<u8>,
}

/// The `fields` of a `det` line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DetFields {
    pub x: Option<u8>,
    pub y: Option<u8>,
    pub count: Option<u16>,
    pub char: Option<char>,
    pub key: Option<u8>,
    pub verb: Option<Verb>,
    pub command: Option<NameOrNumber>,
    pub error_code: Option<u8>,
    pub error: Option<String>,
    pub facilities: Option<Vec<String>>,
    pub intensity_levels: Option<u8>,
    pub keys: Option<Vec<EnabledKey>>,
    pub blinking: Option<bool>,
    pub reverse_video: Option<bool>,
    pub right_justified: Option<bool>,
    pub protection: Option<Protection>,
    pub intensity: Option<u8>,
    pub hidden: Option<bool>,
    pub modified: Option<bool>,
    pub selectable: Option<bool>,
    pub parameters: Option<Hex>,
}

#[derive(Deserialize)]
pub struct EnabledKey {
    pub key: u8,
    pub mode: KeyMode,
}
