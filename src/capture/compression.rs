//! gzip, zstd and lz4, told by content.
//!
//! A stream that stops early ends in `UnexpectedEof`, after all that it held.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

type ByteReader = Box<dyn Read + Send>;

#[derive(Clone, Copy)]
pub enum Compression {
    Gzip,
    Zstd,
    Lz4,
}

impl Compression {
    pub const MAGIC_BYTES: u64 = 4;

    pub fn of(magic: &[u8]) -> Option<Compression> {
        match magic {
            [0x1f, 0x8b, ..] => Some(Compression::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd] => Some(Compression::Zstd),
            // A skippable frame, with which pzstd begins.
            [0x50..=0x5f, 0x2a, 0x4d, 0x18] => Some(Compression::Zstd),
            [0x04, 0x22, 0x4d, 0x18] => Some(Compression::Lz4),
            // The legacy frame format.
            [0x02, 0x21, 0x4c, 0x18] => Some(Compression::Lz4),
            _ => None,
        }
    }
}

pub fn decompressed(mut reader: ByteReader) -> io::Result<ByteReader> {
    let mut magic = Vec::new();
    reader
        .by_ref()
        .take(Compression::MAGIC_BYTES)
        .read_to_end(&mut magic)?;
    let compression = Compression::of(&magic);
    let whole: ByteReader = Box::new(Cursor::new(magic).chain(reader));
    Ok(match compression {
        Some(Compression::Gzip) => Box::new(flate2::read::MultiGzDecoder::new(whole)),
        Some(Compression::Zstd) => Box::new(Zstd {
            source: BufReader::new(whole),
            frame: FrameDecoder::new(),
            failure: None,
        }),
        Some(Compression::Lz4) => Box::new(Lz4 {
            decoder: lz4_flex::frame::FrameDecoder::new(BufReader::new(whole)),
        }),
        None => whole,
    })
}

struct Lz4 {
    decoder: lz4_flex::frame::FrameDecoder<BufReader<ByteReader>>,
}

impl Read for Lz4 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            // The decoder reports the end of each frame as the end of the file.
            let length = self.decoder.read(buffer)?;
            if length > 0 || is_at_end(self.decoder.get_mut())? {
                return Ok(length);
            }
        }
    }
}

struct Zstd {
    source: BufReader<ByteReader>,
    frame: FrameDecoder,
    /// Reported once the bytes before it have been read.
    failure: Option<io::Error>,
}

impl Zstd {
    /// Decodes the frame's next block, or starts the next frame.
    fn decode_more(&mut self) -> Result<(), FrameDecoderError> {
        if !self.frame.is_finished() {
            self.frame
                .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))?;
            return Ok(());
        }
        match self.frame.reset(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut skipped = self.source.by_ref().take(length.into());
                self.failure = io::copy(&mut skipped, &mut io::sink()).err();
                Ok(())
            }
            result => result,
        }
    }

    fn has_wrong_checksum(&self) -> bool {
        let stated = self.frame.get_checksum_from_data();
        stated.is_some() && stated != self.frame.get_calculated_checksum()
    }

    /// The decoder keeps a window of output to itself until its frame ends, so end the frame for
    /// it.
    fn release_window(&mut self) {
        const EMPTY_LAST_BLOCK_AND_CHECKSUM: [u8; 7] = [1, 0, 0, 0, 0, 0, 0];
        if !self.frame.is_finished() {
            let _ = self.frame.decode_blocks(
                &EMPTY_LAST_BLOCK_AND_CHECKSUM[..],
                BlockDecodingStrategy::All,
            );
        }
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.frame.read(buffer)?;
            if length > 0 {
                return Ok(length);
            }
            if let Some(failure) = self.failure.take() {
                return Err(failure);
            }
            if self.frame.is_finished() {
                if self.has_wrong_checksum() {
                    return Err(io::Error::new(
                        ErrorKind::InvalidData,
                        "wrong zstd checksum",
                    ));
                }
                if is_at_end(&mut self.source)? {
                    return Ok(0);
                }
            }
            if let Err(error) = self.decode_more() {
                let kind = if is_at_end(&mut self.source)? {
                    ErrorKind::UnexpectedEof
                } else {
                    ErrorKind::InvalidData
                };
                self.failure = Some(io::Error::new(kind, error.to_string()));
                self.release_window();
            }
        }
    }
}

fn is_at_end(source: &mut impl BufRead) -> io::Result<bool> {
    Ok(source.fill_buf()?.is_empty())
}
