//! Pieces of text that several formats share.

use std::time::Duration;

use crate::base::Time;
use crate::screen::Frame;

/// Said of a frame that `may_be_incomplete`.
pub const INCOMPLETE_NOTE: &str = "may be incomplete: the capture missed bytes";

pub fn message_lines(frame: &Frame) -> impl Iterator<Item = &str> {
    frame.messages.iter().flat_map(|message| message.lines())
}

/// An ellipsis takes the place of all that comes after the first `characters`.
pub fn shortened(mut text: String, characters: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(characters) {
        text.replace_range(end.., "…");
    }
    text
}

/// Such as `2024-03-01 09:30:05`.
pub fn to_the_second(time: Time) -> String {
    let length = "YYYY-MM-DDTHH:MM:SS".len();
    time.to_string()[..length].replace('T', " ")
}

/// Such as `1.500s`, `2m05s` or `3h20m`.
pub fn duration_text(duration: Duration) -> String {
    let seconds = duration.as_secs();
    let minutes = seconds / 60;
    let hours = minutes / 60;
    if hours > 0 {
        format!("{hours}h{:02}m", minutes % 60)
    } else if minutes > 0 {
        format!("{minutes}m{:02}s", seconds % 60)
    } else {
        format!("{seconds}.{:03}s", duration.subsec_millis())
    }
}

/// For JSON, to the microsecond.
pub fn seconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1e6
}
