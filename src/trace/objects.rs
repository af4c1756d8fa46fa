//! Finds the objects of a trace however it was saved: as lines, pretty-printed or as an array, in
//! UTF-8 or UTF-16.

use std::fmt;
use std::ops::Range;

use crate::base::limits;
use crate::capture::{Error, Fill, Input, advice};

const HIGH_SURROGATES: Range<u16> = 0xd800..0xdc00;

pub fn error_on_line(line: u64, cause: impl fmt::Display) -> Error {
    Error::Unreadable(format!("line {line}: {cause}"))
}

#[derive(Clone, Copy)]
enum Units {
    Bytes,
    Utf16LittleEndian,
    Utf16BigEndian,
}

impl Units {
    /// UTF-16 shows by its byte-order mark, or by the zero half of the first character.
    fn of(first_bytes: &[u8]) -> Units {
        match first_bytes {
            [0xff, 0xfe, ..] | [_, 0, ..] => Units::Utf16LittleEndian,
            [0xfe, 0xff, ..] | [0, ..] => Units::Utf16BigEndian,
            _ => Units::Bytes,
        }
    }

    fn width(self) -> usize {
        match self {
            Units::Bytes => 1,
            Units::Utf16LittleEndian | Units::Utf16BigEndian => 2,
        }
    }
}

/// Where the next byte stands. `depth` counts the braces and brackets that are open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    BetweenObjects,
    InObject { depth: u32 },
    InString { depth: u32 },
    AfterBackslash { depth: u32 },
}

pub struct Objects {
    input: Input,
    units: Units,
    /// The first half of a surrogate pair.
    high_surrogate: Option<u16>,
    state: State,
    /// The line that the next byte is on.
    line: u64,
    text: Vec<u8>,
    first_line: u64,
}

impl Objects {
    /// The first two bytes must be in `input`'s window.
    pub fn new(input: Input) -> Objects {
        Objects {
            units: Units::of(input.bytes()),
            input,
            high_surrogate: None,
            state: State::BetweenObjects,
            line: 1,
            text: Vec::new(),
            first_line: 1,
        }
    }

    /// The object that `advance` found. UTF-16 has been turned into UTF-8.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The line on which that object starts.
    pub fn first_line(&self) -> u64 {
        self.first_line
    }

    /// Reads to the end of the next object. After `Fill::Waiting`, it carries on where it was.
    pub fn advance(&mut self) -> Result<Fill, Error> {
        if self.state == State::BetweenObjects {
            self.text.clear();
        }
        while !self.has_whole_object() {
            match self.input.need(self.units.width())? {
                Fill::Ready => {}
                Fill::Waiting => return Ok(Fill::Waiting),
                Fill::End => {
                    self.check_end()?;
                    return Ok(Fill::End);
                }
            }
            match self.units {
                Units::Bytes => self.take_bytes()?,
                Units::Utf16LittleEndian => self.take_utf16(u16::from_le_bytes)?,
                Units::Utf16BigEndian => self.take_utf16(u16::from_be_bytes)?,
            }
            let limit = limits::TRACE_LINE_BYTES;
            if self.text.len() > limit {
                let cause = format!("the object is longer than the limit of {limit} bytes");
                return Err(error_on_line(self.first_line, cause));
            }
        }
        Ok(Fill::Ready)
    }

    fn has_whole_object(&self) -> bool {
        self.state == State::BetweenObjects && !self.text.is_empty()
    }

    /// Whether the input may end here. If its last line is whole, it was not cut but miswritten.
    fn check_end(&self) -> Result<(), Error> {
        if self.state == State::BetweenObjects {
            self.input.finish()
        } else if self.text.ends_with(b"\n") {
            Err(self.unclosed_object())
        } else {
            Err(Error::LineCutShort {
                line: self.first_line,
            })
        }
    }

    fn unclosed_object(&self) -> Error {
        error_on_line(self.first_line, "the object is not closed")
    }

