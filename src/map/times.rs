//! Many times in little memory.

use std::collections::BTreeMap;
use std::time::Duration;

/// Times are rounded to so many digits. Then there are at most 900 for each power of ten.
const DIGITS: u32 = 3;

/// How often each time has occurred, by its microseconds.
#[derive(Clone, Default)]
pub struct Times(BTreeMap<u64, u64>);

impl Times {
    pub fn add(&mut self, time: Duration) {
        let micros = u64::try_from(time.as_micros()).unwrap_or(u64::MAX);
        let digits = micros.checked_ilog10().map_or(0, |log| log + 1);
        let unit = 10_u64.pow(digits.saturating_sub(DIGITS));
        *self
            .0
            .entry(micros.saturating_add(unit / 2) / unit * unit)
            .or_default() += 1;
    }

    pub fn add_all(&mut self, other: &Times) {
        for (&micros, &count) in &other.0 {
            *self.0.entry(micros).or_default() += count;
        }
    }

    /// By the nearest rank, as `base::percentile`.
    pub fn percentile(&self, percent: u64) -> Option<Duration> {
        let rank = (self.0.values().sum::<u64>() * percent).div_ceil(100);
        let mut passed = 0;
        let (&micros, _) = self.0.iter().find(|&(_, count)| {
            passed += count;
            passed >= rank
        })?;
        Some(Duration::from_micros(micros))
    }

    pub fn footprint(&self) -> usize {
        // A tree's nodes may be only half full.
        self.0.len() * 2 * size_of::<(u64, u64)>()
    }
}

#[cfg(test)]
#[test]
fn percentiles_are_exact_to_three_digits() {
    let mut times = Times::default();
    assert_eq!(times.percentile(50), None);
    for step in (1..=100).rev() {
        times.add(Duration::from_micros(step * 12_345));
    }
    // The 50th and the 95th are 617,250 and 1,172,775 microseconds.
    let found = [50, 95].map(|percent| times.percentile(percent));
    assert_eq!(
        found,
        [617, 1170].map(|millis| Some(Duration::from_millis(millis)))
    );
}
