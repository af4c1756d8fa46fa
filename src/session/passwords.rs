//! Finds passwords in ordinary sessions: a line typed at a password prompt, or keys that the server does not echo.

use super::context::Context;
use super::prompts::{asks_for_password, leading_escapes, runs_password_prompt, visible};
use crate::event::Place;

const PROMPT_BYTES: usize = 160;
/// How long a line, and how much output after it, is looked at.
const WINDOW_BYTES: usize = 4096;
const DOUBTFUL_LINES: usize = 64;
/// Fewer unechoed keys than this in mid-line are commands to a full-screen program.
const SHORTEST_RUN: usize = 3;

/// Who shows the user what is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    Remote,
    Local,
    /// The negotiation was not captured.
    Unknown,
    /// Nothing from the server was captured.
    Unheard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Clear,
    Secret,
    /// It depends on whether an echo comes.
    Doubtful,
}

#[derive(Clone, Debug)]
struct Line {
    verdict: Verdict,
    /// While in doubt, only the keys since the last echo, and where they are.
    text: Vec<u8>,
    places: Vec<Place>,
    was_answered: bool,
    /// Whether it is kept off the screen until it is entered.
    is_withheld: bool,
}

impl Line {
    fn acquit_so_far(&mut self) {
        self.text.clear();
        self.places.clear();
        self.was_answered = true;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Passwords {
    /// The end of the server's output since a line was last begun.
    prompt: Vec<u8>,
    typing: Option<Line>,
    /// Lines that were entered before any echo, and the output since.
    doubtful: Vec<Line>,
    heard: Vec<u8>,
    /// Secret keys that a server which hides its echo by an attribute would send back next.
    returning: Vec<u8>,
    is_from_start: bool,
    has_entered_line: bool,
    /// Whether the client's side alone suggests that a password comes next.
    is_expected: bool,
    /// Passwords found, for `--reveal`.
    pub found: Vec<String>,
}

fn is_enter(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0x03 | 0x04)
}

impl Passwords {
    pub fn new(is_from_start: bool) -> Passwords {
        Passwords {
            is_from_start,
            ..Passwords::default()
        }
    }

    pub fn is_undecided(&self) -> bool {
        !self.doubtful.is_empty()
            || self
                .typing
                .as_ref()
                .is_some_and(|line| !line.places.is_empty())
    }

    /// The keys of an unfinished line that have had no echo.
    pub fn pending(&self) -> Vec<u8> {
        self.typing
            .as_ref()
            .map(|line| line.text.clone())
            .unwrap_or_default()
    }

    /// A line-mode client hands the echo to the server in mid-session only to have it withheld.
    pub fn client_gave_up_echo(&mut self) {
        self.is_expected |= self.has_entered_line;
    }

    /// Returns the bytes with those that are known to be secret left out.
    pub fn typed(&mut self, bytes: &[u8], echo: Echo, context: &mut Context<'_>) -> Vec<u8> {
        if !self.heard.is_empty() || self.doubtful.len() >= DOUBTFUL_LINES {
            self.convict_entered(context);
        }
        let (mut shown, mut start) = (Vec::new(), 0);
        for piece in bytes.split_inclusive(is_enter) {
            let is_entered = piece.last().is_some_and(is_enter);
            let padding = if self.typing.is_none() {
                piece.iter().take_while(|&&byte| byte == 0).count()
            } else {
                0
            };
            let keys = &piece[padding..piece.len() - usize::from(is_entered)];
            if !keys.is_empty() {
                let mut line = self
                    .typing
                    .take()
                    .unwrap_or_else(|| self.begin_line(keys, is_entered, echo));
                self.add_keys(&mut line, keys, start + padding, context);
                shown.extend(
                    keys.iter()
                        .filter(|_| line.verdict != Verdict::Secret && !line.is_withheld),
                );
                self.typing = Some(line);
            }
            if is_entered {
                if let Some(line) = self.typing.as_mut().filter(|line| line.is_withheld) {
                    shown.extend(&line.text);
                    line.verdict = Verdict::Clear;
                }
                shown.extend(piece.last());
                self.enter();
            }
            start += piece.len();
        }
        shown
    }

    fn add_keys(&mut self, line: &mut Line, mut keys: &[u8], at: usize, context: &mut Context<'_>) {
        let end = at + keys.len();
        match line.verdict {
            Verdict::Secret => {
                context.mark_secret(at..end);
                self.returning.extend(
                    keys.iter()
                        .take(WINDOW_BYTES.saturating_sub(self.returning.len())),
                );
            }
            // Cursor and function keys are no part of a password.
            Verdict::Doubtful if keys.contains(&0x1b) || line.text.len() >= WINDOW_BYTES => {
                return line.acquit_so_far();
            }
            Verdict::Doubtful => {
                keys = &keys[keys
                    .iter()
                    .take_while(|key| line.text.is_empty() && key.is_ascii_control())
                    .count()..];
                if !keys.is_empty() {
                    context
                        .place(end - keys.len()..end)
                        .add_to(&mut line.places);
                }
            }
            Verdict::Clear => {}
        }
        line.text
            .extend(keys.iter().take(WINDOW_BYTES - line.text.len()));
    }

