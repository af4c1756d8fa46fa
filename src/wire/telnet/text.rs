//! Cuts data into runs that are each in one encoding, and that hold whole characters.

use crate::base::encoding::Encoding;

/// Leading bytes of some data that are all in one encoding.
#[derive(Clone, Copy)]
pub struct EncodedRun {
    pub length: usize,
    pub encoding: Encoding,
}

/// What is known of the bytes after some data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DataEnd {
    /// More data may follow, and finish a character.
    Open,
    /// No more data follows directly.
    Closed,
}

/// The first run of `data`. It is empty if `data` is only the start of a character and its
/// end is open.
pub fn first_run(data: &[u8], encoding: Encoding, end: DataEnd) -> EncodedRun {
    let length = data.len();
    // ASCII reads the same in every encoding but EBCDIC.
    if !encoding.is_ebcdic() && data.is_ascii() {
        EncodedRun {
            length,
            encoding: Encoding::Utf8,
        }
    } else if encoding == Encoding::Utf8 {
        utf8_or_latin1(data, end)
    } else if end == DataEnd::Open && !encoding.is_one_to_one() {
        let mut length = 0;
        while let Some(more) = encoding.character_length(&data[length..]) {
            length += more;
        }
        EncodedRun { length, encoding }
    } else {
        EncodedRun { length, encoding }
    }
}

/// Whether these bytes are one character, or the start of one.
pub fn may_be_character(bytes: &[u8], encoding: Encoding) -> bool {
    if encoding == Encoding::Utf8 {
        return is_partial(bytes) || str::from_utf8(bytes).is_ok();
    }
    encoding
        .character_length(bytes)
        .is_none_or(|length| length == bytes.len())
}

/// What is not valid UTF-8 is Latin-1, and so is the ASCII around it.
fn utf8_or_latin1(data: &[u8], end: DataEnd) -> EncodedRun {
    let mut latin1_length = 0;
    // Each chunk is some valid text and then one invalid sequence. Either may be empty.
    for chunk in data.utf8_chunks() {
        let chunk_end = latin1_length + chunk.valid().len() + chunk.invalid().len();
        let is_last = chunk_end == data.len();
        let awaits_more = end == DataEnd::Open && is_last && is_partial(chunk.invalid());
        let is_latin1 = chunk.valid().is_ascii() && !awaits_more;
        if is_latin1 {
            latin1_length = chunk_end;
        } else if latin1_length > 0 {
            break;
        } else {
            return EncodedRun {
                length: chunk.valid().len(),
                encoding: Encoding::Utf8,
            };
        }
    }
    EncodedRun {
        length: latin1_length,
        encoding: Encoding::Latin1,
    }
}

/// Whether more bytes could make a UTF-8 character of these.
fn is_partial(bytes: &[u8]) -> bool {
    str::from_utf8(bytes)
        .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
}
