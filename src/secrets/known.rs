//! The secrets of a session that are masked wherever they come again.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem::Finder;

use crate::base::MASK;
use crate::base::text_set::TextSet;
use crate::settings::Settings;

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
    "admin",
    "administrator",
    "console",
    "default",
    "enable",
    "guest",
    "manager",
    "monitor",
    "network",
    "operator",
    "password",
    "private",
    "public",
    "root",
    "router",
    "secret",
    "security",
    "server",
    "service",
    "support",
    "switch",
    "system",
    "telnet",
    "user",
    "welcome",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confidence {
    Sure,
    /// It was masked for want of an echo or a prompt, and may well be a command.
    Doubtful,
}

/// What is searched.
#[derive(Clone, Copy)]
pub enum Medium {
    Stream,
    /// Case does not count there, since hosts give input back in capitals.
    Screen,
}

#[derive(Clone)]
struct KnownSecret {
    finder: Finder<'static>,
    confidence: Confidence,
    /// Whether a screen had it in plain view, so that it is not looked for on screens.
    is_shown: bool,
}

#[derive(Clone)]
pub struct KnownSecrets {
    secrets: Vec<KnownSecret>,
    of_all_sessions: Option<Arc<TextSet>>,
}

impl KnownSecrets {
    pub fn new(settings: &Settings) -> KnownSecrets {
        KnownSecrets {
            secrets: Vec::new(),
            of_all_sessions: settings.passwords.clone(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.secrets.is_empty() && self.of_all_sessions.is_none()
    }

    pub fn add(&mut self, text: &[u8], confidence: Confidence) {
        let is_shown = false;
        self.insert(text, confidence, is_shown);
    }

    pub fn add_from_screen(&mut self, text: &[u8], is_shown: bool) {
        if let Some(secret) = self.insert(text, Confidence::Sure, is_shown) {
            secret.is_shown &= is_shown;
        }
    }

    /// Returns the secret if it was known already.
    fn insert(
        &mut self,
        text: &[u8],
        confidence: Confidence,
        is_shown: bool,
    ) -> Option<&mut KnownSecret> {
        if !is_worth_masking(text) {
            return None;
        }
        let known = self.texts().position(|own| own == text);
        if let Some(index) = known {
            let secret = &mut self.secrets[index];
            if confidence == Confidence::Sure {
                secret.confidence = confidence;
            }
            return Some(secret);
        }
        if self.secrets.len() == MOST {
            self.secrets.remove(MOST / 2);
        }
        let finder = Finder::new(text).into_owned();
        self.secrets.push(KnownSecret {
            finder,
            confidence,
            is_shown,
        });
        None
    }

    fn texts(&self) -> impl Iterator<Item = &[u8]> {
        self.secrets.iter().map(|secret| secret.finder.needle())
    }

    /// Those of this session that are worth masking in others.
    pub fn passwords(&self) -> impl Iterator<Item = Vec<u8>> {
        let sure = self
            .secrets
            .iter()
            .filter(|secret| secret.confidence == Confidence::Sure);
        sure.map(|secret| secret.finder.needle().into())
    }

    pub fn find(&self, row: &[u8], medium: Medium, mut each: impl FnMut(Range<usize>)) {
        let mut take = |found: Range<usize>| {
            if !is_plain(&row[found.clone()]) || stands_alone(row, found.clone()) {
                each(found);
            }
        };
        for KnownSecret {
            finder, is_shown, ..
        } in &self.secrets
        {
            let text = finder.needle();
            let mut take_at = |start: usize| take(start..start + text.len());
            match medium {
                Medium::Stream => finder.find_iter(row).for_each(take_at),
                Medium::Screen if *is_shown => {}
                Medium::Screen => {
                    for (start, candidate) in row.windows(text.len()).enumerate() {
                        if candidate.eq_ignore_ascii_case(text) {
                            take_at(start);
                        }
                    }
                }
            }
        }
        if let Some(all) = &self.of_all_sessions {
            all.find(row).for_each(take);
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
        let of_all = self
            .of_all_sessions
            .iter()
            .map(|all| all.longest_start(row));
        self.texts()
            .filter_map(longest_of)
            .chain(of_all)
            .max()
            .unwrap_or(0)
    }

    pub fn footprint(&self) -> usize {
        self.secrets.capacity() * size_of::<KnownSecret>()
            + self.texts().map(<[u8]>::len).sum::<usize>()
    }
}

pub fn is_common(text: &[u8]) -> bool {
    COMMON
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

fn is_worth_masking(text: &[u8]) -> bool {
    let shortest = if is_plain(text) {
        SHORTEST_PLAIN
    } else {
        SHORTEST
    };
    (shortest..=LONGEST).contains(&text.len())
        && !is_common(text)
        && text.iter().any(|&byte| byte != MASK)
}

/// Such a secret counts only as a whole word or number.
fn is_plain(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_alphabetic) || text.iter().all(u8::is_ascii_digit)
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
