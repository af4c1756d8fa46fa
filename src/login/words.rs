//! What the host's text says of an attempt. It counts only where the host's acts leave a doubt.

use std::sync::LazyLock;

use regex::Regex;

use crate::credentials::is_refusal;

/// A refusal begins an answer. Further down, such words are a banner's or a command's.
const REFUSAL_ROWS: usize = 2;
/// No refusal has so many rows.
const LONG_ROWS: usize = 5;

/// The privilege is Huawei's, `COMPLD` is TL1's, and `+OK` is POP's.
static WELCOME: LazyLock<Regex> = LazyLock::new(|| {
    let words = r"last (login|connect)|welcome|\bsuccess|(^|now |are |^230.*)logged (in|on)|log(on|in) ok|privilege is|compld|^\+ok";
    Regex::new(words).expect("a valid pattern")
});

#[derive(Clone, Debug, Default)]
pub struct Words {
    /// The row that says so.
    pub refusal: Option<String>,
    pub welcome: Option<String>,
    /// How many rows of text there have been.
    pub rows: usize,
    /// The first of them.
    pub opening: String,
}

impl Words {
    /// Takes the next rows of the answer, none of them empty.
    pub fn add_rows<'a>(&mut self, rows: impl Iterator<Item = &'a str>) {
        for row in rows {
            self.read(row, self.rows < REFUSAL_ROWS);
        }
    }

    /// A screen may have its message in any row.
    pub fn of_screen<'a>(rows: impl Iterator<Item = &'a str>) -> Words {
        let mut words = Words::default();
        for row in rows.map(str::trim).filter(|row| !row.is_empty()) {
            words.read(row, true);
        }
        words
    }

    fn read(&mut self, row: &str, may_refuse: bool) {
        if self.rows == 0 {
            self.opening = row.into();
        }
        self.rows += 1;
        let lower = row.to_lowercase();
        if is_refusal(&lower) {
            if may_refuse {
                self.refusal.get_or_insert_with(|| row.into());
            }
        } else if self.welcome.is_none() && WELCOME.is_match(&lower) {
            self.welcome = Some(row.into());
        }
    }

    pub fn is_long(&self) -> bool {
        self.rows >= LONG_ROWS
    }
}
