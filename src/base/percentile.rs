//! Medians and their like.

/// The least of the values that so many percent of them do not exceed (the nearest rank).
pub fn percentile<T: Copy>(sorted: &[T], percent: usize) -> Option<T> {
    let rank = (sorted.len() * percent).div_ceil(100);
    sorted.get(rank.saturating_sub(1)).copied()
}

#[cfg(test)]
#[test]
fn the_nearest_rank_is_taken() {
    let values = [15, 20, 35, 40, 50];
    let found = [30, 40, 50, 95].map(|percent| percentile(&values, percent));
    assert_eq!(found, [20, 20, 35, 50].map(Some));
    assert_eq!(percentile::<u8>(&[], 50), None);
}
