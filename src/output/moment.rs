//! A time as the user gives it.

use std::str::FromStr;
use std::time::Duration;

use crate::base::Time;

const DAY_NANOS: i64 = 86_400 * 1_000_000_000;

#[derive(Clone, Copy, Debug)]
pub enum Moment {
    Instant(Time),
    /// In UTC, held as an instant on the first day of 1970.
    TimeOfDay(Time),
    AfterStart(Duration),
}

impl Moment {
    /// A time of day is the one within the day that begins an hour before `start`.
    pub fn resolve(self, start: Time) -> Time {
        match self {
            Moment::Instant(time) => time,
            Moment::AfterStart(duration) => start.plus(duration),
            Moment::TimeOfDay(clock) => {
                let earliest = start.nanos.saturating_sub(DAY_NANOS / 24);
                Time {
                    nanos: earliest.saturating_add(
                        (clock.nanos - earliest.rem_euclid(DAY_NANOS)).rem_euclid(DAY_NANOS),
                    ),
                    ..clock
                }
            }
        }
    }
}

impl FromStr for Moment {
    type Err = String;

    fn from_str(text: &str) -> Result<Moment, String> {
        let seconds = text
            .trim_end_matches('s')
            .parse()
            .ok()
            .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let clock = || {
            format!("1970-01-01T{}Z", text.trim_end_matches('Z'))
                .parse()
                .ok()
        };
        let instant = || text.parse().or_else(|_| format!("{text}Z").parse()).ok();
        let moment = seconds
            .map(Moment::AfterStart)
            .or_else(|| clock().map(Moment::TimeOfDay))
            .or_else(|| instant().map(Moment::Instant));
        moment.ok_or_else(|| {
            "expected 2024-03-01T09:30:00Z, a time of day in UTC such as 09:30:00.5, or seconds from the start".into()
        })
    }
}
