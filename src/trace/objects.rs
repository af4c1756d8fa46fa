//! Finds the objects of a trace however it was saved: as lines, pretty-printed or as an array, in UTF-8 or UTF-16.

use crate::base::limits;
use crate::capture::{Error, Fill, Input};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Units {
    Bytes,
    Utf16 { is_big_endian: bool },
}

pub struct Objects {
    input: Input,
    units: Units,
    /// The first half of a surrogate pair.
    high_surrogate: Option<u16>,
    /// The object found, in UTF-8.
    pub text: Vec<u8>,
    /// The line on which it starts.
    pub first_line: u64,
    line: u64,
    depth: u32,
    is_in_string: bool,
    is_escaped: bool,
}

pub fn mistake(line: u64, cause: impl std::fmt::Display) -> Error {
    Error::Unreadable(format!("line {line}: {cause}"))
}

impl Objects {
    /// The first two bytes must be in `input`'s window.
    pub fn new(input: Input) -> Objects {
        let units = match input.bytes() {
            [0xff, 0xfe, ..] | [_, 0, ..] => Units::Utf16 {
                is_big_endian: false,
            },
            [0xfe, 0xff, ..] | [0, ..] => Units::Utf16 {
                is_big_endian: true,
            },
            _ => Units::Bytes,
        };
        Objects {
            input,
            units,
            high_surrogate: None,
            text: Vec::new(),
            first_line: 1,
            line: 1,
            depth: 0,
            is_in_string: false,
            is_escaped: false,
        }
    }

    pub fn advance(&mut self) -> Result<Fill, Error> {
        if self.depth == 0 {
            self.text.clear();
        }
        let width = if self.units == Units::Bytes { 1 } else { 2 };
        loop {
            match self.input.need(width)? {
                Fill::Ready => {}
                Fill::End if self.depth > 0 && self.text.ends_with(b"\n") => {
                    return Err(mistake(self.first_line, "the object is not closed"));
                }
                Fill::End if self.depth > 0 => {
                    return Err(Error::LineCutShort {
                        line: self.first_line,
                    });
                }
                Fill::End => return self.input.finish().map(|()| Fill::End),
                Fill::Waiting => return Ok(Fill::Waiting),
            }
            let is_complete = match self.units {
                Units::Bytes => self.take_bytes()?,
                Units::Utf16 { is_big_endian } => self.take_utf16(is_big_endian)?,
            };
            if self.text.len() > limits::TRACE_LINE_BYTES {
                return Err(mistake(
                    self.first_line,
                    format_args!(
                        "the object is longer than the limit of {} bytes",
                        limits::TRACE_LINE_BYTES
                    ),
                ));
            }
            if is_complete {
                return Ok(Fill::Ready);
            }
        }
    }

    fn take_bytes(&mut self) -> Result<bool, Error> {
        let bytes = self.input.bytes();
        if self.is_in_string && !self.is_escaped {
            let plain = memchr::memchr3(b'"', b'\\', b'\n', bytes).unwrap_or(bytes.len());
            if plain > 0 {
                self.text.extend_from_slice(&bytes[..plain]);
                self.input.consume(plain);
                return Ok(false);
            }
        }
        let byte = bytes[0];
        self.input.consume(1);
        self.take(byte)
    }

    fn take_utf16(&mut self, is_big_endian: bool) -> Result<bool, Error> {
        let pair = [self.input.bytes()[0], self.input.bytes()[1]];
        self.input.consume(2);
        let unit = if is_big_endian {
            u16::from_be_bytes(pair)
        } else {
            u16::from_le_bytes(pair)
        };
        if (0xd800..0xdc00).contains(&unit) {
            self.high_surrogate = Some(unit);
            return Ok(false);
        }
        let c = char::decode_utf16(self.high_surrogate.take().into_iter().chain([unit]))
            .last()
            .and_then(Result::ok);
        c.unwrap_or(char::REPLACEMENT_CHARACTER)
            .encode_utf8(&mut [0; 4])
            .bytes()
            .try_fold(false, |_, byte| self.take(byte))
    }

    /// Returns whether the byte completes an object.
    #[inline]
    fn take(&mut self, byte: u8) -> Result<bool, Error> {
        let line = self.line;
        self.line += u64::from(byte == b'\n');
        match (self.depth, self.is_in_string, byte) {
            (0, _, b'{') => (self.depth, self.first_line) = (1, line),
            // Between objects: white space, an array's punctuation, a byte-order mark, or DOS's end-of-file mark.
            (
                0,
                _,
                b' ' | b'\t' | b'\r' | b'\n' | b',' | b'[' | b']' | 0xef | 0xbb | 0xbf | 0x1a
                | 0x1e,
            ) => {
                return Ok(false);
            }
            (0, ..) => return Err(mistake(line, "expected a JSON object")),
            (_, true, b'\n') => return Err(mistake(line, "a string is not closed")),
            (_, true, _) if self.is_escaped => self.is_escaped = false,
            (_, true, b'\\') => self.is_escaped = true,
            (_, _, b'"') => self.is_in_string = !self.is_in_string,
            (1, false, b'{')
                if self.text.ends_with(b"\n")
                    && !self.text.trim_ascii_end().ends_with(b"[")
                    && !self.text.trim_ascii_end().ends_with(b":") =>
            {
                return Err(mistake(self.first_line, "the object is not closed"));
            }
            (_, false, b'{' | b'[') => self.depth += 1,
            (_, false, b'}' | b']') => self.depth -= 1,
            _ => {}
        }
        self.text.push(byte);
        Ok(self.depth == 0)
    }
}
