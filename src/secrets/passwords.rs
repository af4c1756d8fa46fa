//! Finds passwords in ordinary sessions: a line typed at a password prompt, or keys that the server
//! does not echo.

use super::prompts::{asks_for_password, leading_escapes, runs_password_prompt, visible};
use super::typed_line::{Secrecy, TypedLine, WINDOW_BYTES, ends_line};
use crate::event::Place;

const PROMPT_BYTES: usize = 160;
const UNECHOED_LINES: usize = 64;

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

/// How far the client has come, which is all there is to go by if the server's side is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NextLine {
    /// The first of the session, which is usually a user name.
    First,
    /// The first of a capture that began in mid-session.
    FirstCaptured,
    Password,
    Ordinary,
}

#[derive(Clone, Debug)]
pub struct Passwords {
    /// The end of the server's output since a line was last begun.
    prompt: Vec<u8>,
    typing: Option<TypedLine>,
    /// Lines that were entered before any echo.
    unechoed: Vec<TypedLine>,
    /// The output since then.
    heard: Vec<u8>,
    /// Secret keys that a server which hides its echo by an attribute would send back next.
    returning: Vec<u8>,
    next_line: NextLine,
    found_places: Vec<Place>,
    found_passwords: Vec<String>,
}

impl Passwords {
    pub fn new(is_from_start: bool) -> Passwords {
        Passwords {
            prompt: Vec::new(),
            typing: None,
            unechoed: Vec::new(),
            heard: Vec::new(),
            returning: Vec::new(),
            next_line: if is_from_start {
                NextLine::First
            } else {
                NextLine::FirstCaptured
            },
            found_places: Vec::new(),
            found_passwords: Vec::new(),
        }
    }

    /// Takes the client's data in the event with this index. Returns the keys that may be drawn.
    pub fn typed(&mut self, event: u64, bytes: &[u8], echo: Echo) -> Vec<u8> {
        // The user has read the answer to the lines before, and it held no echo of them.
        if !self.heard.is_empty() || self.unechoed.len() >= UNECHOED_LINES {
            self.stop_awaiting_echo();
        }
        let mut shown = Vec::new();
        let mut start = 0;
        for piece in bytes.split_inclusive(ends_line) {
            let enter = piece.last().copied().filter(ends_line);
            let mut keys = start..start + piece.len();
            start = keys.end;
            if enter.is_some() {
                keys.end -= 1;
            }
            // The NUL of CR NUL starts no line.
            if self.typing.is_none() {
                keys.start += piece.iter().take_while(|&&byte| byte == 0).count();
            }
            if !keys.is_empty() {
                let place = Place {
                    event,
                    bytes: keys.clone(),
                };
                let keys = &bytes[keys];
                let mut line = match self.typing.take() {
                    Some(line) => line,
                    None => self.begin_line(keys, enter.is_some(), echo),
                };
                match line.secrecy {
                    Secrecy::Clear | Secrecy::Undecided => shown.extend(keys),
                    Secrecy::Secret => self.found_keys(keys, place.clone()),
                    Secrecy::Withheld => {}
                }
                line.add(keys, place);
                self.typing = Some(line);
            }
            if let Some(enter) = enter {
                if let Some(line) = &mut self.typing
                    && line.secrecy == Secrecy::Withheld
                {
                    line.secrecy = Secrecy::Clear;
                    shown.extend(&line.keys);
                }
                shown.push(enter);
                self.end_line();
            }
        }
        shown
    }

    fn begin_line(&mut self, keys: &[u8], is_whole: bool, echo: Echo) -> TypedLine {
        let prompt = std::mem::take(&mut self.prompt);
        if asks_for_password(&prompt) {
            return TypedLine::new(Secrecy::Secret);
        }
        TypedLine::new(match echo {
            Echo::Remote => Secrecy::Undecided,
            // A client that sends whole lines edits and echoes by itself.
            Echo::Unknown if !is_whole => Secrecy::Undecided,
            Echo::Unknown | Echo::Local => Secrecy::Clear,
            Echo::Unheard => match self.next_line {
                NextLine::Password if !keys.contains(&b' ') => Secrecy::Secret,
                // The capture may have begun in the middle of a password.
                NextLine::FirstCaptured if !is_whole => Secrecy::Withheld,
                _ => Secrecy::Clear,
            },
        })
    }

