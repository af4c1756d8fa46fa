//! Findings: the table of rules, and the checks on Telnet itself. A terminal checks its own rules.

mod encoding;
mod finding;
mod reporter;
mod rules;
mod telnet;

pub use encoding::EncodingCheck;
pub use finding::{Finding, FindingCounts};
pub use reporter::Reporter;
pub use rules::{Rule, Severity};
pub use telnet::TelnetChecks;
