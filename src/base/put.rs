//! Appends text to a byte buffer, faster than `write!` does. The timeline and the trace spend most of their time here.

use super::encoding::{Encoding, is_unsafe};

pub trait Put {
    fn put(&mut self, text: &str);
    fn put_number(&mut self, number: u64);
    fn put_spaces(&mut self, count: usize);
    /// Text in double quotes, with everything that a terminal might act on escaped as `escape` says.
    fn put_quoted(&mut self, text: &str, escape: impl Fn(&mut Vec<u8>, char));
    fn put_json_string(&mut self, text: &str);
    /// Quotes the bytes if they need neither decoding nor escaping, as most do. Returns whether it did.
    fn try_put_plain(&mut self, bytes: &[u8], encoding: Encoding) -> bool;
}

impl Put for Vec<u8> {
    #[inline(always)]
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    #[inline(always)]
    fn put_number(&mut self, number: u64) {
        match number {
            0..10 => self.push(b'0' + number as u8),
            10..100 => {
                self.extend_from_slice(&[b'0' + number as u8 / 10, b'0' + number as u8 % 10])
            }
            _ => self.put(itoa::Buffer::new().format(number)),
        }
    }

    #[inline(always)]
    fn put_spaces(&mut self, count: usize) {
        // Copying a fixed length and cutting it back avoids a call to memset.
        const SPACES: [u8; 32] = [b' '; 32];
        let end = self.len() + count;
        self.extend_from_slice(&SPACES);
        self.resize(end, b' ');
    }

    #[inline(always)]
    fn put_quoted(&mut self, mut text: &str, escape: impl Fn(&mut Vec<u8>, char)) {
        self.push(b'"');
        loop {
            let (plain, rest) = text.split_at(plain_length(text.as_bytes()));
            self.put(plain);
            let mut rest = rest.chars();
            match rest.next() {
                None => break,
                Some('\r') => self.put("\\r"),
                Some('\n') => self.put("\\n"),
                Some('\t') => self.put("\\t"),
                Some(c @ ('"' | '\\')) => self.extend_from_slice(&[b'\\', c as u8]),
                Some(c) if c.is_ascii() || is_unsafe(c) => escape(self, c),
                Some(c) => self.put(c.encode_utf8(&mut [0; 4])),
            }
            text = rest.as_str();
        }
        self.push(b'"');
    }

    #[inline(always)]
    fn try_put_plain(&mut self, bytes: &[u8], encoding: Encoding) -> bool {
        let is_plain = encoding == Encoding::Utf8 && plain_length(bytes) == bytes.len();
        if is_plain {
            self.push(b'"');
            self.extend_from_slice(bytes);
            self.push(b'"');
        }
        is_plain
    }

    #[inline]
    fn put_json_string(&mut self, text: &str) {
        self.put_quoted(text, |out, c| {
            let [[a, b], [c, d]] = (c as u16).to_be_bytes().map(super::hex::pair);
            out.extend_from_slice(&[b'\\', b'u', a, b, c, d]);
        });
    }
}

/// How many leading bytes are printable ASCII other than a quote or a backslash. Eight are tested at a time.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let (words, rest) = bytes.as_chunks::<8>();
    for (n, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        // A borrow can only mark a byte after one that is marked rightly.
        let marks =
            (below(word, b' ') | equal(b'"') | equal(b'\\') | equal(0x7f) | word) & (ONES * 0x80);
        if marks != 0 {
            return n * 8 + marks.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8
        + rest
            .iter()
            .take_while(|&&byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\')
            .count()
}

#[cfg(test)]
#[test]
fn serde_json_reads_back_every_character_at_every_alignment() {
    for c in ('\0'..'\u{200}').chain(['\u{202e}', '日', '🦀']) {
        for before in 0..10 {
            let (text, mut json) = (format!("{}{c}0123456789", "x".repeat(before)), Vec::new());
            json.put_json_string(&text);
            assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), text);
            assert!(!str::from_utf8(&json).unwrap().contains(is_unsafe));
        }
    }
}
