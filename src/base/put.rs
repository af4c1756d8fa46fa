//! Appends text to a byte buffer, faster than `write!` does. The timeline and the trace spend most
//! of their time here.

use super::ascii::plain_length;
use super::printable::is_unsafe;

pub trait Put {
    fn put(&mut self, text: &str);
    fn put_number(&mut self, number: u64);
    fn put_spaces(&mut self, count: usize);
    /// Text in double quotes, with everything that a terminal might act on escaped as `escape`
    /// says.
    fn put_quoted(&mut self, text: &str, escape: impl Fn(&mut Vec<u8>, char));
    fn put_json_string(&mut self, text: &str);
}

impl Put for Vec<u8> {
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    fn put_number(&mut self, number: u64) {
        self.put(itoa::Buffer::new().format(number));
    }

    fn put_spaces(&mut self, count: usize) {
        self.resize(self.len() + count, b' ');
    }

    fn put_quoted(&mut self, text: &str, escape: impl Fn(&mut Vec<u8>, char)) {
        self.push(b'"');
        let mut rest = text.as_bytes();
        while let Some(&byte) = rest.first() {
            let mut length = 1;
            match byte {
                b'\r' => self.put("\\r"),
                b'\n' => self.put("\\n"),
                b'\t' => self.put("\\t"),
                b'"' => self.put("\\\""),
                b'\\' => self.put("\\\\"),
                b' '..=b'~' => {
                    length = plain_length(rest);
                    self.extend_from_slice(&rest[..length]);
                }
                ..0x80 => escape(self, byte.into()),
                _ => {
                    let mut characters = text[text.len() - rest.len()..].chars();
                    let character = characters.next().unwrap_or_default();
                    length = character.len_utf8();
                    if is_unsafe(character) {
                        escape(self, character);
                    } else {
                        self.extend_from_slice(&rest[..length]);
                    }
                }
            }
            rest = &rest[length..];
        }
        self.push(b'"');
    }

    fn put_json_string(&mut self, text: &str) {
        self.put_quoted(text, |out, character| {
            // No unsafe character is above U+FFFF, so none needs a surrogate pair.
            out.put("\\u");
            let digits = const_hex::const_encode::<2, false>(&(character as u16).to_be_bytes());
            out.put(digits.as_str());
        });
    }
}

#[cfg(test)]
#[test]
fn serde_json_reads_back_every_character_at_every_alignment() {
    for character in ('\0'..'\u{200}').chain(['\u{202e}', '日', '🦀']) {
        for before in 0..40 {
            let text = format!(
                "{}{character}{}",
                "x".repeat(before),
                "y".repeat(40 - before)
            );
            let mut json = Vec::new();
            json.put_json_string(&text);
            assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), text);
            assert!(!str::from_utf8(&json).unwrap().contains(is_unsafe));
        }
    }
}