    fn begin_line(&mut self, keys: &[u8], is_entered: bool, echo: Echo) -> Line {
        // A capture may begin in the middle of a password.
        let is_withheld =
            echo == Echo::Unheard && !self.is_from_start && !self.has_entered_line && !is_entered;
        let verdict = match echo {
            _ if asks_for_password(&std::mem::take(&mut self.prompt)) => Verdict::Secret,
            Echo::Unheard if self.is_expected && !keys.contains(&b' ') => Verdict::Secret,
            Echo::Remote => Verdict::Doubtful,
            _ if is_withheld || (echo == Echo::Unknown && !is_entered) => Verdict::Doubtful,
            _ => Verdict::Clear,
        };
        Line {
            verdict,
            text: Vec::new(),
            places: Vec::new(),
            was_answered: false,
            is_withheld,
        }
    }

    fn enter(&mut self) {
        let Some(line) = self.typing.take() else {
            return;
        };
        let is_user_name =
            self.is_from_start && !self.has_entered_line && !line.text.contains(&b' ');
        (self.is_expected, self.has_entered_line) =
            (is_user_name || runs_password_prompt(&line.text), true);
        match line.verdict {
            Verdict::Secret => self.keep(&line),
            Verdict::Doubtful
                if line.text.len() >= if line.was_answered { SHORTEST_RUN } else { 1 } =>
            {
                self.doubtful.push(line)
            }
            _ => {}
        }
    }

    pub fn output(&mut self, bytes: &[u8], context: &mut Context<'_>) {
        let tail = &bytes[bytes.len().saturating_sub(PROMPT_BYTES)..];
        self.prompt
            .drain(..(self.prompt.len() + tail.len()).saturating_sub(PROMPT_BYTES));
        self.prompt.extend_from_slice(tail);
        if !self.returning.is_empty() {
            self.mark_returned(bytes, context);
        }
        if let Some(line) = self
            .typing
            .as_mut()
            .filter(|line| line.verdict == Verdict::Doubtful)
        {
            line.is_withheld = false;
            if weigh_answer(line, bytes) {
                line.verdict = Verdict::Secret;
                context.notes.secrets.append(&mut line.places);
            }
        }
        if self.doubtful.is_empty() {
            return;
        }
        self.heard.extend(bytes.iter().take(WINDOW_BYTES));
        let heard = visible(&self.heard);
        self.doubtful.retain(|line| {
            // Past an editing key, the echo no longer reads as what was typed.
            let plain = line
                .text
                .split(u8::is_ascii_control)
                .next()
                .unwrap_or_default();
            let ends_there = |at: usize| {
                if plain.len() < line.text.len() {
                    at == 0
                } else {
                    heard.get(at + plain.len()).is_some_and(is_enter)
                }
            };
            !memchr::memmem::find_iter(&heard, plain).any(ends_there)
        });
        if self.doubtful.is_empty() || self.heard.len() >= WINDOW_BYTES {
            self.convict_entered(context);
        }
    }

    fn mark_returned(&mut self, bytes: &[u8], context: &mut Context<'_>) {
        let start = leading_escapes(bytes);
        let length = bytes[start..]
            .iter()
            .zip(&self.returning)
            .take_while(|(back, typed)| back == typed)
            .count();
        let is_echo = length == self.returning.len() || start + length == bytes.len();
        if is_echo && length > 0 {
            context.mark_secret(start..start + length);
        }
        self.returning.drain(
            ..if is_echo {
                length
            } else {
                self.returning.len()
            },
        );
    }

    /// No echo is coming any more.
    pub fn settle(&mut self, context: &mut Context<'_>) {
        self.enter();
        self.convict_entered(context);
    }

    fn convict_entered(&mut self, context: &mut Context<'_>) {
        self.heard.clear();
        for line in std::mem::take(&mut self.doubtful) {
            self.keep(&line);
            context.notes.secrets.extend(line.places);
        }
    }

    fn keep(&mut self, line: &Line) {
        let mut password = String::new();
        for c in String::from_utf8_lossy(&line.text).chars() {
            match c {
                '\x08' | '\x7f' => _ = password.pop(),
                '\x15' => password.clear(),
                c => password.push(c),
            }
        }
        self.found.push(password);
    }
}

/// Weighs output that comes while a line is being typed. Returns whether it shows the line to be a password.
fn weigh_answer(line: &mut Line, output: &[u8]) -> bool {
    if output == line.text {
        line.acquit_so_far();
        return false;
    }
    // The user was ahead of the prompt.
    if asks_for_password(output) && !line.text.ends_with(b":") {
        return true;
    }
    let (shown, keys) = (visible(output), &line.text);
    if shown.is_empty() || keys.is_empty() {
        line.was_answered = true;
        return false;
    }
    let is_echo = shown.first() == keys.first()
        || shown.last() == keys.last()
        || memchr::memmem::find(&shown, keys).is_some();
    if !is_echo
        && String::from_utf8_lossy(&shown)
            .chars()
            .all(|c| matches!(c, '*' | '•' | '●' | '·'))
    {
        return true;
    }
    if is_echo || keys.len() < SHORTEST_RUN {
        line.acquit_so_far();
    }
    false
}