    /// Takes one byte or, for speed, all of a string up to the next byte that matters.
    fn take_bytes(&mut self) -> Result<(), Error> {
        let bytes = self.input.bytes();
        if let State::InString { .. } = self.state {
            let plain = memchr::memchr3(b'"', b'\\', b'\n', bytes).unwrap_or(bytes.len());
            if plain > 0 {
                self.text.extend_from_slice(&bytes[..plain]);
                self.input.consume(plain);
                return Ok(());
            }
        }
        let byte = bytes[0];
        self.input.consume(1);
        self.take(byte)
    }

    fn take_utf16(&mut self, unit_of: impl Fn([u8; 2]) -> u16) -> Result<(), Error> {
        let bytes = self.input.bytes();
        let unit = unit_of([bytes[0], bytes[1]]);
        self.input.consume(2);
        if HIGH_SURROGATES.contains(&unit) {
            self.high_surrogate = Some(unit);
            return Ok(());
        }
        // A high surrogate without its other half is dropped, and a low one is replaced.
        let units = self.high_surrogate.take().into_iter().chain([unit]);
        let character = match char::decode_utf16(units).last() {
            Some(Ok(character)) => character,
            _ => char::REPLACEMENT_CHARACTER,
        };
        for byte in character.encode_utf8(&mut [0; 4]).bytes() {
            self.take(byte)?;
        }
        Ok(())
    }

    fn take(&mut self, byte: u8) -> Result<(), Error> {
        let line = self.line;
        if byte == b'\n' {
            self.line += 1;
        }
        self.state = match self.state {
            State::BetweenObjects => {
                if may_separate_objects(byte) {
                    return Ok(());
                }
                if byte != b'{' {
                    return Err(not_an_object(line, byte));
                }
                self.first_line = line;
                State::InObject { depth: 1 }
            }
            State::InObject { depth } => match byte {
                b'"' => State::InString { depth },
                b'{' if depth == 1 && self.is_where_next_object_starts() => {
                    return Err(self.unclosed_object());
                }
                b'{' | b'[' => State::InObject { depth: depth + 1 },
                b'}' | b']' if depth == 1 => State::BetweenObjects,
                b'}' | b']' => State::InObject { depth: depth - 1 },
                _ => State::InObject { depth },
            },
            State::InString { .. } | State::AfterBackslash { .. } if byte == b'\n' => {
                return Err(error_on_line(line, "a string is not closed"));
            }
            State::InString { depth } => match byte {
                b'"' => State::InObject { depth },
                b'\\' => State::AfterBackslash { depth },
                _ => State::InString { depth },
            },
            State::AfterBackslash { depth } => State::InString { depth },
        };
        self.text.push(byte);
        Ok(())
    }

    /// A brace that starts a line where no value is due must be the next object's.
    fn is_where_next_object_starts(&self) -> bool {
        let is_value_due = matches!(self.text.trim_ascii_end().last(), Some(b'[' | b':'));
        self.text.ends_with(b"\n") && !is_value_due
    }
}

fn not_an_object(line: u64, first_byte: u8) -> Error {
    match advice::remark_kind(&[first_byte]) {
        Some(what) => error_on_line(
            line,
            format!("this is {what}, and JSON has none; remove it"),
        ),
        None => error_on_line(line, "expected a JSON object"),
    }
}

fn may_separate_objects(byte: u8) -> bool {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    const DOS_END_OF_FILE: u8 = 0x1a;
    const RECORD_SEPARATOR: u8 = 0x1e;
    match byte {
        b' ' | b'\t' | b'\r' | b'\n' => true,
        // The punctuation of an array that holds the objects.
        b'[' | b',' | b']' => true,
        DOS_END_OF_FILE | RECORD_SEPARATOR => true,
        _ => BYTE_ORDER_MARK.contains(&byte),
    }
}
