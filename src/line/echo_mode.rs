//! Who shows the user what is typed, by the negotiation.

use crate::base::Side;
use crate::decode::TelnetState;
use crate::wire::telnet::TelnetOption;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EchoMode {
    Remote,
    Local,
    /// The negotiation was not captured.
    Unknown,
    /// Nothing from the server was captured.
    Unheard,
}

impl EchoMode {
    pub fn of(telnet: &TelnetState) -> EchoMode {
        let state = telnet.options.get(TelnetOption::ECHO)[Side::Server];
        let coverage = telnet.coverage;
        if !coverage.has_heard(Side::Server) {
            EchoMode::Unheard
        } else if state.is_on() || state.is_wanted_by(Side::Server) {
            EchoMode::Remote
        } else if !coverage.has_missed_bytes() || state.is_declined() {
            EchoMode::Local
        } else if state.is_wanted_by(Side::Client) {
            // The server's offer may be among the missed bytes, and the client's DO its answer.
            EchoMode::Remote
        } else {
            EchoMode::Unknown
        }
    }
}
