//! Telnet itself: the byte-stream parser, option state, subnegotiations, Byte Macro and MCCP.

mod codes;
mod inflate;
pub mod macros;
mod options;
pub mod parameters;
mod parser;
#[cfg(test)]
mod tests;
mod text;
mod token;

pub use codes::{Command, IAC, SB, SE, TelnetOption, Verb};
pub use inflate::{Inflated, Inflater};
pub use options::{Options, Role, State as OptionState};
pub use parser::Parser;
pub use token::{Content, Ending, Kind, Origin, Token, negotiation, subnegotiation, write_escaped};
