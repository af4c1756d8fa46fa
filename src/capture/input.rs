//! A window onto a file or a pipe, decompressed if need be.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::Error;
use super::compression::decompressed;

/// Small enough to stay in the processor's cache between the kernel's copy and our parsing.
const READ_BYTES: usize = 128 * 1024;
const PIPE_PATIENCE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Ready,
    Waiting,
    End,
}

enum Feed {
    File(Box<dyn Read + Send>),
    /// Read by a thread, so that a silent pipe holds up neither output nor signals.
    Pipe {
        chunks: Receiver<io::Result<Vec<u8>>>,
        patience: Duration,
    },
}

pub struct Input {
    feed: Feed,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Of `start`, in the decompressed input.
    offset: u64,
    /// Bytes to drop before any more are shown.
    skipping: u64,
    cut_short: bool,
}

impl Input {
    /// Opens `path`, or standard input for `-`. Adds the bytes read from a file to `progress`.
    pub fn open(path: &Path, progress: Arc<AtomicU64>) -> Result<Input, Error> {
        if path == Path::new("-") {
            return Ok(Input::from_pipe(Box::new(io::stdin())));
        }
        let file = File::open(path)?;
        match file.metadata()?.file_type() {
            kind if kind.is_dir() => Err(Error::Unreadable(
                "is a directory; name the files in it".into(),
            )),
            kind if kind.is_file() => Input::from_reader(Box::new(Counted { file, progress })),
            _ => Ok(Input::from_pipe(Box::new(file))),
        }
    }

    pub fn from_reader(reader: Box<dyn Read + Send>) -> Result<Input, Error> {
        Ok(Input::new(Feed::File(decompressed(reader)?)))
    }

    fn from_pipe(pipe: Box<dyn Read + Send>) -> Input {
        let (sender, chunks) = mpsc::sync_channel(8);
        std::thread::spawn(move || {
            let pump = || -> io::Result<()> {
                let mut reader = decompressed(pipe)?;
                let mut buffer = vec![0; READ_BYTES];
                loop {
                    let length = read_some(&mut reader, &mut buffer)?;
                    if length == 0 || sender.send(Ok(buffer[..length].to_vec())).is_err() {
                        return Ok(());
                    }
                }
            };
            if let Err(error) = pump() {
                let _ = sender.send(Err(error));
            }
        });
        Input::new(Feed::Pipe {
            chunks,
            patience: Duration::ZERO,
        })
    }

    fn new(feed: Feed) -> Input {
        Input {
            feed,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            offset: 0,
            skipping: 0,
            cut_short: false,
        }
    }

    pub fn is_pipe(&self) -> bool {
        matches!(self.feed, Feed::Pipe { .. })
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Drops `length` bytes, even if they have not been read yet.
    #[inline(always)]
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
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + READ_BYTES {
            self.buffer.resize(self.end + READ_BYTES, 0);
        }
        let free = &mut self.buffer[self.end..self.end + READ_BYTES];
        let read = match &mut self.feed {
            Feed::File(reader) => read_some(reader, free),
            Feed::Pipe { chunks, patience } => match chunks.recv_timeout(*patience) {
                Ok(chunk) => {
                    // The first wait is reported at once, so that output is flushed as soon as the pipe runs dry.
                    *patience = Duration::ZERO;
                    chunk
                        .inspect(|chunk| free[..chunk.len()].copy_from_slice(chunk))
                        .map(|chunk| chunk.len())
                }
                Err(RecvTimeoutError::Timeout) => {
                    *patience = PIPE_PATIENCE;
                    return Ok(Fill::Waiting);
                }
                Err(RecvTimeoutError::Disconnected) => Ok(0),
            },
        };
        match read {
            Ok(0) => Ok(Fill::End),
            Ok(length) => {
                self.end += length;
                let owed = std::mem::take(&mut self.skipping);
                self.consume(owed as usize);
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

fn read_some(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

struct Counted {
    file: File,
    progress: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.progress.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
