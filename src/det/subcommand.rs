//! One subcommand, parsed and encoded.

use serde::Deserialize;

use super::attributes::Attributes;
use super::dialect::Dialect;
use super::error::ErrorCode;
use super::facilities::{Class, Facilities};
use super::table::{Op, Shape};
use crate::base::Position;
use crate::telnet::Verb;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameters<'a> {
    /// None are due, or too few came.
    None,
    Facilities(Facilities),
    Position(Position),
    Line(u8),
    Column(u8),
    Format {
        attributes: Attributes,
        count: u16,
    },
    Repeat {
        count: u8,
        byte: u8,
    },
    Verb(Verb),
    Key(u8),
    Error {
        command: u8,
        code: u8,
    },
    KeyMap(KeyMap<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Not even a code.
    Empty,
    UnknownCode,
    TooFew,
    TooMany,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subcommand<'a> {
    pub dialect: Dialect,
    pub code: Option<u8>,
    pub op: Option<Op>,
    pub parameters: Parameters<'a>,
    /// The bytes after the code.
    pub bytes: &'a [u8],
    pub fault: Option<Fault>,
}

impl<'a> Subcommand<'a> {
    /// Never fails: surplus parameters are passed over, as both RFCs ask for a best effort.
    #[inline(always)]
    pub fn parse(body: &'a [u8], dialect: Dialect) -> Subcommand<'a> {
        let (code, bytes) = (body.first().copied(), body.get(1..).unwrap_or_default());
        let op = code.and_then(|code| Op::from_code(code, dialect));
        let subcommand = |parameters, fault| Subcommand {
            dialect,
            code,
            op,
            parameters,
            bytes,
            fault,
        };
        let Some(op) = op else {
            return subcommand(
                Parameters::None,
                Some(if code.is_some() {
                    Fault::UnknownCode
                } else {
                    Fault::Empty
                }),
            );
        };
        let count = op.parameter_count(dialect);
        let Some(due) = bytes.get(..count) else {
            return subcommand(Parameters::None, Some(Fault::TooFew));
        };
        let parameters = match (op.shape(), due) {
            (Shape::Position, &[x, y]) => Parameters::Position(Position {
                x: x.into(),
                y: y.into(),
            }),
            (Shape::Format, &[first, ref second @ .., high, low]) => Parameters::Format {
                attributes: Attributes::from_map([first, second.first().copied().unwrap_or(0)]),
                count: u16::from_be_bytes([high, low]),
            },
            (Shape::Facilities, _) => Class::of(op).map_or(Parameters::None, |class| {
                Parameters::Facilities(Facilities {
                    class,
                    bits: due
                        .iter()
                        .fold(0, |bits, &byte| bits << 8 | u16::from(byte)),
                })
            }),
            (Shape::Line, &[y]) => Parameters::Line(y),
            (Shape::Column, &[x]) => Parameters::Column(x),
            (Shape::Repeat, &[count, byte]) => Parameters::Repeat { count, byte },
            (Shape::Verb, &[verb]) => Parameters::Verb(Verb(verb)),
            (Shape::Key, &[key]) => Parameters::Key(key),
            (Shape::Error, &[command, code]) => Parameters::Error { command, code },
            (Shape::KeyMap, _) => return subcommand(Parameters::KeyMap(KeyMap(bytes)), None),
            _ => Parameters::None,
        };
        subcommand(parameters, (bytes.len() > count).then_some(Fault::TooMany))
    }

    #[inline]
    pub fn name(&self) -> &'static str {
        self.op.map_or("UNKNOWN", Op::name)
    }

    /// The subcommand that an ERROR is about, and what it says of it.
    pub fn reported_error(&self) -> Option<(Option<Op>, Option<ErrorCode>)> {
        let Parameters::Error { command, code } = self.parameters else {
            return None;
        };
        let about = Op::from_code(command, self.dialect);
        Some((about, ErrorCode::from_wire(code, about, self.dialect)))
    }

