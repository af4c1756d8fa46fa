//! CHARSET (RFC 2066).

use serde::{Deserialize, Serialize};

use super::layout::{Layout, decode_text, encode_text};
use crate::base::codes::codes;

/// A request may start with this and a byte of version, to say that it takes a translation table.
/// The RFC spells it both ways.
const TTABLE: [&[u8]; 2] = [b"[TTABLE]", b"[TTABLE ]"];
const DEFAULT_SEPARATOR: char = ';';

codes! {
    CharsetCommand {
        1 "REQUEST" as REQUEST, 2 "ACCEPTED" as ACCEPTED, 3 "REJECTED" as REJECTED, 4 "TTABLE-IS",
        5 "TTABLE-REJECTED", 6 "TTABLE-ACK", 7 "TTABLE-NAK",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CharsetParameters {
    command: CharsetCommand,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    separator: Option<char>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    charsets: Vec<String>,
}

impl CharsetParameters {
    /// The names that a request offers.
    pub fn offered(&self) -> Option<&[String]> {
        (self.command == CharsetCommand::REQUEST).then_some(&self.charsets)
    }

    /// Accepts this name, or without one rejects the request.
    pub fn answer(name: Option<&String>) -> CharsetParameters {
        let command = match name {
            Some(_) => CharsetCommand::ACCEPTED,
            None => CharsetCommand::REJECTED,
        };
        CharsetParameters {
            command,
            separator: None,
            charsets: name.cloned().into_iter().collect(),
        }
    }

    /// The name that the two sides have agreed on, if this says so.
    pub fn accepted(&self) -> Option<&str> {
        let is_accepted = self.command == CharsetCommand::ACCEPTED;
        self.charsets
            .first()
            .filter(|_| is_accepted)
            .map(String::as_str)
    }
}

impl Layout for CharsetParameters {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, rest) = body.split_first()?;
        let mut charset = CharsetParameters {
            command: CharsetCommand(command),
            separator: None,
            charsets: Vec::new(),
        };
        match charset.command {
            CharsetCommand::REQUEST => {
                let list = match TTABLE.iter().find_map(|mark| rest.strip_prefix(*mark)) {
                    Some(version_and_list) => version_and_list.get(1..)?,
                    None => rest,
                };
                let (&separator, names) = list.split_first()?;
                let names = names.split(|&byte| byte == separator);
                charset.separator = Some(separator.into());
                charset.charsets = names.map(decode_text).collect();
            }
            CharsetCommand::ACCEPTED => charset.charsets.push(decode_text(rest)),
            _ => {}
        }
        Some(charset)
    }

    fn encode(&self) -> Vec<u8> {
        let separator = if self.command == CharsetCommand::REQUEST {
            self.separator.unwrap_or(DEFAULT_SEPARATOR).into()
        } else {
            String::new()
        };
        let mut body = vec![self.command.0];
        for name in &self.charsets {
            body.extend(encode_text(&format!("{separator}{name}")));
        }
        body
    }
}
