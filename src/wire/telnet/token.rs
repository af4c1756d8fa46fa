//! What the parser finds in a stream, and the way back to bytes.

use serde::Deserialize;

use super::codes::{Command, IAC, SB, SE, TelnetOption, Verb};
use crate::base::ebcdic::CodePage;
use crate::base::encoding::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    Data(Encoding),
    /// Bytes that are kept, but cannot be read.
    Opaque(OpaqueContent),
    Command(Command),
    Negotiation(Verb, TelnetOption),
    Subnegotiation(TelnetOption, Ending),
    /// This many bytes were not captured.
    Gap(u64),
}

impl TokenKind {
    /// `None` for anything but a record's data.
    pub fn code_page(self) -> Option<CodePage> {
        match self {
            TokenKind::Data(Encoding::Ebcdic(page)) => Some(page),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OpaqueContent {
    Encrypted,
    /// MCCP data that could not be inflated.
    Compressed,
    /// A SOCKS or HTTP CONNECT exchange.
    Preamble,
    /// A piece of a command whose other bytes were not sent or not captured.
    Unfinished,
    /// Input that the capture has too long after its answer to be put in order.
    Unordered,
    /// Another protocol than Telnet.
    Binary,
}

impl OpaqueContent {
    pub fn name(self) -> &'static str {
        match self {
            OpaqueContent::Encrypted => "encrypted",
            OpaqueContent::Compressed => "compressed",
            OpaqueContent::Preamble => "preamble",
            OpaqueContent::Unfinished => "unfinished",
            OpaqueContent::Unordered => "unordered",
            OpaqueContent::Binary => "binary",
        }
    }
}

/// How a subnegotiation came to its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    #[default]
    Proper,
    /// With IAC SE, but a 255 among the parameters was not doubled.
    Undoubled,
    /// With SE alone, as MCCP1 has it.
    Bare,
    /// At the next command.
    Unterminated,
    /// At the limit on length.
    Overlong,
    /// At a gap, or at the end of the stream.
    Cut,
}

impl Ending {
    pub fn name(self) -> &'static str {
        match self {
            Ending::Proper => "proper",
            Ending::Undoubled => "undoubled",
            Ending::Bare => "bare",
            Ending::Unterminated => "unterminated",
            Ending::Overlong => "overlong",
            Ending::Cut => "cut",
        }
    }

    pub fn has_se(self) -> bool {
        matches!(self, Ending::Proper | Ending::Undoubled | Ending::Bare)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Origin {
    #[default]
    Wire,
    /// Begun by the replacement of this macro byte.
    Macro(u8),
    /// The byte that the LITERAL before it stands for.
    Literal,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub origin: Origin,
    /// The bytes of the stream that this token accounts for.
    pub raw: &'a [u8],
    /// The data, or the parameters after the option's number, with doubled IACs made single.
    pub body: &'a [u8],
}

impl<'a> Token<'a> {
    pub fn of_wire(kind: TokenKind, raw: &'a [u8], body: &'a [u8]) -> Token<'a> {
        Token {
            kind,
            origin: Origin::Wire,
            raw,
            body,
        }
    }

    /// Appends the bytes that say the same without macros.
    pub fn encode(&self, out: &mut Vec<u8>) {
        match self.kind {
            TokenKind::Data(_) => write_escaped(out, self.body),
            TokenKind::Opaque(_) => out.extend_from_slice(self.body),
            TokenKind::Command(command) => out.extend([IAC, command.0]),
            TokenKind::Negotiation(verb, option) => out.extend(negotiation(verb, option)),
            TokenKind::Subnegotiation(option, ending) => {
                out.extend([IAC, SB, option.0]);
                write_escaped(out, self.body);
                if ending == Ending::Bare {
                    out.push(SE);
                } else if ending.has_se() {
                    out.extend([IAC, SE]);
                }
            }
            TokenKind::Gap(_) => {}
        }
    }
}

pub fn negotiation(verb: Verb, option: TelnetOption) -> [u8; 3] {
    [IAC, verb.0, option.0]
}

pub fn subnegotiation(option: TelnetOption, body: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let token = Token {
        kind: TokenKind::Subnegotiation(option, Ending::Proper),
        origin: Origin::Wire,
        raw: &[],
        body,
    };
    token.encode(&mut bytes);
    bytes
}

/// Appends the bytes, with each IAC doubled.
pub fn write_escaped(out: &mut Vec<u8>, bytes: &[u8]) {
    for piece in bytes.split_inclusive(|&byte| byte == IAC) {
        out.extend_from_slice(piece);
        if piece.last() == Some(&IAC) {
            out.push(IAC);
        }
    }
}
