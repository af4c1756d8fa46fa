//! Finds the objects of a trace however it was saved: as lines, pretty-printed or as an array.

use std::fmt;

use crate::base::limits;
use crate::capture::{Error, Fill, Input, advice};

pub fn error_on_line(line: u64, cause: impl fmt::Display) -> Error {
    Error::Unreadable(format!("line {line}: {cause}"))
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
    state: State,
    /// The line that the next byte is on.
    line: u64,
    text: Vec<u8>,
    first_line: u64,
}

impl Objects {
    pub fn new(input: Input) -> Objects {
        Objects {
            input,
            state: State::BetweenObjects,
            line: 1,
            text: Vec::new(),
            first_line: 1,
        }
    }

    /// The object that `advance` found.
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
            match self.input.need(1)? {
                Fill::Ready => {}
                Fill::Waiting => return Ok(Fill::Waiting),
                Fill::End => {
                    self.check_end()?;
                    return Ok(Fill::End);
                }
            }
            self.take_bytes()?;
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
        self.take(bytes[0])?;
        self.input.consume(1);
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
                    return Err(not_an_object(line, self.input.bytes()));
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

fn not_an_object(line: u64, rest: &[u8]) -> Error {
    match advice::remark_kind(rest) {
        Some(what) => error_on_line(
            line,
            format!("this is {what}, and JSON has none; remove it"),
        ),
        None => error_on_line(line, "expected a JSON object"),
    }
}

fn may_separate_objects(byte: u8) -> bool {
    const DOS_END_OF_FILE: u8 = 0x1a;
    const RECORD_SEPARATOR: u8 = 0x1e;
    match byte {
        b' ' | b'\t' | b'\r' | b'\n' => true,
        // The punctuation of an array that holds the objects.
        b'[' | b',' | b']' => true,
        DOS_END_OF_FILE | RECORD_SEPARATOR => true,
        _ => false,
    }
}
