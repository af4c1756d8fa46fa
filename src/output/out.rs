//! A buffer in front of a writer. It keeps the first error, so that sinks need not return one for each event.

use std::io::{self, Write};

const SPILL_BYTES: usize = 64 * 1024;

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
            buffer: Vec::with_capacity(2 * SPILL_BYTES),
            has_color,
            writer: Box::new(writer),
            error: None,
            has_sent: false,
        }
    }

    /// Call after each whole record.
    #[inline]
    pub fn spill(&mut self) {
        if self.buffer.len() >= SPILL_BYTES {
            self.send();
        }
    }

    /// Writes all that has been buffered.
    pub fn send(&mut self) {
        if self.error.is_none() && !self.buffer.is_empty() {
            self.has_sent = true;
            self.error = self
                .writer
                .write_all(&self.buffer)
                .and_then(|()| self.writer.flush())
                .err();
        }
        self.buffer.clear();
    }

    pub fn is_unused(&self) -> bool {
        !self.has_sent && self.buffer.is_empty()
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.send();
        self.error.take().map_or(Ok(()), Err)
    }

    pub fn line(&mut self, text: impl std::fmt::Display) {
        let _ = writeln!(self.buffer, "{text}");
        self.spill();
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        self.spill();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send();
        Ok(())
    }
}
