//! The times in a trace. They are local and have no zone, so all are taken for UTC.
//!
//! Later versions stamp their commentary. Earlier ones give the time at which the trace started,
//! and then the interval before each read or write.

use std::time::Duration;

use super::data_line::after_arrow;
use crate::base::Time;

const INTERVAL_DIGITS: u8 = 6;

#[derive(Default)]
pub struct Clock {
    latest: Time,
    /// A version that has both would have its intervals counted twice.
    has_stamps: bool,
}

impl Clock {
    /// Bytes that come before the first stamp get its time.
    pub fn new(mut first_lines: impl Iterator<Item = String>) -> Clock {
        let first = first_lines.find_map(|line| Some(split_stamp(&line)?.0));
        Clock {
            latest: first.unwrap_or_default(),
            has_stamps: false,
        }
    }

    pub fn time(&self) -> Time {
        self.latest
    }

    pub fn follow(&mut self, line: &str) {
        if let Some((time, _)) = split_stamp(line) {
            self.latest = time;
            self.has_stamps = true;
        } else if let Some(time) = start_time(line) {
            self.latest = time;
            self.has_stamps = false;
        } else if !self.has_stamps
            && let Some(interval) = interval(line)
        {
            self.latest = self.latest.plus(interval);
            self.latest.digits = INTERVAL_DIGITS;
        }
    }
}

/// The time of a line such as `20240301.093000.125 RCVD EOR`, and the text after it.
pub fn split_stamp(line: &str) -> Option<(Time, &str)> {
    let (stamp, rest) = line.trim_start().split_once(' ')?;
    let (date, clock) = stamp.split_once('.')?;
    let (clock, fraction) = clock.split_once('.')?;
    if date.len() != "YYYYMMDD".len() || clock.len() != "HHMMSS".len() {
        return None;
    }
    let time = format!("{date}T{clock}.{fraction}Z").parse().ok()?;
    Some((time, rest))
}

/// That of `Trace started Fri Mar  1 09:30:00 2024`.
pub fn start_time(line: &str) -> Option<Time> {
    const MONTHS: [&str; 12] = [
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    ];
    let words: Vec<_> = after_title(line.trim())?.split_whitespace().collect();
    let [_weekday, month, day, clock, year] = words[..] else {
        return None;
    };
    let month = MONTHS.iter().position(|&name| name == month)? + 1;
    format!("{year}-{month:02}-{day:0>2}T{clock}Z").parse().ok()
}

/// What follows the words with which a file's header begins.
pub fn after_title(text: &str) -> Option<&str> {
    text.strip_prefix("Trace started")
        .or_else(|| text.strip_prefix("Trace rolled over"))
}

/// That of `< +0.25s`.
fn interval(line: &str) -> Option<Duration> {
    let (_, text) = after_arrow(line)?;
    let seconds: f64 = text.strip_prefix('+')?.strip_suffix('s')?.parse().ok()?;
    Some(Duration::from_micros((seconds * 1e6).round() as u64))
}
