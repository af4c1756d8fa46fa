//! Text files as editors save them: traces, dumps, key logs, rules and PEM.

use std::io::{self, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::error::Error;

pub type Utf8Reader<R> = DecodeReaderBytes<R, Vec<u8>>;

/// What to say of a file for which `lacks_byte_order_mark` holds.
pub const LACKS_BYTE_ORDER_MARK: &str = "is UTF-16 without a byte-order mark; save it as UTF-8";

/// Drops a byte-order mark, and turns what follows into UTF-8 if the mark is that of UTF-16. All
/// other bytes pass as they are, so binary files may be read through it too.
pub fn decoded<R: Read>(reader: R) -> Utf8Reader<R> {
    DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(reader)
}

/// All that `decoded` gives.
pub fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decoded(reader).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Refuses what is not text in UTF-8. `bytes` begin on the line `first_line` of their file.
pub fn checked(bytes: &[u8], first_line: u64) -> Result<&str, Error> {
    let (offset, cause) = match (memchr::memchr(0, bytes), str::from_utf8(bytes)) {
        (None, Ok(text)) => return Ok(text),
        (Some(offset), _) => (offset, "has a NUL, as UTF-16 without a byte-order mark has"),
        (None, Err(error)) => (error.valid_up_to(), "is not UTF-8"),
    };
    let line = first_line + memchr::memchr_iter(b'\n', &bytes[..offset]).count() as u64;
    Err(Error::Unreadable(format!(
        "line {line}: the text {cause}; save the file as UTF-8"
    )))
}

/// Whether it begins as ASCII does in UTF-16. This only explains why a file could not be read.
pub fn lacks_byte_order_mark(head: &[u8]) -> bool {
    const CHARACTERS: usize = 8;
    let (units, _) = head.as_chunks::<2>();
    let is_ascii = |unit: &[u8; 2]| matches!(unit, [0, b'\t'..=b'~'] | [b'\t'..=b'~', 0]);
    units.len() >= CHARACTERS && units[..CHARACTERS].iter().all(is_ascii)
}
