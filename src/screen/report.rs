//! What a terminal says of itself when the server asks. It comes among the keys, and is none.

use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::base::Size;
use crate::base::ascii::ESC;

/// The cursor's position, the window's size, any other control sequence that answers a request,
/// the strings that do, and the VT52's identity.
static REPORT: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?x-u)^\x1b(?: \[([0-9]+);([0-9]+)R | \[8;([0-9]+);([0-9]+)t
        | \[[?>=][0-9;]*(?:[cRnu]|\$y) | \[[0-9;]+[nt]
        | [P\]][\x20-~]*(?:\x07|\x1b\\) | /[KLZ] )";
    Regex::new(pattern).expect("a valid pattern")
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalReport {
    /// The size of the screen up to and including the cursor's cell.
    Cursor(Size),
    Window(Size),
    Other,
}

impl TerminalReport {
    /// Takes a report off the front of `bytes`.
    pub fn take(bytes: &mut &[u8]) -> Option<TerminalReport> {
        if bytes.first() != Some(&ESC) {
            return None;
        }
        let groups = REPORT.captures(bytes)?;
        let number = |group: usize| {
            str::from_utf8(groups.get(group)?.as_bytes())
                .ok()?
                .parse()
                .ok()
        };
        let size = |first: usize| {
            let size = Size {
                height: number(first)?,
                width: number(first + 1)?,
            };
            (size.cells() > 0).then_some(size)
        };
        let report = size(1)
            .map(TerminalReport::Cursor)
            .or(size(3).map(TerminalReport::Window));
        *bytes = &bytes[groups.get_match().len()..];
        Some(report.unwrap_or(TerminalReport::Other))
    }
}
