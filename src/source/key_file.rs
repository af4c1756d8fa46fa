//! The file of TLS secrets that the user names. Its text never reaches a message.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek};
use std::path::Path;
use std::sync::Arc;

use super::problem::Problem;
use crate::capture::text::{self, Utf8Reader};
use crate::capture::{Error, Format, Input, PacketReader, ReadStep};
use crate::net::{KeyLog, LineKind};

/// A line of a key log has under 200 characters.
const LONGEST_LINE: usize = 4096;
/// Before the first secret. More of them are another kind of file.
const MOST_OTHER_LINES: usize = 1000;

/// A key log that may still be written to.
pub struct KeyFile {
    file: Arc<File>,
    reader: BufReader<Utf8Reader<Growing>>,
    /// Whether `reader` has given any.
    has_text: bool,
    /// A line whose end has not been written yet.
    line: Vec<u8>,
}

impl KeyFile {
    /// Reads all that the file has so far. It may also be a pcapng with secrets in it, and then
    /// there is no more to read.
    pub fn open(path: &Path, keys: &mut KeyLog) -> Result<Option<KeyFile>, Problem> {
        KeyFile::read(path, keys).map_err(|error| Problem {
            name: path.display().to_string(),
            error,
        })
    }

    fn read(path: &Path, keys: &mut KeyLog) -> Result<Option<KeyFile>, Error> {
        keys.is_given = true;
        let file = Arc::new(File::open(path)?);
        let mut reader = BufReader::new(Arc::clone(&file));
        let head = reader.fill_buf()?;
        if Format::of(head) == Some(Format::Pcapng) {
            read_capture(path, keys)?;
            return Ok(None);
        }
        if head.starts_with(b"-----BEGIN") {
            return Err(not_a_key_log("holds a certificate or a private key"));
        }
        if text::lacks_byte_order_mark(head) {
            return Err(Error::Unreadable(text::LACKS_BYTE_ORDER_MARK.into()));
        }
        let mut file = KeyFile {
            file,
            reader: text_of(reader),
            has_text: false,
            line: Vec::new(),
        };
        let mut has_secret = false;
        let mut malformed_lines = 0;
        while let Some(kind) = file.read_line(keys)? {
            has_secret |= kind == LineKind::Secret;
            malformed_lines += usize::from(kind == LineKind::Malformed);
            if !has_secret && malformed_lines > MOST_OTHER_LINES {
                break;
            }
        }
        // The last line may lack its end. If it is only half written, it is read again.
        let last = keys.add_line(&file.line);
        if !has_secret
            && last != LineKind::Secret
            && (malformed_lines > 0 || last == LineKind::Malformed)
        {
            return Err(not_a_key_log("has no TLS secret in it"));
        }
        Ok(Some(file))
    }

    /// Adds what has been written since. A file that fails gives no more, and its keys are missed.
    pub fn read_new(&mut self, keys: &mut KeyLog) {
        // The decoder looks for a byte-order mark only once, and there may have been none yet.
        if !self.has_text && self.file.rewind().is_ok() {
            self.reader = text_of(BufReader::new(Arc::clone(&self.file)));
        }
        while let Ok(Some(_)) = self.read_line(keys) {}
    }

    fn read_line(&mut self, keys: &mut KeyLog) -> Result<Option<LineKind>, Error> {
        for byte in self.reader.by_ref().bytes() {
            let byte = match byte {
                Err(error) if error.kind() == ErrorKind::WouldBlock => break,
                result => result?,
            };
            self.has_text = true;
            if KeyLog::is_line_end(byte) {
                return Ok(Some(keys.add_line(&std::mem::take(&mut self.line))));
            }
            self.line.push(byte);
            if self.line.len() == LONGEST_LINE {
                self.line.clear();
                return Ok(Some(LineKind::Malformed));
            }
        }
        Ok(None)
    }
}

/// Fails with `WouldBlock` where the file ends for now, since the decoder takes an end as final.
struct Growing(BufReader<Arc<File>>);

impl Read for Growing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 => Err(ErrorKind::WouldBlock.into()),
            length => Ok(length),
        }
    }
}

fn text_of(file: BufReader<Arc<File>>) -> BufReader<Utf8Reader<Growing>> {
    BufReader::new(text::decoded(Growing(file)))
}

fn read_capture(path: &Path, keys: &mut KeyLog) -> Result<(), Error> {
    let mut reader = PacketReader::pcapng(Input::open(path, Arc::default())?);
    loop {
        let step = reader.advance();
        if let Some(lines) = reader.take_key_log() {
            keys.add_lines(&lines);
        }
        match step {
            Ok(ReadStep::End) | Err(Error::CutShort { .. }) => return Ok(()),
            Ok(ReadStep::Record | ReadStep::Waiting) => {}
            Err(error) => return Err(error),
        }
    }
}

fn not_a_key_log(what: &str) -> Error {
    Error::Unreadable(format!(
        "{what}; --keylog takes the log that a client or a server writes to SSLKEYLOGFILE"
    ))
}

#[cfg(test)]
#[test]
fn a_log_may_grow_by_any_number_of_bytes() {
    use std::io::Write;

    let random = [0xab; 32];
    // The headers of a record and of a ClientHello, and a version (RFC 5246, section 7.4.1.2).
    let hello = [&[22, 3, 3, 0, 45, 1, 0, 0, 41, 3, 3], &random[..]].concat();
    let line = format!("CLIENT_RANDOM {} {}\r\n", "ab".repeat(32), "cd".repeat(48));
    let marked = format!("\u{feff}{line}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [line.into_bytes(), marked.into_bytes(), utf16] {
        let mut log = tempfile::NamedTempFile::new().unwrap();
        let mut keys = KeyLog::default();
        let mut file = KeyFile::read(log.path(), &mut keys).unwrap().unwrap();
        assert!(!keys.may_open(&hello));
        for byte in saved {
            log.write_all(&[byte]).unwrap();
            file.read_new(&mut keys);
        }
        assert!(keys.may_open(&hello));
    }
}
