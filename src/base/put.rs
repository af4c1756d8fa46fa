//! Appends text to a byte buffer, faster than `write!` does. The timeline and the trace spend most
//! of their time here.

use super::encoding::{Encoding, is_unsafe};
use super::hex;

pub trait Put {
    fn put(&mut self, text: &str);
    fn put_number(&mut self, number: u64);
    fn put_spaces(&mut self, count: usize);
    /// Text in double quotes, with everything that a terminal might act on escaped as `escape`
    /// says.
    fn put_quoted(&mut self, text: &str, escape: impl Fn(&mut Vec<u8>, char));
    fn put_json_string(&mut self, text: &str);
    /// Quotes the bytes if they need neither decoding nor escaping, as most do. Returns whether it
    /// did.
    fn try_put_plain(&mut self, bytes: &[u8], encoding: Encoding) -> bool;
}

impl Put for Vec<u8> {
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    fn put_number(&mut self, number: u64) {
        match number {
            0..10 => self.push(b'0' + number as u8),
            10..100 => {
                let tens = number as u8 / 10;
                let ones = number as u8 % 10;
                self.extend_from_slice(&[b'0' + tens, b'0' + ones]);
            }
            _ => self.put(itoa::Buffer::new().format(number)),
        }
    }

    fn put_spaces(&mut self, count: usize) {
        // Copying a fixed length and cutting it back avoids a call to memset.
        const SPACES: [u8; 32] = [b' '; 32];
        let end = self.len() + count;
        self.extend_from_slice(&SPACES);
        self.resize(end, b' ');
    }

    fn put_quoted(&mut self, mut text: &str, escape: impl Fn(&mut Vec<u8>, char)) {
        self.push(b'"');
        loop {
            let (plain, rest) = text.split_at(plain_length(text.as_bytes()));
            self.put(plain);
            let mut rest = rest.chars();
            let Some(character) = rest.next() else {
                break;
            };
            match character {
                '\r' => self.put("\\r"),
                '\n' => self.put("\\n"),
                '\t' => self.put("\\t"),
                '"' => self.put("\\\""),
                '\\' => self.put("\\\\"),
                // Any other ASCII that is not plain is a control character.
                _ if character.is_ascii() || is_unsafe(character) => escape(self, character),
                _ => self.put(character.encode_utf8(&mut [0; 4])),
            }
            text = rest.as_str();
        }
        self.push(b'"');
    }

    fn try_put_plain(&mut self, bytes: &[u8], encoding: Encoding) -> bool {
        if encoding != Encoding::Utf8 || plain_length(bytes) != bytes.len() {
            return false;
        }
        self.push(b'"');
        self.extend_from_slice(bytes);
        self.push(b'"');
        true
    }

    fn put_json_string(&mut self, text: &str) {
        self.put_quoted(text, |out, character| {
            // No unsafe character is above U+FFFF, so none needs a surrogate pair.
            let [high, low] = (character as u16).to_be_bytes();
            let escape = [*b"\\u", hex::pair(high), hex::pair(low)];
            out.extend_from_slice(escape.as_flattened());
        });
    }
}

/// Whether the byte stands for itself between quotes.
fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\'
}

/// How many leading bytes are plain. For speed, eight are tested at a time, as one word.
fn plain_length(bytes: &[u8]) -> usize {
    const DELETE: u8 = 0x7f;

    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        // Little-endian, so that the first byte is the lowest.
        let word = u64::from_le_bytes(word);
        let controls = mark_below(word, b' ') | mark_equal(word, DELETE);
        let needing_backslash = mark_equal(word, b'"') | mark_equal(word, b'\\');
        // A byte that is not ASCII has its top bit set already.
        let not_ascii = word;
        let marks = (controls | needing_backslash | not_ascii) & in_each_byte(0x80);
        if marks != 0 {
            let first_marked = marks.trailing_zeros() as usize / 8;
            return index * 8 + first_marked;
        }
    }
    let plain_in_rest = rest.iter().take_while(|&&byte| is_plain(byte)).count();
    words.len() * 8 + plain_in_rest
}

fn in_each_byte(byte: u8) -> u64 {
    0x0101_0101_0101_0101 * u64::from(byte)
}

/// Marks each byte that is less than `limit`, by setting its top bit. The other bits mean nothing.
///
/// Subtracting `limit` wraps such a byte round, which sets a top bit that was clear. The borrow may
/// mark the byte after it wrongly, but the first mark is always right.
fn mark_below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(in_each_byte(limit)) & !word
}

/// Marks each byte that equals `byte`, as `mark_below` does.
fn mark_equal(word: u64, byte: u8) -> u64 {
    let zero_where_equal = word ^ in_each_byte(byte);
    mark_below(zero_where_equal, 1)
}

#[cfg(test)]
#[test]
fn serde_json_reads_back_every_character_at_every_alignment() {
    for character in ('\0'..'\u{200}').chain(['\u{202e}', '日', '🦀']) {
        for before in 0..10 {
            let text = format!("{}{character}0123456789", "x".repeat(before));
            let mut json = Vec::new();
            json.put_json_string(&text);
            assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), text);
            assert!(!str::from_utf8(&json).unwrap().contains(is_unsafe));
        }
    }
}
