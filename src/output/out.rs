//! A buffer in front of a writer. It keeps the first error, so that sinks need not return one for
//! each event.

use std::fmt::Display;
use std::io::{self, IoSlice, Write};

use crate::sink::PrintedText;

/// The buffer is full at this length. The record that fills it may go beyond.
const FULL_BYTES: usize = 64 * 1024;

pub struct Out {
    pub buffer: Vec<u8>,
    pub has_color: bool,
    writer: Box<dyn Write>,
    error: Option<io::Error>,
    has_sent: bool,
}

impl Out {
    pub fn new(writer: impl Write + 'static, has_color: bool) -> Out {
        Out {
            buffer: Vec::with_capacity(2 * FULL_BYTES),
            has_color,
            writer: Box::new(writer),
            error: None,
            has_sent: false,
        }
    }

    pub fn line(&mut self, text: impl Display) {
        let _ = writeln!(self.buffer, "{text}");
        self.send_if_full();
    }

    /// Takes whole records.
    pub fn put(&mut self, text: &[u8]) {
        self.buffer.extend_from_slice(text);
        self.send_if_full();
    }

    pub fn put_texts(&mut self, texts: &[PrintedText<'_>]) {
        let length: usize = texts.iter().map(|text| text.bytes.len()).sum();
        if length < FULL_BYTES {
            for text in texts {
                self.put(text.bytes);
            }
            return;
        }
        self.send();
        if self.error.is_none() {
            self.has_sent = true;
            self.error = self.write_texts(texts).err();
        }
    }

    /// Takes results that each start with a blank line, and drops that of the very first.
    pub fn put_separated(&mut self, texts: &[PrintedText<'_>]) {
        match texts {
            [first, rest @ ..] if self.is_unused() => {
                self.put(first.bytes.strip_prefix(b"\n").unwrap_or(first.bytes));
                self.put_texts(rest);
            }
            _ => self.put_texts(texts),
        }
    }

    fn write_texts(&mut self, texts: &[PrintedText<'_>]) -> io::Result<()> {
        let mut slices: Vec<_> = texts.iter().map(|text| IoSlice::new(text.bytes)).collect();
        let mut rest = slices.as_mut_slice();
        while !rest.is_empty() {
            match self.writer.write_vectored(rest) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(length) => IoSlice::advance_slices(&mut rest, length),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.writer.flush()
    }

    /// Call after each whole record.
    pub fn send_if_full(&mut self) {
        if self.buffer.len() >= FULL_BYTES {
            self.send();
        }
    }

    /// Writes all that has been buffered. After an error, it is dropped.
    pub fn send(&mut self) {
        if self.error.is_none() && !self.buffer.is_empty() {
            self.has_sent = true;
            self.error = self.write_buffer().err();
        }
        self.buffer.clear();
    }

    fn write_buffer(&mut self) -> io::Result<()> {
        self.writer.write_all(&self.buffer)?;
        self.writer.flush()
    }

    pub fn is_unused(&self) -> bool {
        !self.has_sent && self.buffer.is_empty()
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Writes the rest, and returns the first error.
    pub fn finish(&mut self) -> io::Result<()> {
        self.send();
        match self.error.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send();
        Ok(())
    }
}
