//! Numbers and ranges of them, as frames and sessions are chosen by.

use std::ops::RangeInclusive;

/// Takes `3`, `3-7`, or `3-` for all from the third on.
pub fn parse_range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    const EXPECTED: &str = "expected a number, counted from 1, or a range such as 3-7";
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first: u64 = first.parse().map_err(|_| EXPECTED)?;
    let last = if last.is_empty() {
        u64::MAX
    } else {
        last.parse().map_err(|_| EXPECTED)?
    };
    if first == 0 || last < first {
        return Err(EXPECTED);
    }
    Ok(first..=last)
}
