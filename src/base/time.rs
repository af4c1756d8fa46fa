//! Instants in a capture, and their text.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Serialize, Serializer};

use super::put::digits;

const NANOS_PER_SECOND: i64 = 1_000_000_000;
const SECONDS_PER_DAY: i64 = 86_400;
const MICROSECOND_DIGITS: u8 = 6;
const NANOSECOND_DIGITS: u8 = 9;

/// An instant, with the number of decimal digits to which its capture measured it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Time {
    /// Since the Unix epoch.
    pub nanos: i64,
    pub digits: u8,
}

impl Time {
    pub fn new(seconds: i64, nanos: i64, digits: u8) -> Time {
        Time {
            nanos: seconds
                .saturating_mul(NANOS_PER_SECOND)
                .saturating_add(nanos),
            digits,
        }
    }

    pub fn now() -> Time {
        let elapsed = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .unwrap_or_default();
        let nanos = i64::from(elapsed.subsec_micros()) * 1000;
        Time::new(elapsed.as_secs() as i64, nanos, MICROSECOND_DIGITS)
    }

    pub fn to_system_time(self) -> SystemTime {
        let distance = Duration::from_nanos(self.nanos.unsigned_abs());
        if self.nanos < 0 {
            SystemTime::UNIX_EPOCH - distance
        } else {
            SystemTime::UNIX_EPOCH + distance
        }
    }

    /// Zero if `earlier` is not earlier: capture clocks do step backwards.
    pub fn since(self, earlier: Time) -> Duration {
        Duration::from_nanos(self.nanos.saturating_sub(earlier.nanos).max(0) as u64)
    }

    pub fn distance(self, other: Time) -> Duration {
        Duration::from_nanos(self.nanos.abs_diff(other.nanos))
    }

    pub fn plus(self, duration: Duration) -> Time {
        let nanos = i64::try_from(duration.as_nanos()).unwrap_or(i64::MAX);
        Time {
            nanos: self.nanos.saturating_add(nanos),
            ..self
        }
    }

    /// Whole seconds since the epoch, rounded down.
    fn seconds(self) -> i64 {
        self.nanos.div_euclid(NANOS_PER_SECOND)
    }

    /// Appends the RFC 3339 form, in UTC.
    pub fn write(self, out: &mut Vec<u8>) {
        let instant = jiff::Timestamp::from_second(self.seconds()).unwrap_or_default();
        let date = jiff::tz::Offset::UTC.to_datetime(instant);
        let mut text = *b"0000-00-00T";
        text[..4].copy_from_slice(&digits::<4>(date.year() as u32));
        text[5..7].copy_from_slice(&digits::<2>(date.month() as u32));
        text[8..10].copy_from_slice(&digits::<2>(date.day() as u32));
        out.extend_from_slice(&text);
        self.write_clock(out);
        out.push(b'Z');
    }

    /// Appends the time of day, in UTC.
    pub fn write_clock(self, out: &mut Vec<u8>) {
        let second = self.seconds().rem_euclid(SECONDS_PER_DAY) as u32;
        let fraction = self.nanos.rem_euclid(NANOS_PER_SECOND) as u32;
        let mut text = *b"00:00:00.000000000";
        text[..2].copy_from_slice(&digits::<2>(second / 3600));
        text[3..5].copy_from_slice(&digits::<2>(second / 60 % 60));
        text[6..8].copy_from_slice(&digits::<2>(second % 60));
        text[9..].copy_from_slice(&digits::<9>(fraction));
        let length = if self.digits == 0 {
            "00:00:00".len()
        } else {
            "00:00:00.".len() + usize::from(self.digits.min(NANOSECOND_DIGITS))
        };
        out.extend_from_slice(&text[..length]);
    }

    pub fn clock(self) -> String {
        let mut text = Vec::new();
        self.write_clock(&mut text);
        String::from_utf8_lossy(&text).into_owned()
    }
}

impl PartialEq for Time {
    fn eq(&self, other: &Time) -> bool {
        self.nanos == other.nanos
    }
}

impl PartialOrd for Time {
    fn partial_cmp(&self, other: &Time) -> Option<std::cmp::Ordering> {
        self.nanos.partial_cmp(&other.nanos)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write(&mut text);
        f.pad(&String::from_utf8_lossy(&text))
    }
}

impl FromStr for Time {
    type Err = String;

    fn from_str(text: &str) -> Result<Time, String> {
        let Some(nanos) = parse_nanos(text) else {
            return Err(format!(
                "{text:?} is not an RFC 3339 time, such as 2024-03-01T09:30:00.5Z"
            ));
        };
        let fraction = text.split_once(['.', ',']).map_or("", |(_, rest)| rest);
        let digits = fraction.bytes().take_while(u8::is_ascii_digit).count() as u8;
        Ok(Time { nanos, digits })
    }
}

fn parse_nanos(text: &str) -> Option<i64> {
    let instant: jiff::Timestamp = text.parse().ok()?;
    instant.as_nanosecond().try_into().ok()
}

impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// From the earliest of some times to the latest.
#[derive(Clone, Copy)]
pub struct TimeSpan {
    pub first: Time,
    pub last: Time,
}

impl TimeSpan {
    pub fn at(time: Time) -> TimeSpan {
        TimeSpan {
            first: time,
            last: time,
        }
    }

    pub fn include(&mut self, time: Time) {
        if time > self.last {
            self.last = time;
        } else if time < self.first {
            self.first = time;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected dates are those of GNU `date -u -d @SECONDS`.
    #[test]
    fn prints_to_the_precision_of_the_capture_and_reads_back() {
        for (time, text) in [
            (
                Time::new(1_700_000_000, 20_000_000, 6),
                "2023-11-14T22:13:20.020000Z",
            ),
            (
                Time::new(951_782_400, 1, 9),
                "2000-02-29T00:00:00.000000001Z",
            ),
            (Time::new(-1, 0, 0), "1969-12-31T23:59:59Z"),
        ] {
            assert_eq!(time.to_string(), text);
            let read: Time = text.parse().unwrap();
            assert_eq!((read.nanos, read.digits), (time.nanos, time.digits));
        }
    }
}
