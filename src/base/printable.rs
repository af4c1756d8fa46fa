//! Keeps captured text from being acted on where it is shown.

use std::borrow::Cow;

use super::ascii;

/// Whether a terminal, page or spreadsheet might act on this character instead of showing it.
pub fn is_unsafe(character: char) -> bool {
    match character {
        // Marks of writing direction.
        '\u{61c}' | '\u{200e}' | '\u{200f}' => true,
        // The line and paragraph separators.
        '\u{2028}' | '\u{2029}' => true,
        // Embeddings, overrides and isolates, which reorder the text around them.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        // Noncharacters, which XML forbids.
        '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control(),
    }
}

/// The text with every unsafe character spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if ascii::is_printable(text.as_bytes()) || !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for character in text.chars() {
        if character == '\x1b' {
            shown.push_str("\\e");
        } else if character == '\0' {
            shown.push_str("\\0");
        } else if is_unsafe(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}
