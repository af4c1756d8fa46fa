//! The options that say how a session's bytes are to be understood.

use clap::Args;
use regex::Regex;

use crate::base::encoding::Encoding;
use crate::base::{Emulation, Size};
use crate::net::Roles;
use crate::settings::Settings;
use crate::wire::det::Dialect;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum DialectChoice {
    #[default]
    Auto,
    Rfc731,
    Rfc732,
    Rfc1043,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum TerminalChoice {
    #[default]
    Auto,
    Xterm,
    Vt52,
    AnsiBbs,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Interpreting")]
pub struct Drawing {
    /// The DET dialect
    #[arg(long, default_value = "auto")]
    dialect: DialectChoice,
    /// The screen's size, in place of the negotiated one
    #[arg(long, value_name = "COLSxROWS")]
    size: Option<Size>,
    /// How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies
    /// CP437
    #[arg(long, default_value = "auto")]
    terminal: TerminalChoice,
    /// The text's encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit;
    /// for 3270 and 5250, an EBCDIC page such as cp273 or cp1047
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Interpreting")]
pub struct Interpretation {
    #[command(flatten)]
    drawing: Drawing,
    /// Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto`
    /// goes by the negotiation
    #[arg(long, default_value = "auto")]
    pub roles: Roles,
    /// Show passwords, keys and the contents of hidden fields, which are masked otherwise
    #[arg(long, overrides_with_all = ["reveal", "redact"], help_heading = "Secrets")]
    pub reveal: bool,
    /// Mask them, as is the default; of this and --reveal, the later counts
    #[arg(long, overrides_with_all = ["reveal", "redact"], help_heading = "Secrets")]
    redact: bool,
    /// What is entered at a prompt or a label that matches is secret; may repeat
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Secrets"
    )]
    secret_prompt: Vec<Regex>,
    /// Text that matches within a line, or its first group, is secret; may repeat
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Secrets"
    )]
    secret_pattern: Vec<Regex>,
}

impl Drawing {
    pub fn settings(&self) -> Settings {
        let dialect = match self.dialect {
            DialectChoice::Auto => None,
            DialectChoice::Rfc731 => Some(Dialect::Rfc731),
            DialectChoice::Rfc732 => Some(Dialect::Rfc732),
            DialectChoice::Rfc1043 => Some(Dialect::Rfc1043),
        };
        let emulation = match self.terminal {
            TerminalChoice::Auto => None,
            TerminalChoice::Xterm => Some(Emulation::Xterm),
            TerminalChoice::Vt52 => Some(Emulation::Vt52),
            TerminalChoice::AnsiBbs => Some(Emulation::AnsiBbs),
        };
        Settings {
            dialect,
            size: self.size,
            ..Settings::for_text(emulation, self.encoding)
        }
    }
}

impl Interpretation {
    pub fn settings(&self) -> Settings {
        Settings {
            reveal: self.reveal,
            secret_prompts: self.secret_prompt.clone().into(),
            secret_patterns: self.secret_pattern.clone().into(),
            ..self.drawing.settings()
        }
    }
}
