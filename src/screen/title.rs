//! What a person would call a screen.

use super::picture::Picture;
use crate::form::{GAP, is_leader};

/// The texts in the first row that has any letter. Those with digits are left out if there are others,
/// since they are mostly a screen's id, a date or a clock.
pub fn title_of(picture: &Picture) -> String {
    let has_letter = |text: &&str| text.contains(char::is_alphabetic);
    let is_ornament = |c| is_leader(c) || matches!(c, '*' | '─'..='╿');
    let row = picture.lines().find(has_letter).unwrap_or_default();
    let texts = row.split(GAP).map(|text| text.trim_matches(is_ornament));
    let (with_digits, plain): (Vec<_>, Vec<_>) = texts
        .filter(has_letter)
        .partition(|text| text.contains(|c: char| c.is_ascii_digit()));
    if plain.is_empty() { with_digits } else { plain }.join(" - ")
}
