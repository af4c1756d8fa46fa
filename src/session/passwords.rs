//! Finds passwords in ordinary sessions: a line typed at a password prompt, or one that the server does not echo.

use std::sync::LazyLock;

use regex::bytes::Regex;

use super::context::{Context, Place, add_place};

const PROMPT_BYTES: usize = 160;
/// How long a line, and how much output after it, is looked at.
const WINDOW_BYTES: usize = 4096;
const DOUBTFUL_LINES: usize = 64;

static ESCAPES: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?-u)\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*\x07|[ -/]*[0-~])|[\x00\x07]").expect("a valid pattern")
});

const PROMPT_WORDS: &[&str] = &[
    "password",
    "passwd",
    "passphrase",
    "pass phrase",
    "passcode",
    "secret",
    "verification code",
    "access code",
    " pin ",
    "kennwort",
    "passwort",
    "wachtwoord",
    "mot de passe",
    "contraseña",
    "senha",
    "lösenord",
    "hasło",
    "heslo",
    "пароль",
    "密码",
    "密碼",
    "パスワード",
    "암호",
];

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
    text: Vec<u8>,
    /// How much of a secret has come back, as it does from a server that hides its echo by an attribute.
    echoed: usize,
    places: Vec<Place>,
}

#[derive(Clone, Debug, Default)]
pub struct Passwords {
    /// The end of the server's output since a line was last begun.
    prompt: Vec<u8>,
    typing: Option<Line>,
    /// Lines that were entered before any echo, and the output since.
    doubtful: Vec<Line>,
    heard: Vec<u8>,
    /// Without the server's side, a session's second line is taken for the password if the first was one word.
    lines_entered: u32,
    may_be_login: bool,
    /// Passwords found, for `--reveal`.
    pub found: Vec<String>,
}

fn is_enter(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0x03 | 0x04)
}

impl Passwords {
    pub fn new(is_from_start: bool) -> Passwords {
        Passwords { may_be_login: is_from_start, ..Passwords::default() }
    }

    pub fn is_undecided(&self) -> bool {
        !self.doubtful.is_empty() || self.typing.as_ref().is_some_and(|line| line.verdict == Verdict::Doubtful)
    }

    /// Returns the bytes with those that are known to be secret left out.
    pub fn typed(&mut self, bytes: &[u8], echo: Echo, context: &mut Context<'_>) -> Vec<u8> {
        if !self.heard.is_empty() || self.doubtful.len() >= DOUBTFUL_LINES {
            self.convict_entered(context);
        }
        let (mut shown, mut start) = (Vec::new(), 0);
        for piece in bytes.split_inclusive(is_enter) {
            let is_entered = piece.last().is_some_and(is_enter);
            let padding = if self.typing.is_none() { piece.iter().take_while(|&&byte| byte == 0).count() } else { 0 };
            let text = &piece[padding..piece.len() - usize::from(is_entered)];
            if !text.is_empty() {
                let mut line = self.typing.take().unwrap_or_else(|| self.begin_line(text, is_entered, echo));
                let range = start + padding..start + padding + text.len();
                match line.verdict {
                    Verdict::Secret => context.mark_secret(range),
                    Verdict::Doubtful if line.text.len() < WINDOW_BYTES => {
                        add_place(&mut line.places, context.place(range))
                    }
                    _ => line.verdict = Verdict::Clear,
                }
                line.text.extend(text.iter().take(WINDOW_BYTES - line.text.len()));
                shown.extend(text.iter().filter(|_| line.verdict != Verdict::Secret));
                self.typing = Some(line);
            }
            if is_entered {
                shown.extend(piece.last());
                self.enter();
            }
            start += piece.len();
        }
        shown
    }

    fn begin_line(&mut self, text: &[u8], is_entered: bool, echo: Echo) -> Line {
        let verdict = match echo {
            _ if asks_for_password(&std::mem::take(&mut self.prompt)) => Verdict::Secret,
            Echo::Unheard if self.may_be_login && self.lines_entered == 1 && !text.contains(&b' ') => Verdict::Secret,
            _ if text[0].is_ascii_control() => Verdict::Clear,
            Echo::Remote => Verdict::Doubtful,
            Echo::Unknown if !is_entered => Verdict::Doubtful,
            // A capture may begin in the middle of a password.
            Echo::Unheard if !self.may_be_login && self.lines_entered == 0 && !is_entered => Verdict::Doubtful,
            _ => Verdict::Clear,
        };
        Line { verdict, text: Vec::new(), echoed: 0, places: Vec::new() }
    }

    fn enter(&mut self) {
        let Some(line) = self.typing.take() else { return };
        self.may_be_login &= !line.text.contains(&b' ');
        self.lines_entered = self.lines_entered.saturating_add(1);
        match line.verdict {
            Verdict::Secret => self.keep(&line),
            Verdict::Doubtful => self.doubtful.push(line),
            Verdict::Clear => {}
        }
    }

    pub fn output(&mut self, bytes: &[u8], context: &mut Context<'_>) {
        let tail = &bytes[bytes.len().saturating_sub(PROMPT_BYTES)..];
        self.prompt.drain(..(self.prompt.len() + tail.len()).saturating_sub(PROMPT_BYTES));
        self.prompt.extend_from_slice(tail);
        if let Some(line) = self.typing.as_mut().filter(|line| line.verdict == Verdict::Secret) {
            let length = bytes.iter().zip(&line.text[line.echoed..]).take_while(|(back, typed)| back == typed).count();
            line.echoed += length;
            if length > 0 {
                context.mark_secret(0..length);
            }
        }
        if let Some(line) = self.typing.as_mut().filter(|line| line.verdict == Verdict::Doubtful) {
            let is_starred = bytes.contains(&b'*')
                && !line.text.contains(&b'*')
                && ESCAPES.replace_all(bytes, &[]).iter().all(|&byte| byte == b'*');
            line.verdict = if is_starred { Verdict::Secret } else { Verdict::Clear };
            context.notes.secrets.extend(line.places.drain(..).filter(|_| is_starred));
        }
        if self.doubtful.is_empty() {
            return;
        }
        self.heard.extend(bytes.iter().take(WINDOW_BYTES));
        let heard = ESCAPES.replace_all(&self.heard, &[]);
        self.doubtful.retain(|line| {
            // Past an editing key, the echo no longer reads as what was typed.
            let plain = line.text.split(u8::is_ascii_control).next().unwrap_or_default();
            let ends_there =
                |at: usize| plain.len() < line.text.len() || heard.get(at + plain.len()).is_some_and(is_enter);
            !memchr::memmem::find_iter(&heard, plain).any(ends_there)
        });
        if self.doubtful.is_empty() || self.heard.len() >= WINDOW_BYTES {
            self.convict_entered(context);
        }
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

fn asks_for_password(output: &[u8]) -> bool {
    if !output.iter().any(|byte| matches!(byte, b':' | b'>' | b'?' | 0x9a)) {
        return false;
    }
    let visible = if output.iter().any(|byte| matches!(byte, 0 | 0x07 | 0x1b)) {
        ESCAPES.replace_all(output, &[])
    } else {
        output.into()
    };
    let visible = String::from_utf8_lossy(&visible).to_lowercase();
    let Some(prompt) =
        visible.trim_end().rsplit(['\r', '\n']).next().and_then(|line| line.strip_suffix([':', '>', '?', '：']))
    else {
        return false;
    };
    let prompt = format!(" {prompt} ");
    PROMPT_WORDS.iter().any(|word| prompt.contains(word))
}
