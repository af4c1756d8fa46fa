//! The secrets of a session that are masked wherever they come again.

use std::ops::Range;

use memchr::memmem::Finder;

use super::redactor::MASK;

/// Later ones take the place of the middle ones, since the first are the login's.
const MOST: usize = 32;
const LONGEST: usize = 256;
const SHORTEST: usize = 5;
/// For one of only letters or only digits, which is likelier to be in the text anyway.
const SHORTEST_PLAIN: usize = 6;

/// Masking these would garble the text, and the stars would tell which it is.
const COMMON: &[&str] = &[
    "123456",
    "access",
    "administrator",
    "console",
    "default",
    "enable",
    "manager",
    "monitor",
    "network",
    "operator",
    "password",
    "private",
    "public",
    "router",
    "secret",
    "security",
    "server",
    "service",
    "support",
    "switch",
    "system",
    "telnet",
    "welcome",
];

#[derive(Clone)]
struct Secret {
    finder: Finder<'static>,
    /// Whether it counts only as a whole word or number.
    is_plain: bool,
}

#[derive(Clone, Default)]
pub struct KnownSecrets {
    secrets: Vec<Secret>,
}

impl KnownSecrets {
    pub fn is_empty(&self) -> bool {
        self.secrets.is_empty()
    }

    pub fn add(&mut self, text: &[u8]) {
        let is_plain =
            text.iter().all(u8::is_ascii_alphabetic) || text.iter().all(u8::is_ascii_digit);
        let shortest = if is_plain { SHORTEST_PLAIN } else { SHORTEST };
        let is_common = |word: &&str| text.eq_ignore_ascii_case(word.as_bytes());
        if !(shortest..=LONGEST).contains(&text.len())
            || COMMON.iter().any(is_common)
            || text.iter().all(|&byte| byte == MASK)
            || self.texts().any(|known| known == text)
        {
            return;
        }
        if self.secrets.len() == MOST {
            self.secrets.remove(MOST / 2);
        }
        let finder = Finder::new(text).into_owned();
        self.secrets.push(Secret { finder, is_plain });
    }

    fn texts(&self) -> impl Iterator<Item = &[u8]> {
        self.secrets.iter().map(|secret| secret.finder.needle())
    }

    pub fn find(&self, row: &[u8], mut each: impl FnMut(Range<usize>)) {
        for secret in &self.secrets {
            for start in secret.finder.find_iter(row) {
                let found = start..start + secret.finder.needle().len();
                if !secret.is_plain || stands_alone(row, found.clone()) {
                    each(found);
                }
            }
        }
    }

    /// The length of the row's longest end that is the start of a secret, or a whole one.
    pub fn longest_start(&self, row: &[u8]) -> usize {
        let longest_of = |text: &[u8]| {
            let tail = &row[row.len().saturating_sub(text.len())..];
            let mut starts = memchr::memchr_iter(text[0], tail);
            let start = starts.find(|&start| text.starts_with(&tail[start..]))?;
            Some(tail.len() - start)
        };
        self.texts().filter_map(longest_of).max().unwrap_or(0)
    }

    pub fn footprint(&self) -> usize {
        self.secrets.capacity() * size_of::<Secret>() + self.texts().map(<[u8]>::len).sum::<usize>()
    }
}

/// Whether no letter adjoins a word, and no digit a number. An option's letter may, as in `-pword`.
fn stands_alone(row: &[u8], found: Range<usize>) -> bool {
    let is_alike = |byte: &u8| match row[found.start] {
        b'0'..=b'9' => byte.is_ascii_digit(),
        _ => byte.is_ascii_alphabetic(),
    };
    let before = &row[..found.start];
    let follows_option = matches!(before, [.., b'-', _]);
    (follows_option || !before.last().is_some_and(is_alike))
        && !row.get(found.end).is_some_and(is_alike)
}
