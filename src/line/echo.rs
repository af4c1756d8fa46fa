//! Whether the text before the cursor is the echo of some keys. Blanks and case never count.

use super::keys::{LineKeys, SHORTEST_UNSEEN};
use super::printed::is_same;
use super::scrolled::CUT;

/// A line that has scrolled sideways shows at least so many keys.
const SCROLLED_KEYS: usize = 8;
/// An echo that has come only in part is looked for among this many keys.
const SEARCHED_KEYS: usize = 256;

/// Some keys that a text ends with.
#[derive(Debug, PartialEq, Eq)]
pub struct Echo {
    /// Their indices in the line.
    pub keys: Vec<usize>,
    /// Where in the text they begin.
    pub start: usize,
    pub part: EchoedPart,
}

/// Of the keys that were looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EchoedPart {
    All,
    First,
    Last,
    /// The last, behind the sign that the line has scrolled.
    Scrolled,
}

/// Looks for the keys from `first` on, of which at most `most` can have appeared.
pub fn find(text: &str, keys: &LineKeys, first: usize, most: usize) -> Option<Echo> {
    // Most servers echo erased keys and then rub them out. Some echo only what is left.
    let typed: Vec<usize> = keys.visible(first..keys.len()).collect();
    let echo = find_among(text, keys, &typed, most);
    if !keys.has_erasure()
        || echo
            .as_ref()
            .is_some_and(|echo| echo.part == EchoedPart::All)
    {
        return echo;
    }
    let mut kept = keys.kept(first..keys.len());
    kept.retain(|&index| keys.all()[index].is_visible());
    let of_kept = find_among(text, keys, &kept, most);
    of_kept.filter(|echo| echo.part == EchoedPart::All).or(echo)
}

fn find_among(text: &str, keys: &LineKeys, indices: &[usize], most: usize) -> Option<Echo> {
    let common_end = |indices: &[usize]| {
        let shown = text.char_indices().rev().filter(|&(_, c)| c != ' ');
        let pairs = shown.zip(indices.iter().rev()).take(most);
        let same = pairs.take_while(|&((_, c), &index)| is_same(c, keys.all()[index].character));
        let (count, ((start, _), _)) = (1..).zip(same).last()?;
        Some((count, start))
    };
    let echo = |keys: &[usize], start, part| Echo {
        keys: keys.into(),
        start,
        part,
    };
    let last = common_end(indices);
    if let Some((count, start)) = last {
        let keys = &indices[indices.len() - count..];
        if count == indices.len() {
            return Some(echo(keys, start, EchoedPart::All));
        }
        if count >= SCROLLED_KEYS && text[..start].trim_end().ends_with(CUT) {
            return Some(echo(keys, start, EchoedPart::Scrolled));
        }
    }
    let least = last.map_or(1, |(count, _)| count.min(SHORTEST_UNSEEN));
    for end in (least..indices.len().min(most + 1).min(SEARCHED_KEYS)).rev() {
        if let Some((_, start)) = common_end(&indices[..end]).filter(|&(count, _)| count == end) {
            return Some(echo(&indices[..end], start, EchoedPart::First));
        }
    }
    let (count, start) = last?;
    Some(echo(
        &indices[indices.len() - count..],
        start,
        EchoedPart::Last,
    ))
}

/// Whether a server could have made this of the keys by refusing some, or by changing their case.
pub fn is_among_keys(shown: &str, keys: &str) -> bool {
    let (shown, keys) = (shown.to_lowercase(), keys.to_lowercase());
    let mut left = keys.chars();
    // A log line can cut the echo short. A router takes a question mark as a call for help.
    let is_cut_short = keys
        .strip_prefix(&shown)
        .is_some_and(|rest| rest.contains(|c| c != '?' && c != ' '));
    !shown.is_empty() && !is_cut_short && shown.chars().all(|c| left.any(|key| key == c))
}

/// Whether a server could have made this of the keys by completing their words.
pub fn is_completion(shown: &str, keys: &str) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
    let completes = |(word, typed): (&str, &str)| {
        word.strip_prefix(typed)
            .is_some_and(|rest| rest.chars().all(is_in_word))
    };
    let (words, typed) = (shown.split_whitespace(), keys.split_whitespace());
    words.clone().count() == typed.clone().count() && words.zip(typed).all(completes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::data::Provenance;
    use crate::line::keys::TypedKey;

    #[test]
    fn an_echo_is_found_at_the_end_of_the_text() {
        use EchoedPart::*;
        for (text, typed, expected) in [
            ("$ ls -l", "ls -l", Some((All, "$ "))),
            ("$ LS-L ", "ls -l", Some((All, "$ "))),
            ("$ ls", "ls -l", Some((First, "$ "))),
            ("$ ls", "qls", Some((Last, "$ "))),
            ("$ lx", "lx\x7fs", Some((First, "$ "))),
            ("$ ls", "lx\x7fs", Some((All, "$ "))),
            ("r#$0 name lab", "vlan 20 name lab", Some((Scrolled, "r#$"))),
            ("$ ls: no", "ls", None),
        ] {
            let mut keys = LineKeys::default();
            for c in typed.chars() {
                keys.add(TypedKey::new(
                    c,
                    !c.is_control(),
                    Provenance::new(0, 0..0),
                    &[],
                ));
            }
            let echo = find(text, &keys, 0, text.len());
            let found = echo.map(|echo| (echo.part, &text[..echo.start]));
            assert_eq!(found, expected, "{text:?} for {typed:?}");
        }
    }

    #[test]
    fn a_server_may_complete_words_and_refuse_keys() {
        for (shown, keys, expected) in [
            ("configure terminal", "conf t", true),
            ("show clock", "show ?clock", true),
            ("SHOW", "show", true),
            ("show cl", "show clock", false),
            ("echo drain every tank", "echo drain", false),
            ("ls──┐", "ls", false),
            ("", "ls", false),
        ] {
            let follows = is_among_keys(shown, keys) || is_completion(shown, keys);
            assert_eq!(follows, expected, "{shown:?} of {keys:?}");
        }
    }
}