    /// The bits that are set although the dialect does not define them.
    #[inline]
    pub fn reserved_bits(&self) -> u16 {
        match self.parameters {
            Parameters::Facilities(facilities) => facilities.reserved(self.dialect),
            Parameters::Format { .. } if self.dialect != Dialect::Rfc731 => {
                (self.bytes[1] & Attributes::RESERVED).into()
            }
            _ => 0,
        }
    }

    /// Whether the named fields alone give back the bytes.
    #[inline]
    pub fn is_plain(&self) -> bool {
        match self.parameters {
            _ if self.fault.is_some() => false,
            Parameters::KeyMap(map) => KeyMap::encode(map.enabled()) == map.0,
            _ => self.reserved_bits() == 0,
        }
    }
}

impl Op {
    /// The body of the subnegotiation: the code, and then the parameters.
    pub fn encode(self, parameters: Parameters<'_>, dialect: Dialect) -> Vec<u8> {
        let mut body = Vec::from_iter(self.code(dialect));
        parameters.encode(dialect, &mut body);
        body
    }
}

impl Parameters<'_> {
    pub fn encode(&self, dialect: Dialect, out: &mut Vec<u8>) {
        match *self {
            Parameters::None => {}
            Parameters::Facilities(Facilities {
                class: Class::Format,
                bits,
            }) => out.extend(bits.to_be_bytes()),
            Parameters::Facilities(Facilities { bits, .. }) => out.push(bits as u8),
            Parameters::Position(Position { x, y }) => out.extend([x as u8, y as u8]),
            Parameters::Line(byte)
            | Parameters::Column(byte)
            | Parameters::Key(byte)
            | Parameters::Verb(Verb(byte)) => out.push(byte),
            Parameters::Format { attributes, count } => {
                out.extend(&attributes.map()[..Op::FormatData.parameter_count(dialect) - 2]);
                out.extend(count.to_be_bytes());
            }
            Parameters::Repeat { count, byte } => out.extend([count, byte]),
            Parameters::Error { command, code } => out.extend([command, code]),
            Parameters::KeyMap(map) => out.extend(map.0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum KeyMode {
    KeyOnly = 1,
    WithData = 2,
}

impl KeyMode {
    pub fn name(self) -> &'static str {
        if self == KeyMode::KeyOnly {
            "key-only"
        } else {
            "with-data"
        }
    }
}

/// Two bits a key, with key 0 in the highest bits of the first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyMap<'a>(pub &'a [u8]);

impl KeyMap<'_> {
    /// Enough for every key that FUNCTION-KEY can name.
    pub const USEFUL_BYTES: usize = 64;

    fn bits(self, key: u8) -> u8 {
        self.0
            .get(usize::from(key / 4))
            .map_or(0, |byte| byte >> (6 - key % 4 * 2) & 3)
    }

    pub fn mode(self, key: u8) -> Option<KeyMode> {
        [None, Some(KeyMode::KeyOnly), Some(KeyMode::WithData), None][usize::from(self.bits(key))]
    }

    fn keys(self) -> impl Iterator<Item = u8> {
        (0..=255).take(self.0.len() * 4)
    }

    pub fn enabled(self) -> impl Iterator<Item = (u8, KeyMode)> {
        self.keys()
            .filter_map(move |key| Some((key, self.mode(key)?)))
    }

    /// The first key whose bits have the undefined value 3.
    pub fn first_undefined(self) -> Option<u8> {
        self.keys().find(|&key| self.bits(key) == 3)
    }

    pub fn encode(keys: impl Iterator<Item = (u8, KeyMode)>) -> Vec<u8> {
        let mut map = vec![0];
        for (key, mode) in keys {
            let at = usize::from(key / 4);
            map.resize(map.len().max(at + 1), 0);
            map[at] |= (mode as u8) << (6 - key % 4 * 2);
        }
        map
    }
}
