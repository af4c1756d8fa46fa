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
        // A copy of a known length needs no call to memcpy.
        match number {
            0..10 => self.push(b'0' + number as u8),
            10..100 => self.extend_from_slice(&digits::<2>(number as u32)),
            100..1000 => self.extend_from_slice(&digits::<3>(number as u32)),
            1000..10_000 => self.extend_from_slice(&digits::<4>(number as u32)),
            10_000..100_000 => self.extend_from_slice(&digits::<5>(number as u32)),
            _ => self.put(itoa::Buffer::new().format(number)),
        }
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

/// The two digits of each number below 100.
static DIGIT_PAIRS: [[u8; 2]; 100] = {
    let mut pairs = [[0; 2]; 100];
    let mut number = 0;
    while number < 100 {
        pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
        number += 1;
    }
    pairs
};

/// The last `N` decimal digits of a number, padded with zeros.
///
/// With itoa alone, `decode --json --reveal` runs 7% more instructions on shell traffic.
pub fn digits<const N: usize>(number: u32) -> [u8; N] {
    let mut rest = number;
    let mut digits = [0; N];
    let (odd, pairs) = digits.as_rchunks_mut::<2>();
    for pair in pairs.iter_mut().rev() {
        *pair = DIGIT_PAIRS[rest as usize % 100];
        rest /= 100;
    }
    odd.fill(b'0' + (rest % 10) as u8);
    digits
}

#[cfg(test)]
#[test]
fn numbers_are_as_the_standard_formatter_has_them() {
    for number in (0..=100_000).chain([u64::MAX]) {
        let mut text = Vec::new();
        text.put_number(number);
        assert_eq!(text, number.to_string().as_bytes());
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
