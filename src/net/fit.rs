//! How well a segment goes on from a connection that it has not reached by the same route.

use std::time::Duration;

/// The most bytes of a direction that may be missing between two files of one connection. Beyond
/// that it is safer to list two sessions than to risk mixing two people's.
pub const LONGEST_BREAK: i64 = 1 << 16;

/// The best is the least. Real connections differ in their sequence numbers, so the later fields
/// matter only where programs have made those up.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    /// How far its numbers are from those that are expected.
    pub distance: u64,
    pub is_in_other_network: bool,
    pub pause: Duration,
    /// By how many places its file follows the other. One that is named earlier counts as far off.
    pub files_apart: usize,
}
