//! The small options that describe a terminal.

use serde::{Deserialize, Serialize};

use super::{Layout, bytes, text};
use crate::base::codes::codes;
use crate::telnet::{SB, SE, TelnetOption, Verb};

codes! { ExtentRole { 0 "DR" as RECEIVER, 1 "DS" } }

/// NAOL and NAOP.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    pub role: ExtentRole,
    pub value: u8,
}

impl Extent {
    pub fn size(&self) -> Option<u16> {
        (1..=253).contains(&self.value).then_some(self.value.into())
    }

    pub fn is_from_receiver(&self) -> bool {
        self.role == ExtentRole::RECEIVER
    }
}

impl Layout for Extent {
    fn parse(body: &[u8]) -> Option<Self> {
        let &[role @ 0..=1, value] = body else {
            return None;
        };
        Some(Extent {
            role: ExtentRole(role),
            value,
        })
    }

    fn encode(&self) -> Vec<u8> {
        vec![self.role.0, self.value]
    }
}

/// RFC 1073.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowSize {
    pub width: u16,
    pub height: u16,
}

impl Layout for WindowSize {
    fn parse(body: &[u8]) -> Option<Self> {
        let &[a, b, c, d] = body else { return None };
        Some(WindowSize {
            width: u16::from_be_bytes([a, b]),
            height: u16::from_be_bytes([c, d]),
        })
    }

    fn encode(&self) -> Vec<u8> {
        [self.width, self.height].map(u16::to_be_bytes).concat()
    }
}

/// SEND, or IS and a string.
macro_rules! string_option {
    ($(#[$doc:meta])* $type:ident, $field:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "command", rename_all = "UPPERCASE")]
        pub enum $type {
            Is { $field: String },
            Send,
        }

        impl Layout for $type {
            fn parse(body: &[u8]) -> Option<Self> {
                match body {
                    [0, value @ ..] => Some($type::Is { $field: text(value) }),
                    [1] => Some($type::Send),
                    _ => None,
                }
            }

            fn encode(&self) -> Vec<u8> {
                match self {
                    $type::Is { $field } => [vec![0], bytes($field)].concat(),
                    $type::Send => vec![1],
                }
            }
        }
    };
}

string_option! { /** RFC 1091. */ TerminalType, terminal_type }
string_option! { /** RFC 1096. */ DisplayLocation, display }

/// RFC 1079.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Speed {
    Is { transmit: i64, receive: i64 },
    Send,
}

impl Layout for Speed {
    fn parse(body: &[u8]) -> Option<Self> {
        match body {
            [0, speeds @ ..] => {
                let (transmit, receive) = str::from_utf8(speeds).ok()?.split_once(',')?;
                Some(Speed::Is {
                    transmit: transmit.trim().parse().ok()?,
                    receive: receive.trim().parse().ok()?,
                })
            }
            [1] => Some(Speed::Send),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        match self {
            Speed::Is { transmit, receive } => format!("\0{transmit},{receive}").into(),
            Speed::Send => vec![1],
        }
    }
}

codes! { FlowMode { 0 "OFF", 1 "ON", 2 "RESTART-ANY", 3 "RESTART-XON" } }

/// RFC 1372.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowControl {
    command: FlowMode,
}

impl Layout for FlowControl {
    fn parse(body: &[u8]) -> Option<Self> {
        let &[mode] = body else { return None };
        Some(FlowControl {
            command: FlowMode(mode),
        })
    }

    fn encode(&self) -> Vec<u8> {
        vec![self.command.0]
    }
}

/// RFC 859.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Status {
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
        parameters: crate::base::hex::Hex,
    },
}

impl Layout for Status {
    fn parse(body: &[u8]) -> Option<Self> {
        let mut rest = match body {
            [0, rest @ ..] => rest.iter().copied().peekable(),
            [1] => return Some(Status::Send),
            _ => return None,
        };
        let mut options = Vec::new();
        while let Some(verb) = rest.next() {
            let option = TelnetOption(rest.next()?);
            if verb != SB {
                Verb(verb).name()?;
                options.push(StatusEntry::Negotiation {
                    verb: Verb(verb),
                    option,
                });
                continue;
            }
            // Here a bare SE ends the parameters, and a doubled one is among them.
            let mut parameters = crate::base::hex::Hex::default();
            while let Some(byte) =
                Some(rest.next()?).filter(|&byte| byte != SE || rest.next_if_eq(&SE).is_some())
            {
                parameters.0.push(byte);
            }
            options.push(StatusEntry::Subnegotiation { option, parameters });
        }
        Some(Status::Is { options })
    }

    fn encode(&self) -> Vec<u8> {
        let Status::Is { options } = self else {
            return vec![1];
        };
        let mut out = vec![0];
        for entry in options {
            match entry {
                StatusEntry::Negotiation { verb, option } => out.extend([verb.0, option.0]),
                StatusEntry::Subnegotiation { option, parameters } => {
                    out.extend([SB, option.0]);
                    out.extend(
                        parameters.0.iter().flat_map(|&byte| {
                            std::iter::repeat_n(byte, 1 + usize::from(byte == SE))
                        }),
                    );
                    out.push(SE);
                }
            }
        }
        out
    }
}

codes! {
    CharsetCommand {
        1 "REQUEST" as REQUEST, 2 "ACCEPTED" as ACCEPTED, 3 "REJECTED", 4 "TTABLE-IS", 5 "TTABLE-REJECTED",
        6 "TTABLE-ACK", 7 "TTABLE-NAK",
    }
}

/// RFC 2066.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Charset {
    command: CharsetCommand,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    separator: Option<char>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    charsets: Vec<String>,
}

impl Layout for Charset {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&command, rest) = body.split_first()?;
        let command = CharsetCommand(command);
        let (separator, charsets) = match command {
            CharsetCommand::REQUEST => {
                let list = rest
                    .strip_prefix(b"[TTABLE]")
                    .map_or(Some(rest), |versioned| versioned.get(1..))?;
                let (&separator, names) = list.split_first()?;
                (
                    Some(separator.into()),
                    names.split(|&byte| byte == separator).map(text).collect(),
                )
            }
            CharsetCommand::ACCEPTED => (None, vec![text(rest)]),
            _ => (None, Vec::new()),
        };
        Some(Charset {
            command,
            separator,
            charsets,
        })
    }

    fn encode(&self) -> Vec<u8> {
        let separator = if self.command == CharsetCommand::REQUEST {
            self.separator.unwrap_or(';').into()
        } else {
            String::new()
        };
        let names = self
            .charsets
            .iter()
            .flat_map(|name| bytes(&format!("{separator}{name}")));
        std::iter::once(self.command.0).chain(names).collect()
    }
}
