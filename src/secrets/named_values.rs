//! Where the values are in the parameters of ENVIRON, MSDP and GMCP, and what they are called.
//! Unlike the parsers in `telnet/`, these take any bytes.

use std::ops::Range;

use crate::wire::telnet::parameters::{environ, mud};

/// Only this much of a name, and of the nesting, is kept for each value.
const NAME_BYTES: usize = 64;
const DEPTH: usize = 8;

pub struct NamedValue {
    pub name: String,
    /// The names of the tables that it is in, from the outermost.
    pub within: Vec<String>,
    pub bytes: Range<usize>,
}

/// Collects values from a format with nested tables and arrays.
#[derive(Default)]
struct ValueCollector {
    values: Vec<NamedValue>,
    name: String,
    open: Vec<String>,
}

impl ValueCollector {
    fn set_name(&mut self, bytes: &[u8]) {
        self.name = String::from_utf8_lossy(&bytes[..bytes.len().min(NAME_BYTES)]).into();
    }

    fn add(&mut self, bytes: Range<usize>) {
        self.values.push(NamedValue {
            name: self.name.clone(),
            within: self.open.iter().take(DEPTH).cloned().collect(),
            bytes,
        });
    }

    fn open(&mut self) {
        self.open.push(self.name.clone());
    }

    fn close(&mut self) {
        self.name = self.open.pop().unwrap_or_default();
    }
}

pub fn of_environ(body: &[u8], is_swapped: bool) -> Vec<NamedValue> {
    let mut collector = ValueCollector::default();
    let value_code = if is_swapped {
        environ::VAR
    } else {
        environ::VALUE
    };
    for item in environ::items(body) {
        if item.code == value_code {
            collector.add(item.text.clone());
        }
        // A value that ends in a bare ESC has swallowed the next name.
        collector.set_name(&body[item.text]);
    }
    collector.values
}

pub fn of_msdp(body: &[u8]) -> Vec<NamedValue> {
    let mut collector = ValueCollector::default();
    let is_code = |byte: u8| (mud::VAR..=mud::ARRAY_CLOSE).contains(&byte);
    let mut at = 0;
    while let Some(&code) = body.get(at) {
        let text = at + 1..end_of_run(body, at + 1, |byte| !is_code(byte));
        at = text.end;
        match code {
            mud::VAR => collector.set_name(&body[text]),
            mud::VAL => collector.add(text),
            mud::TABLE_OPEN | mud::ARRAY_OPEN => collector.open(),
            mud::TABLE_CLOSE | mud::ARRAY_CLOSE => collector.close(),
            _ => {}
        }
    }
    collector.values
}

/// A payload that is no object is named by the last part of its package.
pub fn of_gmcp(body: &[u8]) -> Vec<NamedValue> {
    let mut collector = ValueCollector::default();
    let mut at = end_of_run(body, 0, |byte| !is_json_mark(byte));
    let mut package = body[..at].rsplit(|&byte| byte == b'.');
    collector.set_name(package.next().unwrap_or_default());
    while let Some(&byte) = body.get(at) {
        let (text, end) = match byte {
            b'"' | b'\'' => quoted(body, at),
            _ => {
                let end = end_of_run(body, at, |byte| !is_json_mark(byte));
                (at..end, end.max(at + 1))
            }
        };
        at = end;
        let is_name = !text.is_empty() && body[at..].trim_ascii_start().starts_with(b":");
        match byte {
            // The members of a package such as `Char.Login.Token` speak for themselves.
            b'{' if collector.open.is_empty() => collector.open.push(String::new()),
            b'{' | b'[' => collector.open(),
            b'}' | b']' => collector.close(),
            _ if is_name => collector.set_name(&unescaped(&body[text])),
            _ if matches!(&body[text.clone()], b"" | b"true" | b"false" | b"null") => {}
            _ => collector.add(text),
        }
    }
    collector.values
}

fn is_json_mark(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"{}[]:,\"'".contains(&byte)
}

/// The inside of the string that opens at `start`, and where the string ends.
fn quoted(body: &[u8], start: usize) -> (Range<usize>, usize) {
    let mut at = start + 1;
    while let Some(&byte) = body.get(at) {
        if byte == body[start] {
            return (start + 1..at, at + 1);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    (start + 1..body.len(), body.len())
}

fn unescaped(inside: &[u8]) -> Vec<u8> {
    match serde_json::from_slice::<String>(&[b"\"", inside, b"\""].concat()) {
        Ok(text) => text.into(),
        Err(_) => inside.into(),
    }
}

fn end_of_run(body: &[u8], start: usize, is_in_run: impl Fn(u8) -> bool) -> usize {
    let run = body[start..].iter().take_while(|&&byte| is_in_run(byte));
    start + run.count()
}
