//! A window onto a file or a pipe, decompressed and turned into UTF-8 if need be.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

use super::compression::decompressed;
use super::{Error, text};
use crate::base::paths::is_standard_stream;

/// Small enough to stay in the processor's cache between the kernel's copy and our parsing.
const READ_BYTES: usize = 128 * 1024;
/// How many reads a pipe's thread may be ahead.
const PIPE_CHUNKS: usize = 8;
const PIPE_TIMEOUT: Duration = Duration::from_millis(50);

/// The result of asking an input for more bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Ready,
    /// A pipe has nothing yet; ask again.
    Waiting,
    End,
}

/// Returns from the caller unless the input holds `$length` bytes.
macro_rules! need {
    ($input:expr, $length:expr) => {
        match $input.need($length)? {
            Fill::Ready => {}
            other => return Ok(other),
        }
    };
}
pub(super) use need;

enum ByteSource {
    File(Box<dyn Read + Send>),
    Pipe(Pipe),
    /// A file that has been read as far as it can be, and closed. With the error that stopped it.
    Drained(Option<io::Error>),
}

pub struct Input {
    source: ByteSource,
    buffer: Vec<u8>,
    /// The window is `buffer[start..end]`.
    start: usize,
    end: usize,
    /// Of `start`, in the decompressed input.
    offset: u64,
    /// Bytes to drop before any more are shown.
    skipping: u64,
    /// Whether compressed data stopped before its proper end.
    cut_short: bool,
}

impl Input {
    /// Opens `path`, or standard input for `-`. Adds the bytes read from a file to `progress`.
    pub fn open(path: &Path, progress: Arc<AtomicU64>) -> Result<Input, Error> {
        if is_standard_stream(path) {
            return Ok(Input::from_pipe(Box::new(io::stdin())));
        }
        let file = File::open(path)?;
        let file_type = file.metadata()?.file_type();
        if file_type.is_dir() {
            Err(Error::Unreadable(
                "is a directory; name the files in it".into(),
            ))
        } else if file_type.is_file() {
            Input::from_reader(Box::new(CountedFile { file, progress }))
        } else {
            Ok(Input::from_pipe(Box::new(file)))
        }
    }

    /// A small file is read whole, and then takes no descriptor and no more memory than its bytes.
    pub fn from_reader(reader: Box<dyn Read + Send>) -> Result<Input, Error> {
        let mut reader = text::decoded(decompressed(reader)?);
        let mut head = Vec::new();
        let source = match reader
            .by_ref()
            .take(READ_BYTES as u64)
            .read_to_end(&mut head)
        {
            Ok(READ_BYTES) => ByteSource::File(Box::new(reader)),
            result => {
                drop(reader);
                ByteSource::Drained(result.err())
            }
        };
        Ok(Input {
            end: head.len(),
            // A copy has no spare room. Shrinking in place would leave the heap full of holes.
            buffer: head.clone(),
            ..Input::new(source)
        })
    }

    pub fn from_pipe(pipe: Box<dyn Read + Send>) -> Input {
        Input::new(ByteSource::Pipe(Pipe::spawn(pipe)))
    }

    fn new(source: ByteSource) -> Input {
        Input {
            source,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            offset: 0,
            skipping: 0,
            cut_short: false,
        }
    }

    pub fn is_pipe(&self) -> bool {
        matches!(self.source, ByteSource::Pipe(_))
    }

