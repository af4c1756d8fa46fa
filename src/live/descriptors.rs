//! How many connections the process can have at once.

/// For a recording, and whatever else is opened later.
#[cfg(unix)]
const SPARE: u64 = 8;

/// Raises the soft limit as far as is allowed. Returns how many descriptors are then free.
#[cfg(unix)]
pub fn make_room() -> u64 {
    let Ok(limit) = rlimit::increase_nofile_limit(u64::MAX) else {
        return u64::MAX;
    };
    let open = std::fs::read_dir("/dev/fd").map_or(0, Iterator::count);
    limit.saturating_sub(open as u64 + SPARE)
}

#[cfg(not(unix))]
pub fn make_room() -> u64 {
    u64::MAX
}
