//! Pieces of text that several formats share.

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
