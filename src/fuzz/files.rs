//! The target that starts at the file formats.

use super::harness::with_sessions;
use crate::source::{self, Merge, ReadOptions};

/// A whole file: a capture, compressed or not, a dump of packets, or a trace, ours or x3270's.
pub fn file(data: &[u8]) {
    let Ok(merge) = Merge::of_bytes(data.into()) else {
        return;
    };
    with_sessions(|sessions| {
        source::read_into(merge, ReadOptions::default(), sessions);
    });
}
