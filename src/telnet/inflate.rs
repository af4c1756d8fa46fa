//! MCCP: a zlib stream inside the Telnet stream.

use flate2::{Decompress, FlushDecompress, Status};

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
        let Ok(status) = status else { return Inflated::Corrupt };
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
