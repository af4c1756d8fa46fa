//! One line that the user types, and what is known of it so far.

use super::echo;
use super::echo_mode::EchoMode;
use super::keys::{KeyFate, LineKeys};
use super::printed::{Glyph, Printed, is_same};
use super::prompt::{Prompt, PromptKind};
use super::reading::LineReading;
use super::reply::Reply;
use super::scrolled::{CommandHistory, WholeLine};
use crate::event::Stretch;

/// In a prompt that is known only by its place before the cursor.
const LONGEST_WORD: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnding {
    Entered,
    /// The cursor went on to a form's next field.
    FieldLeft,
    /// By a line's end within paste brackets. What becomes of the paste's last line decides.
    Pasted,
    /// By an interrupt, or because the server went on to another prompt.
    Abandoned,
}

/// What says that a line may be a password. The order is that of growing certainty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suspicion {
    #[default]
    None,
    /// Any echo clears it.
    Slight,
    /// An echo at a prompt for something else clears it.
    Doubt,
    /// Only being a well-known command does.
    Strong,
    /// It was asked for as one, or was echoed as stars.
    Password,
}

/// What the line before says about a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follows {
    /// The start of the session.
    Start,
    /// Bytes that were not captured.
    Unknown,
    Name,
    /// A command that usually asks for a password.
    Request,
    Password,
    Other,
}

impl Follows {
    pub fn expects_password(self) -> bool {
        matches!(self, Follows::Name | Follows::Request)
    }
}

