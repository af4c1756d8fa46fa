//! Cuts data into runs that are each in one encoding, so that a run's text gives back its bytes.

use crate::base::encoding::Encoding;

/// The first run of `data`. Its length is 0 if `data` is only the start of a UTF-8 character and `may_continue`.
#[inline]
pub fn first_run(data: &[u8], encoding: Encoding, may_continue: bool) -> (usize, Encoding) {
    match encoding {
        Encoding::Ebcdic => (data.len(), encoding),
        _ if data.is_ascii() => (data.len(), Encoding::Utf8),
        Encoding::Utf8 => utf8_or_latin1(data, may_continue),
        _ => (data.len(), encoding),
    }
}

fn utf8_or_latin1(data: &[u8], may_continue: bool) -> (usize, Encoding) {
    let mut latin1 = 0;
    for chunk in data.utf8_chunks() {
        let (valid, invalid) = (chunk.valid(), chunk.invalid());
        let end = latin1 + valid.len() + invalid.len();
        let awaits_more = may_continue && end == data.len() && is_partial(invalid);
        if !valid.is_ascii() || awaits_more {
            return if latin1 == 0 {
                (valid.len(), Encoding::Utf8)
            } else {
                (latin1, Encoding::Latin1)
            };
        }
        latin1 = end;
    }
    (latin1, Encoding::Latin1)
}

/// Whether more bytes could make a UTF-8 character of these.
pub fn is_partial(bytes: &[u8]) -> bool {
    str::from_utf8(bytes)
        .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
}