    /// `None` unless all of the input is in memory.
    pub fn whole_length(&self) -> Option<usize> {
        matches!(self.source, ByteSource::Drained(_)).then_some(self.buffer.len())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Drops `length` bytes, even if they have not been read yet.
    pub fn consume(&mut self, length: usize) {
        let present = length.min(self.end - self.start);
        self.start += present;
        self.offset += present as u64;
        self.skipping += (length - present) as u64;
    }

    /// Reads until at least `length` bytes are in the window.
    #[inline(always)]
    pub fn need(&mut self, length: usize) -> Result<Fill, Error> {
        while self.end - self.start < length {
            match self.read_more()? {
                Fill::Ready => {}
                other => return Ok(other),
            }
        }
        Ok(Fill::Ready)
    }

    /// Call at the end of the input: it is an error to have stopped inside a record.
    pub fn finish(&self) -> Result<(), Error> {
        if self.cut_short || self.start < self.end || self.skipping > 0 {
            return Err(Error::CutShort {
                offset: self.offset,
            });
        }
        Ok(())
    }

    pub fn damaged(&self, cause: impl Into<String>) -> Error {
        Error::Damaged {
            offset: self.offset,
            cause: cause.into(),
        }
    }

    #[inline(never)]
    fn read_more(&mut self) -> Result<Fill, Error> {
        if self.cut_short {
            return Ok(Fill::End);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        }
        if self.whole_length().is_none() && self.buffer.len() < self.end + READ_BYTES {
            self.buffer.resize(self.end + READ_BYTES, 0);
        }
        let free = self.end..self.end + READ_BYTES;
        let read = match &mut self.source {
            ByteSource::File(reader) => read_some(reader, &mut self.buffer[free]),
            ByteSource::Pipe(pipe) => match pipe.try_read(&mut self.buffer[free]) {
                Some(read) => read,
                None => return Ok(Fill::Waiting),
            },
            ByteSource::Drained(error) => error.take().map_or(Ok(0), Err),
        };
        match read {
            Ok(0) => Ok(Fill::End),
            Ok(length) => {
                self.end += length;
                let to_skip = std::mem::take(&mut self.skipping);
                self.consume(to_skip as usize);
                Ok(Fill::Ready)
            }
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                self.cut_short = true;
                Ok(Fill::End)
            }
            Err(error) if error.raw_os_error().is_some() => Err(error.into()),
            Err(error) => Err(Error::Damaged {
                offset: self.offset + self.end as u64,
                cause: format!("cannot decompress further ({error})"),
            }),
        }
    }
}

/// Read by a thread, so that a silent pipe holds up neither output nor signals.
struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    /// Zero after each chunk, so that output is flushed as soon as the pipe is empty.
    timeout: Duration,
}

impl Pipe {
    fn spawn(pipe: Box<dyn Read + Send>) -> Pipe {
        let (sender, chunks) = mpsc::sync_channel(PIPE_CHUNKS);
        std::thread::spawn(move || {
            if let Err(error) = send_chunks(pipe, &sender) {
                let _ = sender.send(Err(error));
            }
        });
        Pipe {
            chunks,
            timeout: Duration::ZERO,
        }
    }

    /// `None` if nothing has come yet. `buffer` must have room for `READ_BYTES`.
    fn try_read(&mut self, buffer: &mut [u8]) -> Option<io::Result<usize>> {
        match self.chunks.recv_timeout(self.timeout) {
            Ok(chunk) => {
                self.timeout = Duration::ZERO;
                match chunk {
                    Ok(bytes) => {
                        buffer[..bytes.len()].copy_from_slice(&bytes);
                        Some(Ok(bytes.len()))
                    }
                    Err(error) => Some(Err(error)),
                }
            }
            Err(RecvTimeoutError::Timeout) => {
                self.timeout = PIPE_TIMEOUT;
                None
            }
            Err(RecvTimeoutError::Disconnected) => Some(Ok(0)),
        }
    }
}

/// Goes on until the pipe ends, or nobody receives any more.
fn send_chunks(
    pipe: Box<dyn Read + Send>,
    sender: &SyncSender<io::Result<Vec<u8>>>,
) -> io::Result<()> {
    let mut reader = text::decoded(decompressed(pipe)?);
    let mut buffer = vec![0; READ_BYTES];
    loop {
        let length = read_some(&mut reader, &mut buffer)?;
        if length == 0 || sender.send(Ok(buffer[..length].to_vec())).is_err() {
            return Ok(());
        }
    }
}

/// One read, repeated if a signal interrupts it.
fn read_some(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A file that adds the bytes read from it to `progress`.
struct CountedFile {
    file: File,
    progress: Arc<AtomicU64>,
}

impl Read for CountedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.progress.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
