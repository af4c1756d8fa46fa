//! Reads a record from the front, and remembers where in it each piece stands.

use std::ops::Range;

/// Some bytes of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordCursor<'a> {
    pub offset: usize,
    pub bytes: &'a [u8],
}

impl<'a> RecordCursor<'a> {
    pub fn new(record: &'a [u8]) -> RecordCursor<'a> {
        RecordCursor {
            offset: 0,
            bytes: record,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.offset..self.offset + self.bytes.len()
    }

    /// Takes nothing if there are fewer bytes.
    pub fn take(&mut self, length: usize) -> Option<RecordCursor<'a>> {
        let taken = RecordCursor {
            offset: self.offset,
            bytes: self.bytes.split_off(..length)?,
        };
        self.offset += length;
        Some(taken)
    }

    /// Takes as many as pass the test, which may be none.
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> RecordCursor<'a> {
        let length = self.bytes.iter().take_while(|&&byte| test(byte)).count();
        self.take(length).expect("there are so many")
    }

    /// The bytes from here up to where `rest` begins.
    pub fn up_to(self, rest: RecordCursor<'a>) -> RecordCursor<'a> {
        RecordCursor {
            offset: self.offset,
            bytes: &self.bytes[..rest.offset - self.offset],
        }
    }

    pub fn first(self) -> Option<u8> {
        self.bytes.first().copied()
    }

    pub fn is_empty(self) -> bool {
        self.bytes.is_empty()
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.bytes.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.array().map(|[byte]| byte)
    }

    pub fn number(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn take_rest(&mut self) -> RecordCursor<'a> {
        let rest = *self;
        self.offset += self.bytes.len();
        self.bytes = &[];
        rest
    }
}
