//! What a command needs of an output format.

use super::moment::GivenTime;
use super::out::Out;
use crate::sink::Sink;
use crate::source::ReadOutcome;

/// A sink that writes a command's results.
pub trait Report: Sink {
    fn out(&mut self) -> &mut Out;

    /// Whether its own output has the findings. If not, those that affect the reading go to
    /// standard error.
    fn lists_findings(&self) -> bool {
        false
    }

    /// The times that the user has chosen results by, each with its option.
    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        Vec::new()
    }

    /// The reading has ended. `conclude` comes next.
    fn take_outcome(&mut self, _outcome: &ReadOutcome) {}

    /// Writes what had to wait for the end of the input. Returns a remark for the user, if there
    /// is one.
    fn conclude(&mut self) -> Option<String> {
        None
    }
}
