//! The times in a dump. None has a zone, so all are taken for UTC, and those without a date for
//! times of 1970-01-01.

use std::time::Duration;

use crate::base::Time;

const DAY: Duration = Duration::from_secs(86_400);

/// What a packet's first line begins with.
#[derive(Clone, Copy)]
enum ClockReading {
    /// A date and a time, or a count of seconds.
    Instant(Time),
    TimeOfDay(Time),
}

#[derive(Default)]
pub struct Clock {
    latest: Time,
    /// The midnights that a time of day has passed.
    days: u32,
    /// Whether each time counts from the packet before, as with `tcpdump -ttt`.
    gives_intervals: bool,
}

impl Clock {
    /// Intervals start at zero, like the times since the start, but do not keep rising.
    pub fn new(first_lines: impl Iterator<Item = String>) -> Clock {
        let times_of_day = first_lines.filter_map(|line| match reading(&line)? {
            ClockReading::TimeOfDay(time) => Some(time.nanos),
            ClockReading::Instant(_) => None,
        });
        let times: Vec<i64> = times_of_day.collect();
        let is_rising = times.windows(2).all(|pair| pair[0] < pair[1]);
        Clock {
            gives_intervals: times.first() == Some(&0) && !is_rising,
            ..Clock::default()
        }
    }

    /// That of the latest line that had one.
    pub fn time(&self) -> Time {
        self.latest
    }

    pub fn follow(&mut self, line: &str) {
        self.latest = match reading(line) {
            None => return,
            Some(ClockReading::Instant(time)) => time,
            Some(ClockReading::TimeOfDay(interval)) if self.gives_intervals => {
                interval.plus(self.latest.since(Time::default()))
            }
            Some(ClockReading::TimeOfDay(time)) => {
                if self.latest.since(time.plus(DAY * self.days)) > DAY / 2 {
                    self.days += 1;
                }
                time.plus(DAY * self.days)
            }
        };
    }
}

pub fn has_time(line: &str) -> bool {
    reading(line).is_some()
}

/// The packet's number may come first, or what a log puts before each line.
fn reading(line: &str) -> Option<ClockReading> {
    const MOST_WORDS_BEFORE: usize = 2;
    let words = || line.split_whitespace();
    (0..=MOST_WORDS_BEFORE).find_map(|count| reading_of(words().skip(count)))
}

fn reading_of<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<ClockReading> {
    let word = words.next()?;
    if !word.starts_with(|character: char| character.is_ascii_digit()) {
        return None;
    }
    if word.contains('-') {
        let time = format!("{word}T{}Z", words.next()?);
        return time.parse().ok().map(ClockReading::Instant);
    }
    if word.contains(':') {
        return format!("1970-01-01T{word}Z")
            .parse()
            .ok()
            .map(ClockReading::TimeOfDay);
    }
    seconds(word).map(ClockReading::Instant)
}

fn seconds(word: &str) -> Option<Time> {
    const MOST_DIGITS: u32 = 9;
    let (whole, fraction) = word.split_once('.')?;
    let missing_digits = MOST_DIGITS.checked_sub(fraction.len() as u32)?;
    if !is_number(fraction) {
        return None;
    }
    let nanos = fraction.parse::<i64>().ok()? * 10i64.pow(missing_digits);
    Some(Time::new(whole.parse().ok()?, nanos, fraction.len() as u8))
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}
