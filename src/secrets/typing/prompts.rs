//! What prompts look like.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use regex::Regex;

use crate::credentials::{
    PROMPT_ENDINGS, asks_for_password, has_request, is_plain_request, is_secret_prompt,
    matches_prompt,
};

/// A longer row is text, and no prompt.
const PROMPT_BYTES: usize = 200;
fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

// The patterns are for text in lower case, which is quicker to build and to run than `(?i)`.
static LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        "(^|[^a-z])(log ?[io]n( name| as| id)?|user[ -]?(name|id)|benutzer(name)?|usuario|\
         utilisateur|логин|用户名)( ?[(][^)]*[)])? *[:：?>]$",
    )
});
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    pattern("(^|[^a-z])(name|user|account|character|handle|call|callsign)([^a-z].*)?[:?]$")
});
static SHELL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"^(([^ ]*|\[[^\]]+\]|\([^)]*\) ?[^ ]*|([^ ]+ ){1,2})[$#>]|([^ ]*[^ 0-9] ?)?%|\[[a-z~*][^ \]]*\])$",
    )
});
static KEY: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"-+ ?\(?more|more ?[-:(]|\(end\)|^:$|^lines [0-9]|(press|hit|strike) .*(key|space)")
});
/// Whatever is taken for a prompt without one of `PROMPT_ENDINGS` has one of these: the start of one of
/// `PASSWORD_WORDS` that are in ASCII, or a word of `KEY`.
const TELLTALE_WORDS: &str =
    "pass|ugfz|verif|access|kennw|wachtw|senha|heslo|salas|parola|more|(end|lines|press|hit|strike";
