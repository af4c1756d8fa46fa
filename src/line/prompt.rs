//! What prompts look like, and what each kind asks for.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use regex::Regex;

use crate::base::waits_for_key;
use crate::credentials::{
    PROMPT_ENDINGS, asks_for_password, has_request, is_plain_request, is_secret_prompt,
    matches_prompt,
};

/// A longer row is text, and no prompt.
const PROMPT_BYTES: usize = 200;
/// A question may end with these too, but so does much other text.
const WEAK_ENDINGS: [char; 2] = [')', '='];
/// What a key of a password may be echoed as.
pub const STARS: [char; 4] = ['*', '•', '●', '·'];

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
        r"^(([^ ]*|\[[^\]]+\]|\([^)]*\) ?[^ ]*|([^ ]+ ){1,2})[$#>❯»λ]|([^ ]*[^ 0-9] ?)?%|\[[a-z~*][^ \]]*\])$",
    )
});
static YES_OR_NO: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(^|[^a-z])(y(es)?( ?/ ?| or )no?|no?/y(es)?|\[(y(es)?|no?)\])[^a-z]*(\[[a-z]+\])?[^a-z]*$",
    )
});
/// Whatever is taken for a prompt without one of `PROMPT_ENDINGS` has one of these: the start of one of
/// `PASSWORD_WORDS` that are in ASCII, or a word of a pager's.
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
    /// Any other text that stood before the cursor.
    Other,
    /// There is none, since a full-screen program has the keys.
    Program,
    /// The line was taken, and nothing was asked.
    None,
}

impl PromptKind {
    pub fn is_of_login(self) -> bool {
        matches!(self, PromptKind::Password | PromptKind::User)
    }

    /// Whether keys are commands there, and make no line.
    pub fn takes_single_keys(self) -> bool {
        matches!(self, PromptKind::Key | PromptKind::Program)
    }

    /// Whether it says nothing of what is typed.
    pub fn is_mute(self) -> bool {
        matches!(self, PromptKind::Other | PromptKind::None)
    }
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub kind: PromptKind,
    /// Trimmed.
    pub text: String,
    /// What stands before and behind the line's text on the screen, trimmed at its end.
    pub lead: String,
    pub tail: String,
    /// Whether it is the label of a field on a full screen.
    pub is_label: bool,
}

impl Prompt {
    pub fn new(kind: PromptKind, text: &str) -> Prompt {
        Prompt {
            kind,
            text: text.trim().into(),
            lead: String::new(),
            tail: String::new(),
            is_label: false,
        }
    }

    pub fn none() -> Prompt {
        Prompt::new(PromptKind::None, "")
    }

    /// A program that asks for a code may end its prompt as a shell does, as in `Key>`.
    pub fn is_surely_a_shells(&self) -> bool {
        let words = self
            .text
            .split_whitespace()
            .filter(|word| word.chars().all(char::is_alphabetic));
        self.kind == PromptKind::Shell && !self.text.ends_with('>') && words.count() == 0
    }

    /// Whether a bare Enter is an answer to it.
    pub fn is_question(&self) -> bool {
        let is_advice = self.text.ends_with(')') && !self.text.contains('/');
        match self.kind {
            PromptKind::Password | PromptKind::User | PromptKind::Question => true,
            PromptKind::Shell => self.text == "[confirm]",
            PromptKind::Other => self.text.ends_with(WEAK_ENDINGS) && !is_advice,
            PromptKind::Key | PromptKind::Program | PromptKind::None => false,
        }
    }
}

/// Whether a server that has printed this text last is plainly waiting for input.
pub fn looks_like_prompt(text: &str) -> bool {
    let text = text.trim_end();
    text.ends_with(PROMPT_ENDINGS) || text.ends_with(WEAK_ENDINGS) || waits_for_key(text)
}

/// The prompts that a row starts with. A server that finds its input waiting prints one after
/// another, with nothing between.
pub struct RowStart<'a> {
    /// Each with where in the row it ends.
    pub prompts: Vec<(Prompt, usize)>,
    /// Whether one of them may be two.
    pub may_hide_question: bool,
    /// Whether another prompt is known to follow them.
    pub goes_on: bool,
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

    /// The kind of the prompt that the row ends with, as it stands when the server waits.
    pub fn kind_at_end(&self, row: &str) -> Option<PromptKind> {
        let start = self.at_start(row);
        let last = start.prompts.last().filter(|_| start.rest.is_empty());
        match last.map(|(prompt, _)| prompt.kind) {
            Some(kind) if kind != PromptKind::Question || start.prompts.len() == 1 => Some(kind),
            None if start.prompts.is_empty() && row.len() <= PROMPT_BYTES => None,
            _ => {
                self.kind_of(&row[row.ceil_char_boundary(row.len().saturating_sub(PROMPT_BYTES))..])
            }
        }
    }

    /// The text of the prompt in the cursor's row, behind which a line may have been begun.
    pub fn last_in(&self, row: &str) -> Option<String> {
        let (prompt, _) = self.at_start(row).prompts.pop()?;
        Some(prompt.text)
    }

    pub fn at_start<'a>(&self, row: &'a str) -> RowStart<'a> {
        let mut start = RowStart {
            prompts: Vec::new(),
            may_hide_question: false,
            goes_on: false,
            rest: row.trim_start(),
        };
        while let Some((kind, end)) = self.first_in(start.rest) {
            let text = start.rest[..end].trim_end();
            if kind != PromptKind::Shell && (text.contains(": ") || text.contains("? ")) {
                start.may_hide_question = true;
            }
            let end_in_row = row.len() - start.rest.len() + end;
            start.prompts.push((Prompt::new(kind, text), end_in_row));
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
            let is_cut = ending == "]" && text[end..].starts_with(PROMPT_ENDINGS);
            if end < text.len()
                && !is_cut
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
            let is_choice = YES_OR_NO.is_match(&text);
            Some(if is_choice {
                PromptKind::Question
            } else {
                PromptKind::Password
            })
        } else if has_ending && self.asks_for_user(&text) {
            Some(PromptKind::User)
        } else if waits_for_key(&text) {
            Some(PromptKind::Key)
        } else if has_ending && SHELL.is_match(&text) && text != "[sudo]" {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_says_what_it_asks_for() {
        use PromptKind::*;
        for (row, kind) in [
            ("gw login: ", Some(User)),
            ("Last login:", Some(Question)),
            ("[sudo] password for kim: ", Some(Password)),
            ("Password . . . . .", Some(Password)),
            ("login: Password: ", Some(Password)),
            (
                "Your password is old. Change it now? [Y/N]:",
                Some(Question),
            ),
            ("Reset the password (yes/no) [no]:", Some(Question)),
            ("/srv/password$ ", Some(Shell)),
            ("<core-2>", Some(Shell)),
            ("~/src ❯ ", Some(Shell)),
            (" --More-- ", Some(Key)),
            ("Press any key to go on", Some(Key)),
            ("Save? ", Some(Question)),
            ("total 12", Option::None),
        ] {
            assert_eq!(Prompts::default().kind_at_end(row), kind, "{row}");
        }
    }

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
}
