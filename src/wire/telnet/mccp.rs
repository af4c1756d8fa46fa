//! MCCP: a zlib stream inside the Telnet stream.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::token::{OpaqueContent, Token, TokenKind};
use crate::base::Side;

const CHUNK_BYTES: usize = 32 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inflated {
    /// There may be more to come from the same input.
    More,
    NeedsInput,
    /// What is left of the input is plain Telnet again.
    Ended,
    Corrupt,
}

pub struct Inflater {
    zlib: Decompress,
}

impl Inflater {
    /// Roughly what zlib's window and tables take.
    pub const FOOTPRINT: usize = 48 * 1024;

    pub fn new() -> Inflater {
        let has_zlib_header = true;
        Inflater {
            zlib: Decompress::new(has_zlib_header),
        }
    }

    /// Replaces `out` with the next inflated bytes, and takes what it used from `input`.
    pub fn inflate(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> Inflated {
        out.clear();
        out.reserve(CHUNK_BYTES);
        let before = self.zlib.total_in();
        let status = self.zlib.decompress_vec(input, out, FlushDecompress::Sync);
        let used = (self.zlib.total_in() - before) as usize;
        let Ok(status) = status else {
            return Inflated::Corrupt;
        };
        *input = &input[used..];
        if status == Status::StreamEnd {
            return Inflated::Ended;
        }
        let is_output_full = out.len() == out.capacity();
        let is_stuck = used == 0 && out.is_empty();
        if is_output_full {
            Inflated::More
        } else if input.is_empty() {
            Inflated::NeedsInput
        } else if is_stuck {
            Inflated::Corrupt
        } else {
            Inflated::More
        }
    }
}

/// Turns one direction's tokens, whose raw bytes are inflated, back into a stream that a peer can
/// read.
#[derive(Default)]
pub struct Recompressor {
    /// `None` until compression starts.
    stream: Option<Box<ZlibStream>>,
}

struct ZlibStream {
    encoder: ZlibEncoder<Vec<u8>>,
    /// Whether anything has been written since the last flush.
    needs_flush: bool,
}

impl Recompressor {
    pub fn add(&mut self, token: &Token<'_>, from: Side, out: &mut Vec<u8>) {
        if token.kind == TokenKind::Opaque(OpaqueContent::Compressed) {
            self.flush(out);
            out.extend_from_slice(token.raw);
            // Whatever can be read after this was sent plain.
            self.stream = None;
            return;
        }
        self.compress(token.raw, out);
        self.follow(token.kind, from);
    }

    /// Until compression starts, the bytes go to `out` as they are.
    pub fn compress(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        let Some(stream) = &mut self.stream else {
            out.extend_from_slice(bytes);
            return;
        };
        stream.encoder.write_all(bytes).expect("writing to memory");
        stream.needs_flush = true;
    }

    /// Starts compression if this is the token that does.
    pub fn follow(&mut self, kind: TokenKind, from: Side) {
        let TokenKind::Subnegotiation(option, ending) = kind else {
            return;
        };
        let starts_compression = option.compresses(from) && ending.has_se();
        if starts_compression && self.stream.is_none() {
            self.stream = Some(Box::new(ZlibStream {
                encoder: ZlibEncoder::new(Vec::new(), Compression::default()),
                needs_flush: false,
            }));
        }
    }

    /// Ends the zlib stream, if one has begun. What follows is plain.
    pub fn end(&mut self, out: &mut Vec<u8>) {
        if let Some(stream) = self.stream.take() {
            out.extend(stream.encoder.finish().expect("writing to memory"));
        }
    }

    /// Call before `out` is sent.
    pub fn flush(&mut self, out: &mut Vec<u8>) {
        if let Some(stream) = &mut self.stream
            && stream.needs_flush
        {
            stream.encoder.flush().expect("writing to memory");
            out.append(stream.encoder.get_mut());
            stream.needs_flush = false;
        }
    }
}
