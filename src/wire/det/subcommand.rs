//! One subcommand, parsed and encoded.

use super::attributes::Attributes;
use super::dialect::Dialect;
use super::error::ErrorCode;
use super::facilities::{Class, Facilities};
use super::key_map::KeyMap;
use super::table::{Op, Shape};
use crate::base::Position;
use crate::wire::telnet::{self, TelnetOption, Verb};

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
        let op = body.first().and_then(|&code| Op::from_code(code, dialect));
        Subcommand::parse_as(op, body, dialect)
    }

    /// `parse`, for a caller that has read the code, and knows that the dialect is not RFC 731.
    #[inline(always)]
    pub fn parse_late(op: Op, body: &'a [u8], dialect: Dialect) -> Subcommand<'a> {
        // The two later dialects have the same syntax.
        Subcommand {
            dialect,
            ..Subcommand::parse_as(Some(op), body, Dialect::Rfc1043)
        }
    }

    #[inline(always)]
    fn parse_as(op: Option<Op>, body: &'a [u8], dialect: Dialect) -> Subcommand<'a> {
        let code = body.first().copied();
        let bytes = body.get(1..).unwrap_or_default();
        let (parameters, fault) = match op {
            Some(op) => match Parameters::parse(op, bytes, dialect) {
                Some((parameters, [])) => (parameters, None),
                Some((parameters, _surplus)) => (parameters, Some(Fault::TooMany)),
                None => (Parameters::None, Some(Fault::TooFew)),
            },
            None if code.is_some() => (Parameters::None, Some(Fault::UnknownCode)),
            None => (Parameters::None, Some(Fault::Empty)),
        };
        Subcommand {
            dialect,
            code,
            op,
            parameters,
            bytes,
            fault,
        }
    }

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
    #[inline(always)]
    pub fn reserved_bits(&self) -> u16 {
        match self.parameters {
            Parameters::Facilities(facilities) => facilities.reserved(self.dialect),
            Parameters::Format { .. } if self.dialect != Dialect::Rfc731 => {
                let second_of_map = self.bytes[1];
                u16::from(second_of_map & Attributes::RESERVED)
            }
            _ => 0,
        }
    }

    /// Whether the named fields alone give back the bytes.
    pub fn is_plain(&self) -> bool {
        if self.fault.is_some() {
            return false;
        }
        match self.parameters {
            Parameters::KeyMap(map) => KeyMap::encode(map.enabled()) == map.0,
            _ => self.reserved_bits() == 0,
        }
    }
}

impl Op {
    /// The body of the subnegotiation: the code, and then the parameters.
    pub fn encode(self, parameters: Parameters<'_>, dialect: Dialect) -> Vec<u8> {
        let mut body = Vec::new();
        if let Some(code) = self.code(dialect) {
            body.push(code);
        }
        parameters.encode(dialect, &mut body);
        body
    }

    /// The whole subnegotiation, from IAC SB to IAC SE.
    pub fn to_wire(self, parameters: Parameters<'_>, dialect: Dialect) -> Vec<u8> {
        telnet::subnegotiation(TelnetOption::DET, &self.encode(parameters, dialect))
    }
}

impl<'a> Parameters<'a> {
    /// Also returns the bytes that are left over. `None` if there are too few.
    #[inline(always)]
    fn parse(op: Op, bytes: &'a [u8], dialect: Dialect) -> Option<(Parameters<'a>, &'a [u8])> {
        let mut rest = bytes;
        let mut next = || rest.split_off_first().copied();
        let parameters = match op.shape() {
            Shape::Bare => Parameters::None,
            Shape::Position => Parameters::Position(Position {
                x: next()?.into(),
                y: next()?.into(),
            }),
            Shape::Format => {
                let first = next()?;
                // RFC 731's map has no second byte.
                let second = if dialect == Dialect::Rfc731 {
                    0
                } else {
                    next()?
                };
                Parameters::Format {
                    attributes: Attributes::from_map([first, second]),
                    count: u16::from_be_bytes([next()?, next()?]),
                }
            }
            Shape::Facilities if op == Op::FormatFacilities => {
                Parameters::facilities(op, u16::from_be_bytes([next()?, next()?]))
            }
            Shape::Facilities => Parameters::facilities(op, next()?.into()),
            Shape::Line => Parameters::Line(next()?),
            Shape::Column => Parameters::Column(next()?),
            Shape::Repeat => Parameters::Repeat {
                count: next()?,
                byte: next()?,
            },
            Shape::Verb => Parameters::Verb(Verb(next()?)),
            Shape::Key => Parameters::Key(next()?),
            Shape::Error => Parameters::Error {
                command: next()?,
                code: next()?,
            },
            // A key map takes all the bytes that there are.
            Shape::KeyMap => return Some((Parameters::KeyMap(KeyMap(bytes)), &[])),
        };
        Some((parameters, rest))
    }

    fn facilities(op: Op, bits: u16) -> Self {
        match Class::of(op) {
            Some(class) => Parameters::Facilities(Facilities { class, bits }),
            None => Parameters::None,
        }
    }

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
                out.extend(&attributes.map()[..dialect.format_map_length()]);
                out.extend(count.to_be_bytes());
            }
            Parameters::Repeat { count, byte } => out.extend([count, byte]),
            Parameters::Error { command, code } => out.extend([command, code]),
            Parameters::KeyMap(map) => out.extend(map.0),
        }
    }
}
