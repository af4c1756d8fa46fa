//! How the timeline spells fields and quotes text.

use serde_json::Value;

use crate::base::hex;
use crate::base::put::Put;
use crate::output::ansi::Tint;
use crate::trace::fields::FieldWriter;

/// Writes ` key=value`. A flag that is off is left out.
pub struct TextFields<'a> {
    out: &'a mut Vec<u8>,
    has_color: bool,
}

impl<'a> TextFields<'a> {
    pub fn new(out: &'a mut Vec<u8>, has_color: bool) -> TextFields<'a> {
        TextFields { out, has_color }
    }

    /// Begins a field, and returns the buffer for its value.
    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        self.out.push(b' ');
        Tint::DIM.around(self.out, self.has_color, |out| {
            out.put(key);
            out.push(b'=');
        });
        self.out
    }

    /// Begins a field that has no key, and returns the buffer for its value.
    pub fn without_key(&mut self) -> &mut Vec<u8> {
        self.out.push(b' ');
        self.out
    }
}

impl FieldWriter for TextFields<'_> {
    fn number(&mut self, key: &'static str, value: u64) {
        self.key(key).put_number(value);
    }

    fn flag(&mut self, key: &'static str, value: bool) {
        if value {
            self.key(key).put("true");
        }
    }

    fn word(&mut self, key: &'static str, value: &'static str) {
        self.key(key).put(value);
    }

    fn value(&mut self, key: &str, value: &Value) {
        put_value(self.key(key), value);
    }
}

fn put_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Array(items) if items.is_empty() => out.put("[]"),
        Value::Array(items) => put_joined(out, items.iter(), b','),
        Value::Object(members) => put_joined(out, members.values(), b':'),
        Value::String(text) if is_word(text) => out.put(text),
        Value::String(text) => put_quoted_text(out, text),
        Value::Null | Value::Bool(_) | Value::Number(_) => out.put(&value.to_string()),
    }
}

fn put_joined<'a>(out: &mut Vec<u8>, values: impl Iterator<Item = &'a Value>, separator: u8) {
    for (index, value) in values.enumerate() {
        if index > 0 {
            out.push(separator);
        }
        put_value(out, value);
    }
}

/// Whether the text needs no quotes.
fn is_word(text: &str) -> bool {
    let is_word_byte = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte);
    !text.is_empty() && text.bytes().all(is_word_byte)
}

pub fn put_quoted_text(out: &mut Vec<u8>, text: &str) {
    out.put_quoted(text, put_escaped);
}

fn put_escaped(out: &mut Vec<u8>, character: char) {
    const NUL: u8 = 0;
    const ESC: u8 = 0x1b;
    match u8::try_from(character) {
        Ok(NUL) => out.put("\\0"),
        Ok(ESC) => out.put("\\e"),
        Ok(byte) => {
            out.put("\\x");
            hex::write(out, &[byte]);
        }
        Err(_) => out.put(&character.escape_unicode().to_string()),
    }
}
