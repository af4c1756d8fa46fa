//! An ordinary session: draws output and local echo, and picks the frames that a person would flip through.

use std::borrow::Cow;
use std::time::Duration;

use super::context::Context;
use super::film::{Cause, Film};
use super::passwords::Echo;
use super::sink::Frames;
use crate::base::{Size, Time};
use crate::screen::{Loss, Picture, VtScreen, Watcher};

const PAUSE: Duration = Duration::from_secs(1);
const ECHO_BYTES: usize = 4096;

#[derive(Clone)]
pub struct VtMode {
    pub screen: VtScreen,
    last_output: Time,
    /// Whether the latest key was text that has not been entered yet.
    is_typing: bool,
    is_entered: bool,
    printed_since_key: usize,
    /// How many characters of the line being typed were drawn here, and so can be rubbed out.
    local_columns: usize,
    /// Text that was drawn here. If the server sends it back, it is not drawn again.
    drawn_locally: String,
    /// Output that is held back while it looks like the start of that.
    possible_echo: String,
    /// Whether the line being typed has been sent back so far.
    is_echoed: bool,
    follows_typed_return: bool,
}

struct Cutter<'a, 'b> {
    film: &'a mut Film,
    context: &'a mut Context<'b>,
}

impl Watcher for Cutter<'_, '_> {
    fn wants_pictures(&self) -> bool {
        self.context.needs.frames != Frames::None
    }

    fn wants_lines(&self) -> bool {
        self.context.needs.transcript
    }

    fn losing(&mut self, loss: Loss, before: Option<Picture>) {
        if let Some(picture) = before {
            if loss == Loss::Scroll {
                self.film.touch(self.context);
            }
            self.film.cut_vt(
                picture,
                if loss == Loss::Clear {
                    Cause::Erase
                } else {
                    Cause::Scroll
                },
                self.context,
            );
        }
        self.film.may_be_incomplete &= loss != Loss::Clear;
    }

    fn line(&mut self, text: &str) {
        self.context.sink.line(self.context.head.session, text);
    }
}

impl VtMode {
    pub fn new(size: Size, reveal: bool) -> VtMode {
        VtMode {
            screen: VtScreen::new(size, reveal),
            last_output: Time::default(),
            is_typing: false,
            is_entered: false,
            printed_since_key: 0,
            local_columns: 0,
            drawn_locally: String::new(),
            possible_echo: String::new(),
            is_echoed: false,
            follows_typed_return: false,
        }
    }

    pub fn cut(&mut self, cause: Cause, film: &mut Film, context: &mut Context<'_>) {
        if context.needs.frames == Frames::None {
            return;
        }
        if let Some(picture) = self
            .screen
            .take_picture()
            .or_else(|| (!film.messages().is_empty()).then(|| self.screen.picture()))
        {
            film.cut_vt(picture, cause, context);
        }
    }

    pub fn leave(&mut self, cause: Cause, film: &mut Film, context: &mut Context<'_>) {
        self.cut(cause, film, context);
        self.screen.finish_line(&mut Cutter { film, context });
    }

    pub fn pass_time(&mut self, now: Time, film: &mut Film, context: &mut Context<'_>) {
        if now.since(self.last_output) >= PAUSE && (!self.is_typing || self.has_printed_much()) {
            self.cut(Cause::Pause, film, context);
        }
    }

    /// More than the echo of a key.
    fn has_printed_much(&self) -> bool {
        self.printed_since_key >= self.screen.size().width.into()
    }

    /// A server that negotiates nothing is often a plain program on a socket, whose LF means a new line.
    pub fn output(
        &mut self,
        text: &str,
        is_plain_socket: bool,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        self.pass_time(context.head.at.time, film, context);
        let text = if self.drawn_locally.is_empty() {
            text.into()
        } else {
            self.without_echo(text)
        };
        let converted = is_plain_socket.then(|| text.replace('\n', "\r\n"));
        self.printed_since_key += self.draw(converted.as_deref().unwrap_or(&text), film, context);
        self.local_columns = 0;
    }

    fn without_echo<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        let heard = std::mem::take(&mut self.possible_echo) + text;
        // A mere Enter proves nothing: many servers start their answer with a new line.
        let may_be_echo = self.is_echoed || self.drawn_locally != "\r\n";
        if may_be_echo
            && heard.len() < self.drawn_locally.len()
            && self.drawn_locally.starts_with(&heard)
        {
            self.possible_echo = heard;
            return "".into();
        }
        let drawn = std::mem::take(&mut self.drawn_locally);
        let rest = heard.strip_prefix(&drawn).filter(|_| may_be_echo);
        self.is_echoed = rest.is_some() && !drawn.contains('\n');
        rest.unwrap_or(&heard).to_owned().into()
    }

    fn draw(&mut self, text: &str, film: &mut Film, context: &mut Context<'_>) -> usize {
        let printed = self.screen.write(text, &mut Cutter { film, context });
        self.last_output = context.head.at.time;
        film.touch(context);
        printed
    }

    /// `shown` is `keys` without any password.
    pub fn typed(
        &mut self,
        keys: &[u8],
        shown: &str,
        echo: Echo,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        // The second half of Enter is no key of its own.
        if keys.iter().all(|&byte| byte == 0)
            || (keys == b"\n" && std::mem::take(&mut self.follows_typed_return))
        {
            return;
        }
        if (self.is_entered && self.printed_since_key > 0) || self.has_printed_much() {
            self.cut(Cause::Output, film, context);
        }
        self.pass_time(context.head.at.time, film, context);
        let has_enter = keys.iter().any(|byte| matches!(byte, b'\r' | b'\n'));
        self.is_entered = has_enter || (self.is_entered && self.printed_since_key == 0);
        self.is_typing = !keys.contains(&0x1b) && matches!(keys.last(), Some(0x08 | b' '..));
        self.printed_since_key = 0;
        // Where the negotiation is missing, whole lines at once show a client that edits and echoes by itself.
        if matches!(echo, Echo::Local | Echo::Unheard)
            || (echo == Echo::Unknown
                && has_enter
                && shown.trim_matches(char::is_control).len() > 1)
        {
            let text = self.local_echo(shown);
            self.draw(&text, film, context);
            if self.drawn_locally.len() < ECHO_BYTES {
                self.drawn_locally.push_str(&text);
            }
        }
        self.follows_typed_return = keys.ends_with(b"\r");
    }

    /// What a terminal driver shows for these keys.
    fn local_echo(&mut self, keys: &str) -> String {
        let mut text = String::new();
        let mut follows_return = self.follows_typed_return;
        for key in keys.chars() {
            let (start, columns) = (text.len(), self.local_columns);
            match key {
                '\0' => {}
                '\n' if follows_return => {}
                '\r' | '\n' => text.push_str("\r\n"),
                '\x08' | '\x7f' => text.push_str(&"\x08 \x08".repeat(columns.min(1))),
                '\x15' => text.push_str(&"\x08 \x08".repeat(columns)),
                '\x01'..='\x1f' if key != '\t' => text.extend(['^', char::from(key as u8 + b'@')]),
                _ if key.is_control() && key != '\t' => {}
                _ => text.push(key),
            }
            self.local_columns = match key {
                '\r' | '\n' | '\x15' => 0,
                '\x08' | '\x7f' => columns.saturating_sub(1),
                _ => (columns + text[start..].chars().count()).min(self.screen.size().width.into()),
            };
            follows_return = key == '\r';
        }
        text
    }
}
