//! MCCP: a zlib stream inside the Telnet stream.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::{Content, Kind, TelnetOption, Token};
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

pub struct Inflater(Decompress);

impl Inflater {
    /// Roughly what zlib's window and tables take.
    pub const FOOTPRINT: usize = 48 * 1024;

    pub fn new() -> Inflater {
        Inflater(Decompress::new(true))
    }

    /// Replaces `out` with the next inflated bytes, and takes what it used from `input`.
    pub fn inflate(&mut self, input: &mut &[u8], out: &mut Vec<u8>) -> Inflated {
        out.clear();
        out.reserve(CHUNK_BYTES);
        let before = self.0.total_in();
        let status = self.0.decompress_vec(input, out, FlushDecompress::Sync);
        let used = (self.0.total_in() - before) as usize;
        let Ok(status) = status else {
            return Inflated::Corrupt;
        };
        *input = &input[used..];
        match status {
            Status::StreamEnd => Inflated::Ended,
            _ if out.len() == out.capacity() => Inflated::More,
            _ if input.is_empty() => Inflated::NeedsInput,
            _ if used == 0 && out.is_empty() => Inflated::Corrupt,
            _ => Inflated::More,
        }
    }
}

/// Turns one direction's tokens, whose raw bytes are inflated, back into a stream that a peer can read.
#[derive(Default)]
pub struct Recompressor {
    encoder: Option<Box<ZlibEncoder<Vec<u8>>>>,
    is_dirty: bool,
}

impl Recompressor {
    pub fn add(&mut self, token: &Token<'_>, from: Side, out: &mut Vec<u8>) {
        if token.kind == Kind::Opaque(Content::Compressed) {
            self.flush(out);
            return out.extend_from_slice(token.raw);
        }
        self.compress(token.raw, out);
        self.follow(token.kind, from);
    }

    /// Until compression starts, the bytes go to `out` as they are.
    pub fn compress(&mut self, bytes: &[u8], out: &mut Vec<u8>) {
        let Some(encoder) = &mut self.encoder else {
            return out.extend_from_slice(bytes);
        };
        encoder.write_all(bytes).expect("writing to memory");
        self.is_dirty = true;
    }

    /// Starts compression if this is the token that does.
    pub fn follow(&mut self, kind: Kind, from: Side) {
        if matches!(kind, Kind::Subnegotiation(option, ending) if option == TelnetOption::compression_by(from) && ending.has_se())
        {
            self.encoder.get_or_insert_with(|| {
                Box::new(ZlibEncoder::new(Vec::new(), Compression::default()))
            });
        }
    }

    /// Call before `out` is sent.
    pub fn flush(&mut self, out: &mut Vec<u8>) {
        if let (Some(encoder), true) = (&mut self.encoder, std::mem::take(&mut self.is_dirty)) {
            encoder.flush().expect("writing to memory");
            out.append(encoder.get_mut());
        }
    }
}
