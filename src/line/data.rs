//! An event's data as characters, each with the bytes that it came from.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::encoding::Encoding;
use crate::event::Place;

const CSI: char = '\u{9b}';

/// The bytes of one character in one of a session's events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Provenance {
    pub event: u64,
    offset: u32,
    length: u16,
}

impl Provenance {
    pub fn new(event: u64, bytes: Range<usize>) -> Provenance {
        Provenance {
            event,
            offset: bytes.start as u32,
            length: bytes.len() as u16,
        }
    }

    pub fn bytes(self) -> Range<usize> {
        let start = self.offset as usize;
        start..start + usize::from(self.length)
    }

    pub fn place(self) -> Place {
        Place {
            event: self.event,
            bytes: self.bytes(),
        }
    }
}

pub struct Data<'a> {
    pub event: u64,
    pub bytes: &'a [u8],
    pub text: Cow<'a, str>,
    /// For each byte of the text and for its end, the offset in `bytes`. Empty if they are the same.
    offsets: Vec<usize>,
}

impl<'a> Data<'a> {
    pub fn new(event: u64, bytes: &'a [u8], encoding: Encoding) -> Data<'a> {
        let mut data = Data {
            event,
            bytes,
            text: Cow::Borrowed(""),
            offsets: Vec::new(),
        };
        match str::from_utf8(bytes) {
            Ok(text) if encoding == Encoding::Utf8 || text.is_ascii() => data.text = text.into(),
            _ if encoding == Encoding::Utf8 => data.decode(Encoding::Latin1),
            _ => data.decode(encoding),
        }
        data
    }

    fn decode(&mut self, encoding: Encoding) {
        // These are mostly text in a code page that nobody has named, and would hide what follows.
        let is_stray = |c: char| c.is_control() && !c.is_ascii() && c != CSI;
        let as_text = |c| if is_stray(c) { '\u{fffd}' } else { c };
        let text = self.text.to_mut();
        let mut offset = 0;
        for character in encoding.characters(self.bytes) {
            text.extend(encoding.decode(character).chars().map(as_text));
            self.offsets.resize(text.len(), offset);
            offset += character.len();
        }
        self.offsets.push(offset);
    }

    /// The bytes that this part of the text came from.
    pub fn source_of(&self, text: Range<usize>) -> Range<usize> {
        let Some(&start) = self.offsets.get(text.start) else {
            return text;
        };
        // Some bytes give several characters, each of which then has them all.
        let mut ends = self.offsets[text.end..].iter().copied();
        let end = ends.find(|&end| end > self.offsets[text.end - 1]);
        start..end.unwrap_or(self.bytes.len())
    }

    pub fn characters(&self, text: Range<usize>) -> impl Iterator<Item = (char, Provenance)> {
        let start = text.start;
        self.text[text].char_indices().map(move |(index, c)| {
            let source = self.source_of(start + index..start + index + c.len_utf8());
            (c, Provenance::new(self.event, source))
        })
    }
}

#[cfg(test)]
#[test]
fn each_character_knows_its_bytes() {
    // The bytes are iconv's.
    let cases: [(&str, &[u8], _); 3] = [
        (
            "utf-8",
            b"a\xe4\xb8\x89b",
            [('a', 0..1), ('三', 1..4), ('b', 4..5)],
        ),
        (
            "gbk",
            b"a\xc8\xfdb",
            [('a', 0..1), ('三', 1..3), ('b', 3..4)],
        ),
        ("cp437", b"a\xc9b", [('a', 0..1), ('╔', 1..2), ('b', 2..3)]),
    ];
    for (name, bytes, expected) in cases {
        let data = Data::new(0, bytes, name.parse().unwrap());
        let characters = data.characters(0..data.text.len());
        let found: Vec<_> = characters.map(|(c, origin)| (c, origin.bytes())).collect();
        assert_eq!(found, expected, "{name}");
    }
}
