//! The parameters of subnegotiations, by name. Each type's serde form is its `fields` in a trace.

mod byte_macro;
mod com_port;
mod environ;
mod linemode;
mod security;
mod terminal;
mod tn3270e;

pub use byte_macro::ByteMacro;
pub use security::{Encrypt, EncryptCommand};
use serde::{Deserialize, Deserializer, Serialize};
pub use terminal::{Extent, TerminalType, WindowSize};

use super::codes::TelnetOption;
use crate::base::encoding::Encoding;

pub trait Layout: Sized {
    /// `None` if the bytes are not laid out as the option's RFC says.
    fn parse(body: &[u8]) -> Option<Self>;
    fn encode(&self) -> Vec<u8>;
}

macro_rules! parameters {
    ($($variant:ident($type:ty) for $option:pat,)*) => {
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        pub enum Parameters {
            $($variant($type),)*
        }

        impl Parameters {
            pub fn are_known_for(option: TelnetOption) -> bool {
                matches!(option, $($option)|*)
            }

            pub fn parse(option: TelnetOption, body: &[u8]) -> Option<Parameters> {
                match option {
                    $($option => <$type>::parse(body).map(Parameters::$variant),)*
                    _ => None,
                }
            }

            /// `Ok(None)` for an option whose parameters have no names.
            pub fn from_fields<'de, D: Deserializer<'de>>(option: TelnetOption, fields: D) -> Result<Option<Parameters>, D::Error> {
                match option {
                    $($option => <$type>::deserialize(fields).map(Parameters::$variant).map(Some),)*
                    _ => Ok(None),
                }
            }

            pub fn encode(&self) -> Vec<u8> {
                match self {
                    $(Parameters::$variant(parameters) => parameters.encode(),)*
                }
            }
        }
    };
}

parameters! {
    Status(terminal::Status) for TelnetOption::STATUS,
    Extent(Extent) for TelnetOption::NAOL | TelnetOption::NAOP,
    ByteMacro(ByteMacro) for TelnetOption::BYTE_MACRO,
    TerminalType(TerminalType) for TelnetOption::TERMINAL_TYPE,
    WindowSize(WindowSize) for TelnetOption::NAWS,
    Speed(terminal::Speed) for TelnetOption::TERMINAL_SPEED,
    FlowControl(terminal::FlowControl) for TelnetOption::FLOW_CONTROL,
    Linemode(linemode::Linemode) for TelnetOption::LINEMODE,
    Display(terminal::DisplayLocation) for TelnetOption::X_DISPLAY_LOCATION,
    Environ(environ::Environ) for TelnetOption::ENVIRON | TelnetOption::NEW_ENVIRON,
    Authentication(security::Authentication) for TelnetOption::AUTHENTICATION,
    Encrypt(Encrypt) for TelnetOption::ENCRYPT,
    Tn3270e(tn3270e::Tn3270e) for TelnetOption::TN3270E,
    Charset(terminal::Charset) for TelnetOption::CHARSET,
    ComPort(com_port::ComPort) for TelnetOption::COM_PORT,
    StartTls(security::StartTls) for TelnetOption::START_TLS,
}

/// Parameters are ASCII by their RFCs. Latin-1 keeps any other byte as it is.
fn text(bytes: &[u8]) -> String {
    Encoding::Latin1.decode(bytes).into_owned()
}

fn bytes(text: &str) -> Vec<u8> {
    Encoding::Latin1.encode(text).unwrap_or_else(|| text.into())
}

/// The names of the bits that are set. `names` starts at the lowest bit.
fn bit_names(bits: u8, names: &[&str]) -> Vec<String> {
    names
        .iter()
        .enumerate()
        .filter(|(bit, _)| bits >> bit & 1 == 1)
        .map(|(_, &name)| name.into())
        .collect()
}

fn named_bits(set: &[String], names: &[&str]) -> u8 {
    names
        .iter()
        .enumerate()
        .filter(|(_, name)| set.iter().any(|set| set == *name))
        .map(|(bit, _)| 1 << bit)
        .sum()
}
