//! What a person would call a screen.

use super::picture::Picture;
use crate::form::is_leader;

/// The text with the most letters in the first row that has any. Such a row often has a screen's id
/// and a clock as well, set off by blanks.
pub fn title_of(picture: &Picture) -> &str {
    let letters = |text: &&str| text.chars().filter(|c| c.is_alphabetic()).count();
    let row = picture.lines().find(|row| letters(row) > 0);
    let texts = row.unwrap_or_default().rsplit("  ");
    let is_ornament = |c| is_leader(c) || matches!(c, '*' | '─'..='╿');
    let title = texts.max_by_key(letters).unwrap_or_default();
    title.trim_matches(is_ornament)
}
