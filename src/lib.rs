//! Decodes Telnet, its Data Entry Terminal option (RFC 731, 732 and 1043), TN3270 and TN5250 from captures.
//!
//! The `detscope` command is the main interface. Programs get the same results from three parts:
//!
//! | Part | Gives |
//! |---|---|
//! | [`Analyzer`] | the sessions, events, screens, forms, typed lines and findings of a capture |
//! | [`Replay`] | a recorded session, played against a server, as in a `#[test]` |
//! | [`Subcommand`] | DET subcommands, parsed and encoded |
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use detscope::{Analyzer, Item, Kind};
//!
//! Analyzer::new().read("samples/rfc1043-library.pcap", &[Kind::Forms], |item| {
//!     if let Item::Form(form) = item {
//!         for value in form.values {
//!             println!("{}: {:?}", value.label, value.text);
//!         }
//!     }
//!     ControlFlow::Continue(())
//! })?;
//! # Ok::<(), detscope::Error>(())
//! ```
//!
//! Positions count from 0, and sessions, frames and packets from 1. Text is as it was captured, and
//! may hold control characters, unless it is that of a screen.
#![warn(missing_docs)]
// Tests also see the dev-dependencies of the other targets.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod base;
mod capture;
mod check;
mod cli;
mod client;
mod credentials;
mod decode;
mod emulator;
mod event;
mod form;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod library;
mod line;
mod live;
mod login;
mod map;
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
mod stand_in;
mod step;
mod terminal;
mod trace;
mod tui;
mod visit;
mod wire;

pub use library::analyzer::{Analyzer, Reading, Roles, Terminal};
pub use library::codec::{Dialect, Subcommand};
pub use library::error::Error;
pub use library::event::{Content, Event, Side};
pub use library::fields::{Fields, Value};
pub use library::finding::{Finding, Severity};
pub use library::form::{Form, FormValue};
pub use library::input::Input;
pub use library::item::{Item, Kind};
pub use library::line::{TranscriptLine, TypedLine};
pub use library::replay::{Difference, Outcome, PlayedStep, Replay, Verdict};
pub use library::screen::{Color, Protection, Screen, ScreenField, Span, Style};
pub use library::session::{Protocol, Session};

/// Runs the command line. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> std::process::ExitCode {
    cli::run(arguments)
}