/// Not a `Regex`, for which threads take turns at a pool of memory.
static TELLTALES: LazyLock<AhoCorasick> = LazyLock::new(|| {
    let words = TELLTALE_WORDS.split('|').map(String::from);
    AhoCorasick::builder()
        .ascii_case_insensitive(true)
        .prefilter(false)
        .build(words.chain(PROMPT_ENDINGS.map(String::from)))
        .expect("a few short words")
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptKind {
    Password,
    User,
    /// A command interpreter's.
    Shell,
    Question,
    /// A pager's, or "press any key".
    Key,
    /// The line was taken, and nothing is known of the prompt.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub kind: PromptKind,
    /// Trimmed.
    pub text: String,
}

impl Prompt {
    pub fn unknown() -> Prompt {
        Prompt {
            kind: PromptKind::Unknown,
            text: String::new(),
        }
    }
}

/// The prompts that a row starts with. A server that finds its input waiting prints one after
/// another, with nothing between.
pub struct RowStart<'a> {
    pub prompts: Vec<Prompt>,
    /// Whether one of them may be two.
    pub may_hide_question: bool,
    /// Trimmed.
    pub rest: &'a str,
}

#[derive(Clone, Default)]
pub struct Prompts {
    /// The user's own, for secrets.
    pub secret: std::sync::Arc<[Regex]>,
    /// Whether nothing has shown yet that a login is over. Until then, any request for a name is
    /// taken to be for the user's.
    pub is_before_login: bool,
}

impl Prompts {
    /// A quick test that rules out most rows of output.
    pub fn may_be_in(&self, row: &str) -> bool {
        !row.is_ascii() || !self.secret.is_empty() || TELLTALES.is_match(row)
    }

    /// The prompt that the row ends with, as it stands when the server waits.
    pub fn at_end(&self, row: &str) -> Option<Prompt> {
        let last = last_pass(row);
        if let Some(prompt) = self.at_start(last).into_last()
            && prompt.kind != PromptKind::Question
        {
            return Some(prompt);
        }
        // A label may be drawn in pieces, each at its own column.
        let whole = row.replace('\r', " ");
        let whole = &whole[whole.ceil_char_boundary(whole.len().saturating_sub(PROMPT_BYTES))..];
        let is_in_pieces =
            last.trim().len() < whole.trim().len() && !last.contains(char::is_alphanumeric);
        let text = if is_in_pieces { whole } else { last };
        let text = &text[text.ceil_char_boundary(text.len().saturating_sub(PROMPT_BYTES))..];
        Some(Prompt {
            kind: self.kind_of(text)?,
            text: text.trim().into(),
        })
    }

    pub fn at_start<'a>(&self, row: &'a str) -> RowStart<'a> {
        let mut start = RowStart {
            prompts: Vec::new(),
            may_hide_question: false,
            rest: row.trim_start(),
        };
        while let Some((kind, end)) = self.first_in(start.rest) {
            let text = start.rest[..end].trim_end();
            if kind != PromptKind::Shell && (text.contains(": ") || text.contains("? ")) {
                start.may_hide_question = true;
            }
            let text = text.into();
            start.prompts.push(Prompt { kind, text });
            start.rest = start.rest[end..].trim_start();
        }
        start.rest = start.rest.trim_end();
        start
    }

    /// The kind and the length of the prompt that the text starts with.
    fn first_in(&self, text: &str) -> Option<(PromptKind, usize)> {
        let text = text.trim_end();
        let head = &text[..text.floor_char_boundary(PROMPT_BYTES)];
        for (at, ending) in head.match_indices(PROMPT_ENDINGS) {
            let end = at + ending.len();
            if end < text.len()
                && let Some(kind) = self.kind_before_text(&text[..end])
            {
                return Some((kind, end));
            }
        }
        if head.len() < text.len() {
            return None;
        }
        Some((self.kind_of(text)?, text.len()))
    }

    /// Stricter than `kind_of`, since output is full of labels with text behind them.
    fn kind_before_text(&self, text: &str) -> Option<PromptKind> {
        match self.kind_of(text)? {
            PromptKind::Password => {
                let is_plain = is_plain_request(&text.to_lowercase()) || self.is_named(text);
                is_plain.then_some(PromptKind::Password)
            }
            // Routers begin their complaints with a percent sign.
            PromptKind::Shell if text != "%" => Some(PromptKind::Shell),
            PromptKind::User => Some(PromptKind::User),
            _ => None,
        }
    }

    fn kind_of(&self, untrimmed: &str) -> Option<PromptKind> {
        let text = untrimmed.trim();
        if text.is_empty() {
            return None;
        }
        if self.is_named(text) {
            return Some(PromptKind::Password);
        }
        let text = text.to_lowercase();
        let has_ending = text.ends_with(PROMPT_ENDINGS);
        if text.ends_with(['$', '#', '%']) && SHELL.is_match(&text) {
            Some(PromptKind::Shell)
        } else if asks_for_password(&text) {
            Some(PromptKind::Password)
        } else if has_ending && self.asks_for_user(&text) {
            Some(PromptKind::User)
        } else if KEY.is_match(&text) {
            Some(PromptKind::Key)
        } else if has_ending && SHELL.is_match(&text) {
            Some(PromptKind::Shell)
        } else {
            has_ending.then_some(PromptKind::Question)
        }
    }

    /// Whether the table or the user has named it as one that takes a secret.
    fn is_named(&self, text: &str) -> bool {
        let matches = |pattern| matches_prompt(pattern, text);
        self.secret.iter().any(matches) || (text.ends_with(':') && is_secret_prompt(text))
    }

    fn asks_for_user(&self, text: &str) -> bool {
        let is_report = text.starts_with("last ") || text.starts_with("previous ");
        !is_report && (LOGIN.is_match(text) || (self.is_before_login && NAME.is_match(text)))
    }

    /// Whether the row asks for a password anywhere, as the label of a box does.
    pub fn mentions_password(&self, row: &str) -> bool {
        let row = row.trim();
        if row.len() > PROMPT_BYTES || !self.may_be_in(row) {
            return false;
        }
        if self.is_named(row) {
            return true;
        }
        has_request(&row.to_lowercase())
    }
}

impl RowStart<'_> {
    fn into_last(mut self) -> Option<Prompt> {
        self.prompts.pop().filter(|_| self.rest.is_empty())
    }
}

/// What was printed after the cursor last went back in the row, not counting blanks.
pub fn last_pass(row: &str) -> &str {
    let mut passes = row.rsplit('\r');
    passes.find(|pass| !pass.trim().is_empty()).unwrap_or("")
}

#[cfg(test)]
#[test]
fn the_quick_test_lets_every_prompt_without_an_ending_through() {
    let passwords = crate::credentials::PASSWORD_WORDS
        .replace(" ?", " ")
        .to_uppercase();
    let keys = "--More--|more (q quits)|(END)|lines 1-23|Press any key|hit space|Strike a key";
    let prompts = Prompts::default();
    for row in passwords.split('|').chain(keys.split('|')) {
        assert!(
            prompts.kind_of(row).is_some() && prompts.may_be_in(row),
            "{row}"
        );
    }
    assert!(!prompts.may_be_in("-rw-r--r-- 1 op op 1024 notes.txt"));
}
