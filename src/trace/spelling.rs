//! Gives a line that was written by hand the spelling that detscope writes.
//!
//! It goes by the keys, since `" 6"` is a number under one and text under another.

use serde_json::{Map, Value};

const NUMBERS: &[&str] = &[
    "baud",
    "bits",
    "byte",
    "bytes",
    "code",
    "count",
    "error_code",
    "height",
    "intensity",
    "intensity_levels",
    "key",
    "macro",
    "option",
    "packet",
    "receive",
    "schema",
    "session",
    "transmit",
    "urgent",
    "value",
    "vlan",
    "width",
    "x",
    "y",
];
const FLAGS: &[&str] = &[
    "blinking",
    "decrypted",
    "handshake",
    "hidden",
    "literal",
    "modified",
    "redacted",
    "reply",
    "reverse_video",
    "right_justified",
    "selectable",
];
const LOWER_CASE_NAMES: &[&str] = &[
    "closed_by",
    "content",
    "dialect",
    "encoding",
    "ending",
    "facilities",
    "from",
    "mode",
    "protection",
    "reason",
    "type",
];
const UPPER_CASE_NAMES: &[&str] = &["action", "command", "role", "verb"];
/// Their case does not count, or is kept.
const OTHER_WORDS: &[&str] = &[
    "client",
    "name",
    "option",
    "parameters",
    "raw",
    "server",
    "time",
];
/// Their `name` and `value` are the peer's own text.
const VARIABLES: &str = "variables";

pub fn tidy(object: &mut Map<String, Value>) {
    for (key, value) in object {
        if key != VARIABLES {
            tidy_value(key, value);
        }
    }
}

fn tidy_value(key: &str, value: &mut Value) {
    match value {
        Value::Object(members) => tidy(members),
        Value::Array(items) => {
            for item in items {
                tidy_value(key, item);
            }
        }
        Value::Number(number) => {
            if let Some(whole) = number
                .as_f64()
                .filter(|_| number.is_f64())
                .and_then(whole_number)
            {
                *value = whole.into();
            }
        }
        Value::String(text) => {
            if let Some(tidied) = tidy_text(key, text.trim()) {
                *value = tidied;
            }
        }
        Value::Null | Value::Bool(_) => {}
    }
}

fn tidy_text(key: &str, text: &str) -> Option<Value> {
    if NUMBERS.contains(&key)
        && let Some(number) = text.parse().ok().and_then(whole_number)
    {
        Some(number.into())
    } else if FLAGS.contains(&key) {
        text.to_lowercase().parse().ok().map(Value::Bool)
    } else if LOWER_CASE_NAMES.contains(&key) {
        Some(text.to_lowercase().into())
    } else if UPPER_CASE_NAMES.contains(&key) {
        Some(text.to_uppercase().into())
    } else if OTHER_WORDS.contains(&key) {
        Some(text.into())
    } else {
        None
    }
}

fn whole_number(number: f64) -> Option<u64> {
    let whole = number as u64;
    (whole as f64 == number).then_some(whole)
}
