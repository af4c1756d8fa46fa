//! The small options that describe a terminal.

use serde::{Deserialize, Serialize};

use super::layout::{Layout, decode_text, encode_text};
use crate::base::Side;
use crate::base::codes::codes;

// The commands of TERMINAL-TYPE, X-DISPLAY-LOCATION and TERMINAL-SPEED.
const IS: u8 = 0;
const SEND: u8 = 1;
const TERMINAL_TYPE_CHARACTERS: usize = 64;

codes! {
    /// Whether it is the receiver or the sender of the data that speaks.
    ExtentRole { 0 "DR" as RECEIVER, 1 "DS" as SENDER }
}

/// NAOL and NAOP: the width of a line, or the height of a page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutputSize {
    pub role: ExtentRole,
    pub value: u8,
}

impl OutputSize {
    /// `None` for 0, 254 and 255, which are not sizes.
    pub fn size(&self) -> Option<u16> {
        (1..=253).contains(&self.value).then_some(self.value.into())
    }

    pub fn is_from_receiver(&self) -> bool {
        self.role == ExtentRole::RECEIVER
    }
}

impl Layout for OutputSize {
    fn parse(body: &[u8]) -> Option<Self> {
        let &[role, value] = body else { return None };
        let role = ExtentRole(role);
        match role {
            ExtentRole::RECEIVER | ExtentRole::SENDER => Some(OutputSize { role, value }),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        vec![self.role.0, self.value]
    }
}

/// NAWS (RFC 1073).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowSize {
    pub width: u16,
    pub height: u16,
}

impl Layout for WindowSize {
    fn parse(body: &[u8]) -> Option<Self> {
        let (&[width, height], []) = body.as_chunks() else {
            return None;
        };
        Some(WindowSize {
            width: u16::from_be_bytes(width),
            height: u16::from_be_bytes(height),
        })
    }

    fn encode(&self) -> Vec<u8> {
        [self.width.to_be_bytes(), self.height.to_be_bytes()].concat()
    }
}

/// Defines the parameters of an option that has only SEND, and IS with a string. Takes the name of
/// the type and that of the string's field.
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
                    [IS, value @ ..] => Some($type::Is { $field: decode_text(value) }),
                    [SEND] => Some($type::Send),
                    _ => None,
                }
            }

            fn encode(&self) -> Vec<u8> {
                match self {
                    $type::Is { $field } => [vec![IS], encode_text($field)].concat(),
                    $type::Send => vec![SEND],
                }
            }
        }
    };
}

string_option! {
    /// TERMINAL-TYPE (RFC 1091).
    TerminalType, terminal_type
}

impl TerminalType {
    /// The type that these parameters state. Only the client has one, and the bit mask that MUD
    /// clients send last (MTTS) is none.
    pub fn stated(from: Side, body: &[u8]) -> Option<String> {
        let Some(TerminalType::Is { terminal_type }) = TerminalType::parse(body) else {
            return None;
        };
        let is_mask = terminal_type.to_ascii_uppercase().starts_with("MTTS ");
        let name = terminal_type.chars().take(TERMINAL_TYPE_CHARACTERS);
        (from == Side::Client && !is_mask).then(|| name.collect())
    }
}

string_option! {
    /// X-DISPLAY-LOCATION (RFC 1096).
    DisplayLocation, display
}

/// TERMINAL-SPEED (RFC 1079).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "UPPERCASE")]
pub enum Speed {
    Is { transmit: i64, receive: i64 },
    Send,
}

impl Layout for Speed {
    fn parse(body: &[u8]) -> Option<Self> {
        match body {
            [IS, speeds @ ..] => {
                let (transmit, receive) = str::from_utf8(speeds).ok()?.split_once(',')?;
                Some(Speed::Is {
                    transmit: transmit.trim().parse().ok()?,
                    receive: receive.trim().parse().ok()?,
                })
            }
            [SEND] => Some(Speed::Send),
            _ => None,
        }
    }

    fn encode(&self) -> Vec<u8> {
        match self {
            Speed::Is { transmit, receive } => {
                let mut body = vec![IS];
                body.extend(format!("{transmit},{receive}").bytes());
                body
            }
            Speed::Send => vec![SEND],
        }
    }
}

codes! { FlowMode { 0 "OFF", 1 "ON", 2 "RESTART-ANY", 3 "RESTART-XON" } }

/// TOGGLE-FLOW-CONTROL (RFC 1372).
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
