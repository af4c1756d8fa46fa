//! Writes JSON straight into a buffer. By hand, since serde's generality costs several times the
//! decoding.

use serde_json::Value;

use super::fields::FieldWriter;
use crate::base::put::Put;
use crate::base::{PacketId, Time};

/// Writes the members of a JSON object, each after a comma. Keys are not escaped.
pub struct JsonFields<'a> {
    out: &'a mut Vec<u8>,
}

impl<'a> JsonFields<'a> {
    /// Adds members to an object that the caller opens and closes.
    pub fn new(out: &'a mut Vec<u8>) -> JsonFields<'a> {
        JsonFields { out }
    }

    /// Writes a whole object, whose members `fill` gives.
    pub fn object(out: &mut Vec<u8>, fill: impl FnOnce(&mut JsonFields<'_>)) {
        let start = out.len();
        fill(&mut JsonFields::new(out));
        // The first member's comma becomes the brace.
        match out.get_mut(start) {
            Some(comma) => *comma = b'{',
            None => out.push(b'{'),
        }
        out.push(b'}');
    }

    /// Writes an object on a line of its own.
    pub fn line(out: &mut Vec<u8>, fill: impl FnOnce(&mut JsonFields<'_>)) {
        JsonFields::object(out, fill);
        out.push(b'\n');
    }

    pub fn list<T>(
        out: &mut Vec<u8>,
        items: impl IntoIterator<Item = T>,
        mut put_item: impl FnMut(&mut Vec<u8>, T),
    ) {
        out.push(b'[');
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                out.push(b',');
            }
            put_item(out, item);
        }
        out.push(b']');
    }

    /// Begins a member, and returns the buffer for its value.
    pub fn key(&mut self, key: &str) -> &mut Vec<u8> {
        self.out.put(",\"");
        self.out.put(key);
        self.out.put("\":");
        self.out
    }

    pub fn text(&mut self, key: &'static str, text: &str) {
        self.key(key).put_json_string(text);
    }

    pub fn optional_text(&mut self, key: &'static str, text: Option<&str>) {
        match text {
            Some(text) => self.text(key, text),
            None => self.key(key).put("null"),
        }
    }

    /// Writes `packet`, and with several inputs `file`.
    pub fn packet(&mut self, packet: PacketId) {
        self.packet_as(["packet", "file"], packet);
    }

    pub fn packet_as(&mut self, [number_key, file_key]: [&'static str; 2], packet: PacketId) {
        self.number(number_key, packet.number);
        if let Some(file) = packet.file {
            self.text(file_key, &file.path().to_string_lossy());
        }
    }

    pub fn time(&mut self, key: &'static str, time: Time) {
        let out = self.key(key);
        out.push(b'"');
        time.write(out);
        out.push(b'"');
    }
}

impl FieldWriter for JsonFields<'_> {
    fn number(&mut self, key: &'static str, value: u64) {
        self.key(key).put_number(value);
    }

    fn flag(&mut self, key: &'static str, value: bool) {
        if value {
            self.key(key).put("true");
        } else {
            self.key(key).put("false");
        }
    }

    fn word(&mut self, key: &'static str, value: &'static str) {
        let out = self.key(key);
        out.push(b'"');
        out.put(value);
        out.push(b'"');
    }

    fn value(&mut self, key: &str, value: &Value) {
        put_value(self.key(key), value);
    }
}

/// Unlike serde's, these strings have every character escaped that a terminal might act on.
fn put_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::String(text) => out.put_json_string(text),
        Value::Array(items) => JsonFields::list(out, items, put_value),
        Value::Object(members) => JsonFields::object(out, |json| {
            for (key, value) in members {
                json.value(key, value);
            }
        }),
        Value::Null | Value::Bool(_) | Value::Number(_) => out.put(&value.to_string()),
    }
}
