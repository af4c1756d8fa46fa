//! The parameters of subnegotiations, by name. Each type's serde form is its `fields` in a trace.

mod byte_macro;
mod charset;
mod com_port;
pub mod environ;
mod layout;
mod linemode;
pub mod mud;
mod ntlm;
mod security;
mod status;
mod terminal;
mod tn3270e;

use serde::{Deserialize, Deserializer, Serialize};

pub use byte_macro::{ByteMacro, Reason as MacroRefusal};
pub use charset::CharsetParameters;
pub use layout::Layout;
pub use linemode::Linemode;
pub use security::{Authentication, Encrypt, EncryptCommand, StartTls};
pub use terminal::{ExtentRole, OutputSize, TerminalType, WindowSize};
pub use tn3270e::{Function, Tn3270e};

use super::codes::TelnetOption;

/// Defines `Parameters`. Each row is a variant, the `Layout` that it holds, and the options whose
/// parameters are laid out so.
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
            pub fn from_fields<'de, D: Deserializer<'de>>(
                option: TelnetOption,
                fields: D,
            ) -> Result<Option<Parameters>, D::Error> {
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
    Status(status::StatusParameters) for TelnetOption::STATUS,
    Extent(OutputSize) for TelnetOption::NAOL | TelnetOption::NAOP,
    ByteMacro(ByteMacro) for TelnetOption::BYTE_MACRO,
    TerminalType(TerminalType) for TelnetOption::TERMINAL_TYPE,
    WindowSize(WindowSize) for TelnetOption::NAWS,
    Speed(terminal::Speed) for TelnetOption::TERMINAL_SPEED,
    FlowControl(terminal::FlowControl) for TelnetOption::FLOW_CONTROL,
    Linemode(linemode::Linemode) for TelnetOption::LINEMODE,
    Display(terminal::DisplayLocation) for TelnetOption::X_DISPLAY_LOCATION,
    Environ(environ::Environ) for TelnetOption::ENVIRON,
    NewEnviron(environ::NewEnviron) for TelnetOption::NEW_ENVIRON,
    Authentication(security::Authentication) for TelnetOption::AUTHENTICATION,
    Encrypt(Encrypt) for TelnetOption::ENCRYPT,
    Tn3270e(Tn3270e) for TelnetOption::TN3270E,
    Charset(charset::CharsetParameters) for TelnetOption::CHARSET,
    ComPort(com_port::ComPort) for TelnetOption::COM_PORT,
    StartTls(security::StartTls) for TelnetOption::START_TLS,
    Msdp(mud::Msdp) for TelnetOption::MSDP | TelnetOption::MSSP,
    Gmcp(mud::Gmcp) for TelnetOption::GMCP,
}
