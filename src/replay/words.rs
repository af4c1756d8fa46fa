//! Finds a value in a row, and says what stands before it.

use crate::form::is_leader;

/// Whether the word stands at this offset, and is no part of a longer one.
pub fn stands_at(text: &str, at: usize, word: &str) -> bool {
    let is_cut = |edge: Option<char>, beyond: Option<char>| {
        edge.is_some_and(char::is_alphanumeric) && beyond.is_some_and(char::is_alphanumeric)
    };
    text[at..].strip_prefix(word).is_some_and(|rest| {
        !word.is_empty()
            && !is_cut(word.chars().next(), text[..at].chars().next_back())
            && !is_cut(word.chars().next_back(), rest.chars().next())
    })
}

/// As `stands_at`, unless it is a part of a number, as 5 is of 5.50 and of 10:5.
pub fn is_value_at(text: &str, at: usize, word: &str) -> bool {
    let goes_on = |characters: &mut dyn Iterator<Item = char>| {
        matches!(characters.next(), Some('.' | ',' | ':'))
            && characters.next().is_some_and(|c| c.is_ascii_digit())
    };
    stands_at(text, at, word)
        && !goes_on(&mut text[..at].chars().rev())
        && !goes_on(&mut text[at + word.len()..].chars())
}

pub fn find_value<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let found = text.match_indices(word).map(|(at, _)| at);
    found.filter(move |&at| is_value_at(text, at, word))
}

/// Replaces the first of each pair with the second. All at once, since one's second may be another's
/// first.
pub fn replace_values(text: &str, pairs: &[(&str, &str)]) -> String {
    let length_at =
        |&(from, _): &(&str, &str), at| is_value_at(text, at, from).then_some(from.len());
    let mut replaced = text.to_owned();
    for (at, (from, to)) in find_each(text, pairs, length_at).into_iter().rev() {
        replaced.replace_range(at..at + from.len(), to);
    }
    replaced
}

/// From left to right, the item with the longest match at each offset. Matches do not overlap.
pub fn find_each<'a, T>(
    text: &str,
    items: &'a [T],
    length_at: impl Fn(&T, usize) -> Option<usize>,
) -> Vec<(usize, &'a T)> {
    let mut found = Vec::new();
    let mut end = 0;
    for (at, _) in text.char_indices() {
        let matches = items
            .iter()
            .filter_map(|item| Some((length_at(item, at)?, item)));
        if at >= end
            && let Some((length, item)) = matches.max_by_key(|&(length, _)| length)
        {
            found.push((at, item));
            end = at + length;
        }
    }
    found
}

/// Without regard to case.
pub fn has_value(text: &str, word: &str) -> bool {
    let (text, word) = (text.to_lowercase(), word.to_lowercase());
    find_value(&text, &word).next().is_some()
}

/// What a text ends with, before the signs that lead from a label to its value. In lower case.
pub fn without_lead(text: &str) -> String {
    let label = text.trim_end_matches(|c| is_leader(c) || matches!(c, '[' | '(' | '"' | '\''));
    label.to_lowercase()
}

/// Whether a value that follows the text stands behind this label.
pub fn ends_with_label(text: &str, label: &str) -> bool {
    let (text, label) = (without_lead(text), without_lead(label));
    text.ends_with(&label) && stands_at(&text, text.len() - label.len(), &label)
}

/// For a text that ends with a word and the signs that lead to a value.
pub fn without_last_word(text: &str) -> &str {
    let word_end = text.trim_end_matches(is_leader);
    word_end.trim_end_matches(char::is_alphabetic)
}

/// A number as the server would write another, if it writes `entered` as `shown`: with as many
/// decimals, and with zeros before it. `None` unless `shown` is that number.
pub fn in_format_of(shown: &str, entered: &str, other: &str) -> Option<String> {
    let number = |text: &str| {
        let is_plain = has_digit(text) && text.chars().all(|c| c.is_ascii_digit() || c == '.');
        text.parse::<f64>().ok().filter(|_| is_plain)
    };
    let other =
        number(other).filter(|_| number(shown).is_some() && number(shown) == number(entered))?;
    let (whole, decimals) = shown.split_once('.').unwrap_or((shown, ""));
    let has_zeros = whole.len() > 1 && whole.starts_with('0');
    let (width, decimals) = (if has_zeros { shown.len() } else { 0 }, decimals.len());
    Some(format!("{other:0width$.decimals$}"))
}

/// Whether a value is too unusual to be on a screen by chance.
pub fn is_distinctive(value: &str) -> bool {
    const SHORTEST_CODE: usize = 4;
    const SHORTEST_WORD: usize = 5;
    let length = value.chars().filter(|c| c.is_alphanumeric()).count();
    length
        >= if has_digit(value) {
            SHORTEST_CODE
        } else {
            SHORTEST_WORD
        }
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// The runs of letters and digits.
pub fn words_in(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c: char| !c.is_alphanumeric());
    runs.filter(|run| !run.is_empty())
}