bitflags::bitflags! {
    /// What has been seen of a line.
    #[derive(Clone, Copy, Debug, Default)]
    pub struct LineFacts: u16 {
        /// It was begun at its prompt, and not ahead of it.
        const PROMPTED = 1;
        /// The server said nothing between it and the line before or after it.
        const IN_BURST = 1 << 1;
        /// Keys were echoed before it had ended.
        const SHOWN_BY_KEY = 1 << 2;
        const SHOWN_AT_PROMPT = 1 << 3;
        /// The cursor has left its row since it ended.
        const LEFT = 1 << 4;
        /// A later line has been echoed, so that this one never will be.
        const OVERTAKEN = 1 << 5;
        /// The client had been echoing, and was told to stop for it.
        const WITHHELD = 1 << 6;
        /// The answer to the line before reads as the refusal of a password.
        const AFTER_REFUSAL = 1 << 7;
        /// An interrupt came while it waited, which a terminal driver drops it for.
        const INTERRUPTED = 1 << 8;
        /// Some of its text stood on the screen before its first key, or was typed before that.
        const RESUMED = 1 << 9;
        /// Some of its keys or of its echo may not have been captured.
        const INCOMPLETE = 1 << 10;
        /// The latest view of it on the screen could be read.
        const IN_VIEW = 1 << 11;
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub keys: LineKeys,
    /// `None` while it is being typed.
    pub ending: Option<LineEnding>,
    /// What the keys say, once it has ended.
    pub text: String,
    pub reading: LineReading,
    /// The prompt that took it. `None` while it waits for one.
    pub prompt: Option<Prompt>,
    /// A shell's prompt that log lines had followed when it was begun. It only names the line's place.
    pub buried_prompt: Option<String>,
    /// What the host showed between the line before and this one.
    pub reply: Option<Box<Reply>>,
    pub facts: LineFacts,
    pub suspicion: Suspicion,
    /// The index of the first key that was echoed as a star.
    pub password_start: usize,
    /// As it was when a prompt took the line, or else when it began.
    pub echo_mode: EchoMode,
    /// From its first key to the latest, or to the one that ended it.
    pub input: Stretch,
    /// The index of the latest event that typed it or took it.
    pub event: u64,
    /// Positions in `Printed`: of the output that may answer the awaited keys, and of that in the
    /// row of its first echo.
    pub answer_start: usize,
    pub drawing_start: Option<usize>,
    /// All that was printed from there on while it was typed.
    pub drawn: Vec<Glyph>,
    shown: WholeLine,
}

impl Line {
    pub fn new(input: Stretch, echo_mode: EchoMode, answer_start: usize) -> Line {
        Line {
            keys: LineKeys::default(),
            ending: None,
            text: String::new(),
            reading: LineReading::Other,
            prompt: None,
            buried_prompt: None,
            reply: None,
            facts: LineFacts::empty(),
            suspicion: Suspicion::None,
            password_start: 0,
            echo_mode,
            input,
            event: input.last_event,
            answer_start,
            drawing_start: None,
            drawn: Vec::new(),
            shown: WholeLine::default(),
        }
    }

    pub fn is(&self, fact: LineFacts) -> bool {
        self.facts.contains(fact)
    }

    pub fn is_open(&self) -> bool {
        self.ending.is_none()
    }

    pub fn is_entered(&self) -> bool {
        matches!(
            self.ending,
            Some(LineEnding::Entered | LineEnding::FieldLeft)
        )
    }

    pub fn prompt_kind(&self) -> PromptKind {
        self.prompt
            .as_ref()
            .map_or(PromptKind::None, |prompt| prompt.kind)
    }

    /// Empty for a long word that only happened to stand there. It may be part of a private key.
    pub fn prompt_text(&self) -> &str {
        let is_stray = |prompt: &&Prompt| {
            prompt.kind == PromptKind::Other
                && !self.is(LineFacts::SHOWN_AT_PROMPT)
                && prompt.text.split(' ').any(|word| word.len() > LONGEST_WORD)
        };
        let prompt = self.prompt.as_ref().filter(|prompt| !is_stray(prompt));
        prompt.map_or("", |prompt| &prompt.text)
    }

    pub fn is_field(&self) -> bool {
        self.prompt.as_ref().is_some_and(|prompt| prompt.is_label)
    }

    pub fn suspect(&mut self, suspicion: Suspicion) {
        self.suspicion = self.suspicion.max(suspicion);
    }

    pub fn note_input(&mut self, latest: Stretch) {
        self.input.last_event = latest.last_event;
        self.input.at = latest.at;
        self.event = latest.last_event;
    }

    pub fn end(&mut self, ending: LineEnding) {
        self.ending = Some(ending);
        self.text = self.keys.text();
        self.reading = LineReading::of(&self.text);
    }

    /// What it says about the next line. `follows` is what the one before says about it.
    pub fn precedes(&self, follows: Follows) -> Follows {
        if self.suspicion == Suspicion::Password {
            Follows::Password
        } else if self.reading == LineReading::Asking {
            Follows::Request
        } else if self.prompt_kind() == PromptKind::User && !self.keys.is_empty() {
            Follows::Name
        } else if follows == Follows::Start
            && (self.keys.is_empty() || self.prompt_kind() == PromptKind::Key)
        {
            Follows::Start
        } else {
            Follows::Other
        }
    }

    /// Whether only the screen can tell what the server made of the keys.
    pub fn is_edited(&self) -> bool {
        let is_ascii = || self.keys.all().iter().all(|key| key.character.is_ascii());
        // How many bytes a key erases depends on the server's idea of the encoding.
        self.keys.is_reshaped()
            || self
                .facts
                .intersects(LineFacts::RESUMED | LineFacts::INCOMPLETE)
            || (self.keys.has_erasure() && !is_ascii())
    }

    /// Whether this start of a line of the screen has its prompt.
    pub fn is_in_row(&self, row: &str) -> bool {
        self.prompt.as_ref().is_some_and(|prompt| {
            let is_led = !prompt.lead.is_empty() && row.starts_with(&prompt.lead);
            is_led || (!prompt.text.is_empty() && row.trim() == prompt.text)
        })
    }

    /// Whether the text ends with the latest key that was shown.
    pub fn goes_on_from(&self, text: &str) -> bool {
        let key = self
            .keys
            .latest_answered()
            .filter(|key| matches!(key.fate, KeyFate::Shown(_)));
        let last = text.trim_end().chars().next_back();
        key.zip(last)
            .is_some_and(|(key, last)| is_same(last, key.character))
    }

    /// Whether the keys before its first echo, at `start`, were for a program that has ended.
    pub fn begins_with_commands(&self, start: usize) -> bool {
        self.prompt_kind() == PromptKind::Shell
            && self.suspicion < Suspicion::Strong
            && !self.keys.is_any_shown()
            && !self.is_edited()
            && self.keys.visible(0..start).next().is_some()
    }

    /// Whether its own prompt has neither shown its keys, nor could have taken them one by one.
    pub fn may_be_ahead(&self) -> bool {
        let kind = self.prompt_kind();
        !self.keys.is_any_shown() && (kind.is_mute() || kind == PromptKind::Shell)
    }

    /// Keeps what was printed with its echo, if that was more than each key once.
    pub fn keep_drawing(&mut self, printed: &Printed) {
        if let Some(start) = self.drawing_start
            && printed.since(start).len() > self.keys.visible(0..self.keys.answered()).count()
        {
            self.drawn = printed.since(start).into();
        }
    }

    /// Its part of this line of the screen. `None` if it does not stand there.
    pub fn text_in<'a>(&self, row: &'a str) -> Option<&'a str> {
        let Some(prompt) = self.prompt.as_ref() else {
            return self.keys.is_any_shown().then(|| row.trim());
        };
        let text = row.strip_prefix(&prompt.lead)?.trim_end();
        // After log lines, a prompt may be drawn again.
        let text = text
            .strip_prefix(&prompt.text)
            .filter(|_| prompt.lead.is_empty())
            .unwrap_or(text);
        // A router shows the key that it takes for Enter.
        let text = text.strip_suffix("^Z").unwrap_or(text);
        let is_filling = |c| matches!(c, '_' | '.') && prompt.tail.starts_with(c);
        let beyond_field = prompt.tail.trim_start_matches(['_', '.', ' ']);
        let field = text.strip_suffix(beyond_field).unwrap_or(text);
        Some(
            field
                .trim_end_matches(|c| c == ' ' || is_filling(c))
                .trim_start(),
        )
    }

    /// Takes the cursor's line as the latest view of it.
    pub fn see(&mut self, row: &str, history: &CommandHistory) {
        let text = self.text_in(row);
        self.facts.set(LineFacts::IN_VIEW, text.is_some());
        if let Some(text) = text {
            if self.shown.text.is_empty() {
                self.shown.text = self.keys.text();
            }
            history.follow(&mut self.shown, text);
        }
    }

    /// What the server took, if the screen says more than the keys. With whether it is certain.
    pub fn text_by_screen(&self) -> (Option<&str>, bool) {
        let shown = self.is(LineFacts::IN_VIEW).then_some(&*self.shown.text);
        if self.is_edited() {
            let is_whole = !self.shown.is_partial && !self.is(LineFacts::INCOMPLETE);
            return (shown, shown.is_some() && is_whole);
        }
        let keys = self.text.trim();
        let may_complete = self.prompt_kind() == PromptKind::Shell;
        let is_other = |shown: &&str| {
            let follows = echo::is_among_keys(shown, keys)
                || (may_complete && echo::is_completion(shown, keys));
            *shown != keys && !self.shown.is_partial && follows
        };
        (shown.filter(is_other), true)
    }

    /// What the server took, by the screen or else by the keys.
    pub fn taken_text(&self) -> &str {
        self.text_by_screen().0.unwrap_or(&self.text)
    }

    pub fn footprint(&self) -> usize {
        size_of::<Line>() + size_of_val(self.keys.all()) + size_of_val(&self.drawn[..])
    }

    /// Whether the server took it as a line, and it says something.
    pub fn is_listed(&self) -> bool {
        let is_dropped = self.is(LineFacts::INTERRUPTED) && !self.is(LineFacts::SHOWN_AT_PROMPT);
        let is_empty = self.taken_text().trim().is_empty();
        let is_answer = self.ending == Some(LineEnding::Entered)
            && self.prompt.as_ref().is_some_and(Prompt::is_question);
        let is_line = !is_dropped && !self.prompt_kind().takes_single_keys();
        self.is_entered()
            && (is_line || self.suspicion == Suspicion::Password)
            && (!is_empty || is_answer)
    }
}
