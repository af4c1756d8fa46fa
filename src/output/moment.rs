//! A time as the user gives it.

use std::str::FromStr;
use std::time::Duration;

use crate::base::{Time, TimeSpan};

const HOUR_NANOS: i64 = 3600 * 1_000_000_000;
const DAY_NANOS: i64 = 24 * HOUR_NANOS;

#[derive(Clone, Copy, Debug)]
pub enum GivenTime {
    Instant(Time),
    /// In UTC, held as an instant on the first day of 1970.
    TimeOfDay(Time),
    AfterStart(Duration),
}

impl GivenTime {
    /// A time of day is the one within the day that begins an hour before `start`.
    pub fn resolve(self, start: Time) -> Time {
        match self {
            GivenTime::Instant(time) => time,
            GivenTime::AfterStart(duration) => start.plus(duration),
            GivenTime::TimeOfDay(time_of_day) => {
                let earliest = start.nanos.saturating_sub(HOUR_NANOS);
                let earliest_time_of_day = earliest.rem_euclid(DAY_NANOS);
                let later_by = (time_of_day.nanos - earliest_time_of_day).rem_euclid(DAY_NANOS);
                Time {
                    nanos: earliest.saturating_add(later_by),
                    ..time_of_day
                }
            }
        }
    }

    /// Fails if it is not in the span of what is read. `option` is the one that gave it.
    pub fn check_within(self, option: &str, start: Time, span: TimeSpan) -> Result<(), String> {
        /// People round, and the table of sessions has whole seconds.
        const ROUNDING: Duration = Duration::from_secs(1);
        let time = self.resolve(start);
        let TimeSpan { first, last } = span;
        if first.since(time) < ROUNDING && time.since(last) < ROUNDING {
            return Ok(());
        }
        Err(format!(
            "{option} {time} lies outside what was captured, which runs from {first} to {last}"
        ))
    }
}

/// The times between `--since` and `--until`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Period {
    pub since: Option<GivenTime>,
    pub until: Option<GivenTime>,
}

impl Period {
    pub fn is_unbounded(self) -> bool {
        self.since.is_none() && self.until.is_none()
    }

    /// `start` is that of the first session.
    pub fn contains(self, time: Time, start: Time) -> bool {
        self.since.is_none_or(|since| time >= since.resolve(start))
            && self.until.is_none_or(|until| time <= until.resolve(start))
    }

    /// Each with its option.
    pub fn moments(self) -> Vec<(&'static str, GivenTime)> {
        let since = self.since.map(|moment| ("--since", moment));
        let until = self.until.map(|moment| ("--until", moment));
        since.into_iter().chain(until).collect()
    }
}

impl FromStr for GivenTime {
    type Err = String;

    fn from_str(text: &str) -> Result<GivenTime, String> {
        const EXPECTED: &str = "expected 2024-03-01T09:30:00Z, a time of day in UTC such as \
            09:30:00.5, or seconds from the start";

        if let Some(duration) = parse_seconds(text) {
            Ok(GivenTime::AfterStart(duration))
        } else if let Some(time) = parse_time_of_day(text) {
            Ok(GivenTime::TimeOfDay(time))
        } else if let Some(time) = parse_instant(text) {
            Ok(GivenTime::Instant(time))
        } else {
            Err(EXPECTED.into())
        }
    }
}

fn parse_seconds(text: &str) -> Option<Duration> {
    let seconds = text.trim_end_matches('s').parse().ok()?;
    Duration::try_from_secs_f64(seconds).ok()
}

fn parse_time_of_day(text: &str) -> Option<Time> {
    let time_of_day = text.trim_end_matches('Z');
    format!("1970-01-01T{time_of_day}Z").parse().ok()
}

/// Without an offset, it is in UTC.
fn parse_instant(text: &str) -> Option<Time> {
    text.parse().or_else(|_| format!("{text}Z").parse()).ok()
}
