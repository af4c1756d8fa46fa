//! What a client that echoes by itself shows of the keys. None of that is on the wire.

use std::borrow::Cow;

use crate::line::editor;

const REMEMBERED_BYTES: usize = 4096;
const RUB_OUT: &str = "\x08 \x08";

#[derive(Clone, Default)]
pub struct LocalEcho {
    /// What was drawn here of the line being typed, and so can be rubbed out.
    line: String,
    /// Text that was drawn here. If the server sends it back, it is not drawn again.
    drawn: String,
    /// Output that is held back while it looks like the start of that.
    possible_repetition: String,
    /// Whether the server has sent back the line being typed, so far.
    is_repeated: bool,
    /// Whether the latest key was CR.
    follows_return: bool,
}

impl LocalEcho {
    /// Whether the keys are only the second half of Enter, which is no key of its own.
    pub fn take_rest_of_enter(&mut self, keys: &[u8]) -> bool {
        if keys == b"\n" && self.follows_return {
            self.follows_return = false;
            return true;
        }
        keys.iter().all(|&byte| byte == 0)
    }

    pub fn note_keys(&mut self, keys: &[u8]) {
        self.follows_return = keys.ends_with(b"\r");
    }

    /// What a terminal driver shows for these keys, on a screen of this width.
    pub fn echo(&mut self, keys: &str, width: usize) -> String {
        let mut text = String::new();
        let mut follows_return = self.follows_return;
        for key in keys.chars() {
            if key == '\n' && follows_return {
                self.line.clear();
            } else {
                self.echo_key(key, width, &mut text);
            }
            follows_return = key == '\r';
        }
        if self.drawn.len() < REMEMBERED_BYTES {
            self.drawn.push_str(&text);
        }
        text
    }

    fn echo_key(&mut self, key: char, width: usize, text: &mut String) {
        match key {
            '\r' | '\n' => {
                text.push_str("\r\n");
                self.line.clear();
            }
            _ if editor::is_erasing(key) => {
                text.push_str(&RUB_OUT.repeat(editor::erase(key, &mut self.line)));
            }
            _ => {
                let start = text.len();
                if key == '\t' || !key.is_control() {
                    text.push(key);
                } else if matches!(key, '\x01'..='\x1f') {
                    text.push('^');
                    text.push(char::from(key as u8 + b'@'));
                }
                self.line.push_str(&text[start..]);
                // The cursor cannot go back beyond its row.
                while self.line.len() > width && self.line.chars().count() > width {
                    self.line.remove(0);
                }
            }
        }
    }

    /// The server's output, less what only repeats the local echo.
    pub fn without_repetition<'a>(&mut self, output: &'a str) -> Cow<'a, str> {
        self.line.clear();
        if self.drawn.is_empty() {
            return output.into();
        }
        let heard = std::mem::take(&mut self.possible_repetition) + output;
        // A mere Enter proves nothing: many servers start their answer with a new line.
        let may_repeat = self.is_repeated || self.drawn != "\r\n";
        if may_repeat && heard.len() < self.drawn.len() && self.drawn.starts_with(&heard) {
            self.possible_repetition = heard;
            return "".into();
        }
        let drawn = std::mem::take(&mut self.drawn);
        if may_repeat && let Some(rest) = heard.strip_prefix(&drawn) {
            self.is_repeated = !drawn.contains('\n');
            return rest.to_owned().into();
        }
        self.is_repeated = false;
        heard.into()
    }
}
