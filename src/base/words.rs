//! Shortens text that may have a secret in it.

/// At most so many bytes of it. No word is cut, since a part of a secret is not known for one.
pub fn whole_words(text: &str, bytes: usize) -> &str {
    if text.len() <= bytes {
        return text;
    }
    let start = &text[..text.floor_char_boundary(bytes + 1)];
    &start[..start.rfind(char::is_whitespace).unwrap_or(0)]
}

#[cfg(test)]
#[test]
fn a_word_is_kept_whole_or_not_at_all() {
    let kept = [2, 5, 13, 14].map(|bytes| whole_words("wrong Tulip-77", bytes));
    assert_eq!(kept, ["", "wrong", "wrong", "wrong Tulip-77"]);
}
