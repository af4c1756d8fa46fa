//! Telnet itself: the byte-stream parser, option state, subnegotiations, Byte Macro and MCCP.

mod assembler;
mod codes;
pub mod macros;
mod mccp;
mod options;
pub mod parameters;
mod parser;
#[cfg(test)]
mod tests;
mod text;
mod token;

pub use codes::{Command, DONT, EOR, GA, IAC, SB, SE, TelnetOption, Verb, WILL};
pub use mccp::{Inflated, Inflater, Recompressor};
pub use options::{OptionState, Options, Role};
pub use parser::{Parser, text_before_command};
pub use token::{
    Ending, OpaqueContent, Origin, Token, TokenKind, negotiation, subnegotiation, write_escaped,
};
