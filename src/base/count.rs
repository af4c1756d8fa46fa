//! A number with its noun, for messages.

/// Such as "1 packet" or "2 packets".
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}
