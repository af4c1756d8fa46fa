//! Who shows the user what is typed, by the negotiation.

use crate::base::Side;
use crate::decode::Coverage;
use crate::wire::telnet::OptionState;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    Remote,
    Local,
    /// The negotiation was not captured.
    Unknown,
    /// Nothing from the server was captured.
    Unheard,
}

impl Echo {
    /// `state` is that of the server's ECHO option.
    pub fn of(state: OptionState, coverage: Coverage) -> Echo {
        if !coverage.has_heard(Side::Server) {
            Echo::Unheard
        } else if state.is_on() || state.is_wanted_by(Side::Server) {
            Echo::Remote
        } else if !coverage.has_missed_bytes() || state.is_declined() {
            Echo::Local
        } else if state.is_wanted_by(Side::Client) {
            // The server's offer may be among the missed bytes, and the client's DO its answer.
            Echo::Remote
        } else {
            Echo::Unknown
        }
    }
}
