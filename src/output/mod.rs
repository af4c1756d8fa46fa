//! A file a format. Each is a sink that writes to an `Out`.

pub mod ansi;
pub mod cast;
pub mod decode;
pub mod diff;
pub mod findings;
pub mod forms;
pub mod frame;
pub mod html;
mod moment;
mod out;
mod palette;
pub mod pcapng;
pub mod screens;
pub mod sessions;
pub mod svg;
pub mod table;
pub mod timeline;
pub mod transcript;
pub mod verdict;

pub use moment::Moment;
pub use out::Out;

use crate::sink::Sink;

/// A sink that writes a command's results.
pub trait Report: Sink {
    fn out(&mut self) -> &mut Out;
    /// Whether its own output tells of findings. If not, those that affect the reading go to standard error.
    fn lists_findings(&self) -> bool {
        false
    }
    /// Writes what had to wait for the end of the input. Returns a remark for the user, if there is one.
    fn conclude(&mut self) -> Option<String> {
        None
    }
}
