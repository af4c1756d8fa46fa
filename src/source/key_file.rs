//! The file of TLS secrets that the user names. Its text never reaches a message.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use super::problem::Problem;
use crate::capture::{Error, Format, Input, PacketReader, Step};
use crate::net::{KeyLog, LineKind};

/// A line of a key log has under 200 characters, or twice the bytes in UTF-16.
const LONGEST_LINE: usize = 4096;
/// Before the first secret. More of them are another kind of file.
const MOST_OTHER_LINES: usize = 1000;

/// A key log that may still be written to.
pub struct KeyFile {
    reader: BufReader<File>,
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
        let mut reader = BufReader::new(File::open(path)?);
        let head = reader.fill_buf()?;
        if Format::of(head) == Some(Format::Pcapng) {
            read_capture(path, keys)?;
            return Ok(None);
        }
        if head.starts_with(b"-----BEGIN") {
            return Err(not_a_key_log("holds a certificate or a private key"));
        }
        let mut file = KeyFile {
            reader,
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
        while let Ok(Some(_)) = self.read_line(keys) {}
    }

    fn read_line(&mut self, keys: &mut KeyLog) -> Result<Option<LineKind>, Error> {
        for byte in self.reader.by_ref().bytes() {
            let byte = byte?;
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

fn read_capture(path: &Path, keys: &mut KeyLog) -> Result<(), Error> {
    let mut reader = PacketReader::pcapng(Input::open(path, Arc::default())?);
    loop {
        let step = reader.advance();
        if let Some(lines) = reader.take_key_log() {
            keys.add_lines(&lines);
        }
        match step {
            Ok(Step::End) | Err(Error::CutShort { .. }) => return Ok(()),
            Ok(Step::Record | Step::Waiting) => {}
            Err(error) => return Err(error),
        }
    }
}

fn not_a_key_log(what: &str) -> Error {
    Error::Unreadable(format!(
        "{what}; --keylog takes the log that a client or a server writes to SSLKEYLOGFILE"
    ))
}
