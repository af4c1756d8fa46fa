//! Many times in little memory.

use std::time::Duration;

/// Times are rounded to so many digits. Then there are at most 900 for each power of ten.
const DIGITS: u32 = 3;

/// The microseconds of each time, in order, and how often it has occurred. Most steps have few, for
/// which a tree would take ten times the memory.
#[derive(Clone, Default)]
pub struct Times(Vec<(u64, u64)>);

impl Times {
    pub fn add(&mut self, time: Duration) {
        let micros = u64::try_from(time.as_micros()).unwrap_or(u64::MAX);
        let digits = micros.checked_ilog10().map_or(0, |log| log + 1);
        let unit = 10_u64.pow(digits.saturating_sub(DIGITS));
        self.count(micros.saturating_add(unit / 2) / unit * unit, 1);
    }

    fn count(&mut self, micros: u64, count: u64) {
        match self.0.binary_search_by_key(&micros, |&(own, _)| own) {
            Ok(index) => self.0[index].1 += count,
            Err(index) => self.0.insert(index, (micros, count)),
        }
    }

    pub fn add_all(&mut self, other: &Times) {
        for &(micros, count) in &other.0 {
            self.count(micros, count);
        }
    }

    /// By the nearest rank, as `base::percentile`.
    pub fn percentile(&self, percent: u64) -> Option<Duration> {
        let rank = (self.0.iter().map(|(_, count)| count).sum::<u64>() * percent).div_ceil(100);
        let mut passed = 0;
        let &(micros, _) = self.0.iter().find(|&(_, count)| {
            passed += count;
            passed >= rank
        })?;
        Some(Duration::from_micros(micros))
    }

    pub fn footprint(&self) -> usize {
        self.0.capacity() * size_of::<(u64, u64)>()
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