    fn found_keys(&mut self, keys: &[u8], place: Place) {
        self.found_places.push(place);
        let room = WINDOW_BYTES.saturating_sub(self.returning.len());
        self.returning.extend(keys.iter().take(room));
    }

    fn end_line(&mut self) {
        let Some(line) = self.typing.take() else {
            return;
        };
        let is_user_name = self.next_line == NextLine::First && !line.keys.contains(&b' ');
        self.next_line = if is_user_name || runs_password_prompt(&line.keys) {
            NextLine::Password
        } else {
            NextLine::Ordinary
        };
        if line.secrecy == Secrecy::Secret {
            self.found_passwords.push(line.text());
        } else if line.is_undecided() && line.lacks_echo() {
            self.unechoed.push(line);
        }
    }

    /// Takes the server's data in the event with this index.
    pub fn output(&mut self, event: u64, bytes: &[u8]) {
        self.follow_prompt(bytes);
        if !self.returning.is_empty() {
            self.find_returned(event, bytes);
        }
        if let Some(line) = &mut self.typing
            && line.is_undecided()
        {
            line.weigh_answer(bytes);
            if line.secrecy == Secrecy::Secret {
                self.found_places.append(&mut line.places);
            }
        }
        if !self.unechoed.is_empty() {
            self.find_late_echoes(bytes);
        }
    }

    fn follow_prompt(&mut self, bytes: &[u8]) {
        let tail = &bytes[bytes.len().saturating_sub(PROMPT_BYTES)..];
        let surplus = (self.prompt.len() + tail.len()).saturating_sub(PROMPT_BYTES);
        self.prompt.drain(..surplus);
        self.prompt.extend_from_slice(tail);
    }

    fn find_returned(&mut self, event: u64, bytes: &[u8]) {
        let start = leading_escapes(bytes);
        let pairs = bytes[start..].iter().zip(&self.returning);
        let length = pairs
            .take_while(|(returned, typed)| returned == typed)
            .count();
        let is_echo = length == self.returning.len() || start + length == bytes.len();
        if !is_echo {
            self.returning.clear();
        } else if length > 0 {
            self.found_places.push(Place {
                event,
                bytes: start..start + length,
            });
            self.returning.drain(..length);
        }
    }

    fn find_late_echoes(&mut self, bytes: &[u8]) {
        self.heard.extend(bytes.iter().take(WINDOW_BYTES));
        let heard = visible(&self.heard);
        self.unechoed.retain(|line| !line.is_echoed_in(&heard));
        if self.unechoed.is_empty() || self.heard.len() >= WINDOW_BYTES {
            self.stop_awaiting_echo();
        }
    }

    /// The lines that have had no echo are passwords.
    fn stop_awaiting_echo(&mut self) {
        self.heard.clear();
        for line in std::mem::take(&mut self.unechoed) {
            self.found_passwords.push(line.text());
            self.found_places.extend(line.places);
        }
    }

    /// A line-mode client hands the echo to the server in mid-session only to have it withheld.
    pub fn client_gave_up_echo(&mut self) {
        if self.next_line == NextLine::Ordinary {
            self.next_line = NextLine::Password;
        }
    }

    /// Decides what is undecided, on the safe side, as no echo is coming any more.
    pub fn settle(&mut self) {
        self.end_line();
        self.stop_awaiting_echo();
    }

    /// Whether keys that were taken already may yet turn out to be secret.
    pub fn is_undecided(&self) -> bool {
        !self.unechoed.is_empty()
            || self
                .typing
                .as_ref()
                .is_some_and(|line| !line.places.is_empty())
    }

    /// The keys of an unfinished line that have had no echo.
    pub fn pending_keys(&self) -> &[u8] {
        match &self.typing {
            Some(line) => &line.keys,
            None => &[],
        }
    }

    /// The secret bytes that were found since the last call.
    pub fn take_places(&mut self) -> Vec<Place> {
        std::mem::take(&mut self.found_places)
    }

    /// The whole passwords that were found since the last call.
    pub fn take_passwords(&mut self) -> Vec<String> {
        std::mem::take(&mut self.found_passwords)
    }
}
