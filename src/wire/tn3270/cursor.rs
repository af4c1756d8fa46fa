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
