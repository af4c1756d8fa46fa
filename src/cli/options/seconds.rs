//! Lengths of time, as options give them.

use std::time::Duration;

const SECONDS_PER_YEAR: f64 = 365.0 * 86_400.0;

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.0..=SECONDS_PER_YEAR) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("expected seconds, such as 2 or 0.5, up to a year"),
    }
}
