//! Decodes Telnet, its Data Entry Terminal option (RFC 731, 732 and 1043) and TN3270 from captures.
//!
//! The `detscope` command is the main interface. In a program, [`Analyzer`] gives the screens:
//!
//! ```
//! let mut screens = Vec::new();
//! detscope::Analyzer::new().screens("samples/rfc731-example.pcap", |screen| screens.push(screen))?;
//! assert_eq!(screens[0].lines[0], "Name:");
//! # Ok::<(), detscope::Error>(())
//! ```
#![warn(missing_docs)]

mod analyzer;
mod base;
mod capture;
mod check;
mod cli;
mod client;
mod decode;
mod det;
mod event;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod live;
mod net;
mod output;
mod record;
mod replay;
mod screen;
mod secrets;
mod session;
mod settings;
mod sink;
mod source;
mod telnet;
mod terminal;
mod tn3270;
mod trace;
mod tui;
mod zmodem;

pub use analyzer::{Analyzer, Error, Screen};

/// Runs the command line. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> std::process::ExitCode {
    cli::run(arguments)
}
