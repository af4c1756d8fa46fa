//! Which sessions are to be decoded.

use std::ops::RangeInclusive;
use std::sync::Arc;

/// Sessions by their numbers. The default is all of them.
#[derive(Clone, Debug, Default)]
pub struct SessionChoice {
    /// In order, and none overlaps another. Empty means all.
    ranges: Arc<[RangeInclusive<u64>]>,
}

impl SessionChoice {
    /// All sessions if there is no range.
    pub fn new(ranges: impl IntoIterator<Item = RangeInclusive<u64>>) -> SessionChoice {
        let mut ranges = Vec::from_iter(ranges);
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|later, earlier| {
            let overlaps = later.start() <= earlier.end();
            if overlaps {
                *earlier = *earlier.start()..=*earlier.end().max(later.end());
            }
            overlaps
        });
        SessionChoice {
            ranges: ranges.into(),
        }
    }

    pub fn of_numbers(numbers: impl IntoIterator<Item = u64>) -> SessionChoice {
        SessionChoice::new(numbers.into_iter().map(|number| number..=number))
    }

    pub fn is_all(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn contains(&self, number: u64) -> bool {
        let next = self.ranges.partition_point(|range| *range.end() < number);
        self.is_all()
            || self
                .ranges
                .get(next)
                .is_some_and(|range| range.contains(&number))
    }

    pub fn first(&self) -> u64 {
        self.ranges.first().map_or(1, |range| *range.start())
    }

    pub fn last(&self) -> u64 {
        self.ranges.last().map_or(u64::MAX, |range| *range.end())
    }

    /// The first that is chosen and lies beyond these many. A range may run past the last session.
    pub fn first_missing(&self, count: u64) -> Option<u64> {
        let mut starts = self.ranges.iter().map(|range| *range.start());
        starts.find(|&start| start > count)
    }
}

#[cfg(test)]
#[test]
fn ranges_may_overlap_and_come_in_any_order() {
    let choice = SessionChoice::new([9..=9, 2..=6, 3..=4, 6..=7]);
    let chosen = Vec::from_iter((1..12).filter(|&number| choice.contains(number)));
    assert_eq!(chosen, [2, 3, 4, 5, 6, 7, 9]);
    assert_eq!((choice.first(), choice.last()), (2, 9));
    assert_eq!(
        [5, 9].map(|count| choice.first_missing(count)),
        [Some(9), None]
    );
}
